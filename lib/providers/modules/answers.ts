/** What a module may hand to Formwork. */
import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";
import type * as Api from "@/public/formwork-provider";
import { observationSchema } from "../observation";
import type { ShapeOf } from "./manifest";

export interface Expected<T> {
  schema: z.ZodType<T>;
  /** As in "did not return …". */
  words: string;
  /** It is a spec or an ID, so secrets are not taken out of it. */
  verbatim?: boolean;
}

type Of<Method extends keyof Api.Kind> =
  NonNullable<Api.Kind[Method]> extends (...args: never[]) => infer Result
    ? Expected<Awaited<Result>>
    : never;

export const TEXT: Expected<string> = {
  schema: z.string().min(1).max(2000),
  words: "a sentence",
};

export const ANYTHING: Of<"write"> = { schema: z.unknown(), words: "anything" };

export const LIST: Of<"list"> = {
  schema: z.array(
    z.object({
      id: z.string().min(1),
      hint: z.string().optional(),
    } satisfies ShapeOf<Api.Listed>),
  ),
  words: "a list of `{ id }`",
  verbatim: true,
};

export const SPEC: Of<"read"> = {
  schema: objectSchema.nullable(),
  words: "a plain JSON object, or `null`",
  verbatim: true,
};

export const FACTS: Of<"facts"> = {
  schema: objectSchema,
  words: "a plain JSON object",
};

export const OBSERVATION: Of<"observe"> = {
  schema: z
    .object({
      ...observationSchema.shape.state.shape,
      messages: z.array(z.string()).optional(),
      details: z.record(z.string(), z.string()).optional(),
    } satisfies ShapeOf<Api.Observation>)
    .nullable(),
  words: "an observation with a `phase` and a `label`, or `null`",
};

export const requestSchema = z
  .strictObject({
    method: z.string().toUpperCase().default("GET"),
    headers: z.record(z.string(), z.string()).optional(),
    body: z.string().optional(),
  } satisfies ShapeOf<Api.RequestOptions>)
  .extend({ url: z.url({ protocol: /^https?$/ }) });

const CAUSES: { [Cause in Api.Cause]: Cause } = {
  credentials: "credentials",
  clock: "clock",
  host: "host",
  "forbidden-address": "forbidden-address",
  denied: "denied",
  refused: "refused",
  stale: "stale",
  unavailable: "unavailable",
};

const MAX_MESSAGE = 1000;
const message = z.string().transform((text) => text.slice(0, MAX_MESSAGE));
const path = z.array(z.union([z.string(), z.number()]));

export const FAILURE = {
  schema: z.object({
    cause: z.enum(CAUSES),
    message,
    details: z
      .object({
        unclear: z.boolean().optional(),
        partial: z.boolean().optional(),
        retryAfter: z.number().min(0).optional(),
        errors: z.array(z.object({ path, message })).optional(),
      } satisfies ShapeOf<Api.ErrorDetails>)
      .optional(),
  }),
  words: "an error with a known cause and a message",
};
