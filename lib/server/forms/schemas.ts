import * as z from "zod";
import { FILE_FORMATS } from "@/lib/formats/file-format";
import {
  formSourceSchema,
  sourceProblemSchema,
  sourceTypeSchema,
} from "@/forms/custom/sources/source";
import { objectSchema } from "@/lib/schema/json-schema";
import { extensionSchema } from "../extensions/store";
import { fieldErrorSchema } from "../problem";

export const definitionSchema = z.object({
  kind: z.string(),
  title: z.string(),
  description: z.string(),
  schema: objectSchema,
  format: z.enum(FILE_FORMATS),
});

export const formSummarySchema = extensionSchema
  .omit({ name: true })
  .extend({ kind: z.string() });

export const formVersionSchema = formSummarySchema.extend({
  source: formSourceSchema.describe("As a PUT takes it."),
});

export const ownFormSchema = formVersionSchema.extend({
  resources: z.int().describe("How many use it."),
});

export const previewSchema = z.object({
  type: sourceTypeSchema.optional(),
  main: z.string().optional(),
  definition: definitionSchema.optional(),
  source: formSourceSchema.optional().describe("What saving would store."),
  problems: z.array(sourceProblemSchema),
});

export const effectsSchema = z.object({
  invalidated: z
    .array(z.object({ name: z.string(), errors: z.array(fieldErrorSchema) }))
    .describe("The resources that have errors under it that they had not."),
  concealed: z
    .array(z.object({ name: z.string(), pointers: z.array(z.string()) }))
    .describe("The resources with a value that becomes a secret."),
});

export const savedFormSchema = effectsSchema.extend({
  kind: z.string(),
  version: z.int().nullable().describe("Null in a dry run."),
  valid: z.boolean(),
  problems: z.array(sourceProblemSchema),
});

export type FormSummary = z.infer<typeof formSummarySchema>;
export type FormVersion = z.infer<typeof formVersionSchema>;
export type OwnForm = z.infer<typeof ownFormSchema>;
export type FormPreview = z.infer<typeof previewSchema>;
export type FormEffects = z.infer<typeof effectsSchema>;
export type SavedForm = z.infer<typeof savedFormSchema>;
