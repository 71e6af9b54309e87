/** The parts of a spec that flags change. Other members are carried along. */
import * as z from "zod";
import { objectFrom, type Json, type JsonObject } from "@/lib/patch/json";

const part = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.object(shape).partial().catchall(z.custom<Json | undefined>());

const texts = z.array(z.string());

const cors = part({
  origins: texts,
  allowedHeaders: texts,
  responseHeaders: texts,
  maxAge: z.number(),
});

const policy = part({
  prefix: z.string(),
  expireAfterDays: z.number(),
  isLive: z.boolean(),
});

const permission = part({
  role: z.string(),
  userRefs: z.array(part({ name: z.string() })),
});

/** Types only: nctl's functions take values that the form would refuse. */
export const patchableSchema = part({
  cors,
  lifecyclePolicies: z.array(policy),
  permissions: z.array(permission),
  customHostnames: texts,
});

export type Patchable = z.infer<typeof patchableSchema>;
export type Cors = z.infer<typeof cors>;
export type LifecyclePolicy = z.infer<typeof policy>;
export type Permission = z.infer<typeof permission>;

export function withoutAbsent<T extends JsonObject>(object: T): T {
  // Only members that are undefined go, which `T` allows to be missing.
  return objectFrom(Object.entries(object)) as T;
}
