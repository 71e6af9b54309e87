import * as z from "zod";
import type { Edit } from "@/lib/schema/edits";
import { objectSchema, valueSchema } from "@/lib/schema/json-schema";
import { MAX_DEPTH } from "@/lib/schema/json-text";

const placed = z.object({
  id: z
    .string()
    .regex(/^[A-Za-z0-9]{8,32}$/, "Use 8 to 32 random letters and digits."),
  at: z.array(z.string()).min(1).max(MAX_DEPTH).readonly(),
});
const before = z.string().optional();
const ids = z.array(z.array(z.string())).optional();

export const editSchema = z.discriminatedUnion("op", [
  placed.extend({ op: z.literal("set"), value: valueSchema.optional(), ids }),
  placed.extend({
    op: z.literal("insert"),
    value: valueSchema,
    before,
    row: before,
    ids,
  }),
  placed.extend({ op: z.literal("move"), before }),
  placed.extend({ op: z.literal("remove") }),
]) satisfies z.ZodType<Edit>;

const savedEditSchema = z.object({
  sequence: z.int(),
  author: z.string(),
  edit: editSchema,
});

/** The edits after some point of a draft, in the server's order. */
export const draftUpdateSchema = z.object({
  id: z.string(),
  closed: z
    .boolean()
    .describe("It was applied or discarded; fetch the new one."),
  edits: z.array(savedEditSchema),
});

export const openDraftSchema = draftUpdateSchema.extend({
  form: z
    .string()
    .nullable()
    .describe(
      "The version of a custom form, or of a blueprint, that it is in.",
    ),
  base: objectSchema,
});

export const draftSchema = openDraftSchema.extend({ baseRevision: z.int() });

export type SavedEdit = z.infer<typeof savedEditSchema>;
export type DraftUpdate = z.infer<typeof draftUpdateSchema>;
export type OpenDraft = z.infer<typeof openDraftSchema>;
export type Draft = z.infer<typeof draftSchema>;
