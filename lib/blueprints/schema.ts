/** What a blueprint's and a component's YAML may hold. */
import { valid, validRange } from "semver";
import * as z from "zod";
import { member } from "@/lib/patch/json";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";

const name = z
  .string()
  .regex(
    /^[a-z][a-z0-9-]{0,62}$/,
    "Use lower-case letters, digits and hyphens, starting with a letter.",
  );
const key = z
  .string()
  .regex(/^[a-zA-Z][\w-]{0,62}$/, "Use letters, digits, `_` and `-`.");
const version = z
  .string("Give a version such as `1.0.0`.")
  .refine((text) => valid(text) !== null, "Give a version such as `1.0.0`.");
const range = z
  .string('Give a range as text, such as `^1.2` or `"*"`.')
  .refine((text) => validRange(text) !== null, "Give a range such as `^1.2`.");
const when = objectSchema.optional();
const heading = { title: z.string(), description: z.string().default("") };

const resource = z.strictObject({
  id: key,
  name: z.string(),
  kind: z.string(),
  connection: z.string().optional(),
  /** Whether a resource of this name that is already managed is added to. */
  extend: valueSchema.optional(),
  when,
  spec: objectSchema,
});

const file = z
  .strictObject({
    name: z.string(),
    when,
    content: objectSchema.optional(),
    template: z.string().optional(),
  })
  .refine(
    ({ content, template }) =>
      (content === undefined) !== (template === undefined),
    "Give either `content` or `template`.",
  );

const output = z.strictObject({
  /** Without one, it is only for later components. */
  label: z.string().optional(),
  help: z.string().optional(),
  value: valueSchema,
  /** `command` quotes what is put into it for a shell. */
  as: z.enum(["value", "command", "text"]).default("value"),
  when,
});

const check = z.strictObject({
  description: z.string(),
  resource: key,
  query: objectSchema,
  expect: objectSchema,
  when,
});

const selection = z.enum(["always", "default", "optional"]);
const requires = z
  .record(name, range, {
    error: ({ code }) =>
      code === "invalid_type"
        ? 'Give each name a range of versions, as in `bucket: "*"`.'
        : undefined,
  })
  .default({});
const conflicts = z
  .record(
    name,
    z.strictObject({ version: range.optional(), because: z.string() }),
  )
  .default({});

export const componentSchema = z.strictObject({
  name,
  ...heading,
  version: version.default("1.0.0"),
  selection: selection.default("always"),
  when,
  requires,
  conflicts,
  /** Parameters, which a blueprint that uses the component may override. Null is no default. */
  with: objectSchema.default({}),
  resources: z.array(resource).max(50).default([]),
  files: z.array(file).max(20).default([]),
  outputs: z.record(key, output).default({}),
  health: z.array(check).max(50).default([]),
  /** In seconds. */
  readyWithin: z.int().min(1).max(3600).default(600),
});

export const componentUseSchema = z.strictObject({
  use: name,
  version: range.default("*"),
  selection: selection.optional(),
  when,
  requires,
  with: objectSchema.default({}),
});

const step = z.strictObject({
  id: name,
  ...heading,
  when,
  /** JSON Schemas, which may also have `when` and `optional`. */
  inputs: z.record(key, objectSchema),
});

const answer = z
  .string()
  .regex(
    /^answers(\.([\w-]+|\*))+$/,
    "Name an answer, such as `answers.network` or `answers.subnets.*.cidr`.",
  );
const judged = {
  when,
  severity: z.enum(["error", "warning"]).default("error"),
};
const placed = {
  ...judged,
  within: answer.optional(),
  apart: z.boolean().optional(),
};

/** By the key that tells each apart. */
export const ANSWER_CHECKS = {
  networks: z.strictObject({ networks: answer, ...placed }),
  addresses: z.strictObject({ addresses: answer, ...placed }),
  at: z.strictObject({
    at: answer,
    message: z.string(),
    ...judged,
    when: objectSchema,
  }),
};

const answerCheck = z.union(
  Object.values(ANSWER_CHECKS),
  "A check has `networks`, `addresses` or `at`.",
);

export const blueprintSchema = z.strictObject({
  name,
  ...heading,
  version: version.default("1.0.0"),
  /** Those that it can be deployed to. */
  providers: z.array(z.string()).min(1).default(["local"]),
  steps: z.array(step).max(20).default([]),
  checks: z.array(answerCheck).max(50).default([]),
  components: z.array(objectSchema).min(1).max(50),
  nextSteps: z
    .array(
      valueSchema.refine(
        (step) => typeof step === "string" || member(step, "$if") !== undefined,
        "Write a sentence, or an `$if`. A sentence with `: ` in it needs quotes.",
      ),
    )
    .max(50)
    .default([]),
});

export type Component = z.infer<typeof componentSchema>;
export type AnswerCheck = z.infer<typeof answerCheck>;
export type WizardStep = z.infer<typeof step>;

/** A blueprint with the components that it uses, so that it stands alone. */
export type Blueprint = Omit<z.infer<typeof blueprintSchema>, "components"> & {
  components: Component[];
};
