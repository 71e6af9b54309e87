import * as z from "zod";
import { EFFECTS } from "@/lib/schema/form";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";
import { fieldErrorSchema } from "../problem";

export const differenceSchema = z.object({
  pointer: z.string(),
  action: z.enum(["add", "remove", "change", "reorder"]),
  trail: z.array(z.string()).describe("Labels on the way to it."),
  before: z.string().optional(),
  after: z.string().optional(),
});

const plannedStepSchema = z.object({
  title: z.string(),
  destroys: z.boolean(),
  widens: z.boolean(),
  irreversible: z.boolean(),
});

export const planSchema = z.object({
  steps: z.array(plannedStepSchema),
  differences: z.array(differenceSchema).describe("From live state."),
  outside: z
    .array(differenceSchema)
    .describe("Edits made outside Formwork since the last revision."),
  consequences: z.array(
    fieldErrorSchema.extend({
      effect: z.enum(EFFECTS),
    }),
  ),
  warnings: z.array(
    fieldErrorSchema.extend({
      place: z.string().optional().describe("Its labels in the form."),
    }),
  ),
  destructive: z.boolean().describe("Whether it needs `confirm`."),
  measurable: z
    .boolean()
    .describe("Whether the `impact` route has stored objects to count."),
  patch: objectSchema,
  nulls: z
    .array(z.string())
    .optional()
    .describe("Pointers to what becomes null, which `patch` cannot say."),
  file: z
    .object({
      name: z.string(),
      diff: z.string().describe("The hunks of a unified diff."),
      truncated: z.boolean(),
    })
    .optional()
    .describe("What happens to the text, if the resource is a file."),
  authors: z
    .array(z.string())
    .describe("Whoever made an edit in it, or submits it."),
  approvalsNeeded: z.int(),
  fingerprint: z.string().describe("Send as `plan` to apply exactly this."),
});

export type Plan = z.infer<typeof planSchema>;

export const conflictSchema = z.object({
  id: z.string().describe("Send as `mine` or `theirs` to settle it."),
  pointer: z.string(),
  trail: z.array(z.string()),
  base: valueSchema.optional(),
  mine: valueSchema.optional(),
  theirs: valueSchema.optional(),
  words: z.object({ base: z.string(), mine: z.string(), theirs: z.string() }),
});

export type ReportedConflict = z.infer<typeof conflictSchema>;

/**
 * `running`: about to be sent, or sent without a clear answer.
 * `written`: acknowledged, but not yet read back.
 * `done`: read back as planned, unless its remark says why it could not be.
 * `stands`: in effect although the change failed.
 * `unknown`: the provider could not be asked what became of it.
 */
export const stepStateSchema = z.enum([
  "pending",
  "running",
  "written",
  "done",
  "failed",
  "undone",
  "stands",
  "unknown",
]);

export type StepState = z.infer<typeof stepStateSchema>;

const failureSchema = z.object({
  code: z.enum(["provider-failed", "conflict", "internal"]),
  message: z.string(),
  errors: z.array(fieldErrorSchema).optional(),
});

export type Failure = z.infer<typeof failureSchema>;

export const changeSummarySchema = z.object({
  id: z.string(),
  resource: z.string(),
  action: z.enum(["create", "update", "delete"]),
  state: z.enum([
    "awaiting-approval",
    "rejected",
    "withdrawn",
    "running",
    "applied",
    "failed",
  ]),
  author: z.string(),
  note: z.string().nullable(),
  revision: z.int().nullable(),
  createdAt: z.string(),
  finishedAt: z.string().nullable(),
});

export const changeSchema = changeSummarySchema.extend({
  plan: planSchema,
  journal: z.array(
    z.object({
      title: z.string(),
      state: stepStateSchema,
      remark: z.string().nullable(),
    }),
  ),
  failure: failureSchema.nullable(),
  approvals: z.array(
    z.object({
      by: z.string(),
      createdAt: z.string(),
      current: z.boolean().describe("False once the plan has changed."),
    }),
  ),
});

export type ChangeSummary = z.infer<typeof changeSummarySchema>;
export type Change = z.infer<typeof changeSchema>;
