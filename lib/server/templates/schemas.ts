import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { objectSchema } from "@/lib/schema/json-schema";
import { extensionSchema } from "../extensions/store";

export const templateSummarySchema = extensionSchema.omit({ title: true });

export const templateSchema = templateSummarySchema.extend({
  content: z.string(),
});

export const templateInputSchema = z.object({
  content: z.string().describe("A Tera template."),
  description: plainLine.max(200).default(""),
});

/** What a template is rendered for. */
export const subjectSchema = z.object({
  resource: plainLine
    .optional()
    .describe("A resource, whose spec, name and kind are used unless given."),
  spec: objectSchema.optional(),
  name: plainLine.optional(),
  kind: plainLine.optional(),
});

export const templatePreviewSchema = z.object({
  text: z.string().nullable(),
  error: z.object({ message: z.string(), line: z.int().optional() }).nullable(),
});

export type TemplateSummary = z.infer<typeof templateSummarySchema>;
export type Template = z.infer<typeof templateSchema>;
export type TemplateInput = z.infer<typeof templateInputSchema>;
export type Subject = z.infer<typeof subjectSchema>;
export type TemplatePreview = z.infer<typeof templatePreviewSchema>;
