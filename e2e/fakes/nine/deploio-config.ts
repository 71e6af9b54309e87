import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";

const size = z.enum([
  "",
  "micro",
  "mini",
  "standard-1",
  "standard-2",
  "standard-4",
]);

/** Go reads any spelling of a duration, and writes its own. */
const timeout = z
  .string()
  .regex(/^(?=.)(\d+m)?(\d+s)?$/, "must be of type duration")
  .default("5m")
  .transform((text) => {
    const amount = (unit: string) =>
      Number(new RegExp(`(\\d+)${unit}`).exec(text)?.[1] ?? 0);
    const seconds = amount("m") * 60 + amount("s");
    return `${Math.floor(seconds / 60)}m${seconds % 60}s`;
  });

const job = { name: z.string(), command: z.string() };
const finite = { retries: z.int32().default(0), timeout };
const sized = { size: size.default("micro") };

function byName<Row extends z.ZodType<{ name: string }>>(row: Row) {
  return z
    .array(row)
    .refine(
      (rows) => new Set(rows.map(({ name }) => name)).size === rows.length,
      "Duplicate value",
    )
    .nullish();
}

export const variables = z
  .array(
    z.object({
      name: z.string(),
      value: z.string(),
      sensitive: z.boolean().optional(),
    }),
  )
  .nullable()
  .default(null);

/** It spells out what is unset, as an object written by nctl does. */
export const config = z.object({
  size: size.default(""),
  env: variables,
  port: z.int32().nullable().default(null),
  replicas: z.int32().nullable().default(null),
  enableBasicAuth: z.boolean().nullish(),
  healthProbe: z
    .object({
      httpGet: z.object({ path: z.string().optional() }).optional(),
      periodSeconds: z.int32().min(1).default(10),
    })
    .optional(),
  deployJob: z.object({ ...job, ...finite }).nullish(),
  workerJobs: byName(z.object({ ...job, ...sized })),
  scheduledJobs: byName(
    z.object({ ...job, ...finite, ...sized, schedule: z.string() }),
  ),
});

export type Config = Partial<z.infer<typeof config>>;

const DEFAULTS: Config = {
  size: "micro",
  port: 8080,
  replicas: 1,
  enableBasicAuth: false,
};

const SINGLE = [
  "size",
  "port",
  "replicas",
  "enableBasicAuth",
  "healthProbe",
  "deployJob",
] as const;
const LISTS = ["env", "workerJobs", "scheduledJobs"] as const;

/** A release's `configuration`, from layers by origin with the weakest first. */
export function layered(layers: Record<string, Config>): JsonObject {
  const all = Object.entries({ default: DEFAULTS, ...layers });
  const configuration: JsonObject = {};
  for (const key of SINGLE) {
    for (const [origin, { [key]: value }] of all) {
      if (value === undefined || value === null || value === "") continue;
      configuration[key] = { value, origin };
    }
  }
  for (const key of LISTS) {
    const rows = all.flatMap(([origin, layer]) =>
      (layer[key] ?? []).map(
        (value) => [value.name, { value, origin }] as const,
      ),
    );
    if (rows.length > 0) configuration[key] = [...new Map(rows).values()];
  }
  return configuration;
}
