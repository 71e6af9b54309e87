import * as z from "zod";
import { sourceProblemSchema } from "@/forms/custom/sources/source";
import {
  contentSchema,
  sourceSchema,
  typeSchema,
} from "@/lib/extensions/extension";
import { effectsSchema } from "../forms/schemas";

const named = z.object({ type: typeSchema, name: z.string() });

export const listingSchema = named.extend({
  source: sourceSchema,
  title: z.string(),
  description: z.string(),
  version: z.string().nullable(),
  revision: z.int().nullable().describe("How often it was saved; its ETag."),
  author: z.string().nullable(),
  path: z.string().nullable().describe("Its place in the extensions folder."),
  problems: z.array(sourceProblemSchema),
  state: z.enum(["in-use", "shadowed", "broken"]),
  used: sourceSchema.nullable().describe("Where this name leads, for you."),
  shadows: z.array(sourceSchema).describe("Later sources that have the name."),
});

export const detailSchema = listingSchema.extend({
  content: contentSchema.nullable().describe("Null for a built-in form."),
  neededBy: z.array(named),
  behind: z
    .array(z.string())
    .describe("Resources on another version of this form."),
});

export const validationSchema = z.object({
  name: z.string(),
  valid: z.boolean(),
  problems: z.array(sourceProblemSchema),
});

const installedSchema = named.extend({
  action: z.enum(["add", "replace", "unchanged"]),
  revision: z.int().nullable().describe("The one that is stored now."),
  shadows: z.array(sourceSchema),
  problems: z.array(sourceProblemSchema),
  ...effectsSchema.shape,
});

export const installationSchema = z.object({
  valid: z.boolean(),
  items: z.array(installedSchema),
  breaks: z
    .array(z.string())
    .describe("Other blueprints that stop working because of it."),
});

export const selectionSchema = z.array(
  named.extend({ source: sourceSchema.optional() }),
);

export type Listing = z.infer<typeof listingSchema>;
export type Detail = z.infer<typeof detailSchema>;
export type Validation = z.infer<typeof validationSchema>;
export type Installed = z.infer<typeof installedSchema>;
export type Installation = z.infer<typeof installationSchema>;
export type Selection = z.infer<typeof selectionSchema>;
