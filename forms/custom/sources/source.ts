import * as z from "zod";
import { plainLine } from "@/forms/account/names";

export const SOURCE_TYPES = {
  "json-schema": "JSON Schema",
  crd: "Kubernetes CRD",
  typedialog: "TypeDialog",
  sample: "Sample file",
} as const;

export type SourceType = keyof typeof SOURCE_TYPES;

export const sourceTypeSchema = z.enum([
  "json-schema",
  "crd",
  "typedialog",
  "sample",
]);

/** In lower case, as it names a folder and some disks ignore case. */
export const kindName = z
  .string()
  .max(63)
  .regex(
    /^[a-z0-9][a-z0-9_.-]*$/,
    "Start with a lower-case letter or a digit; then use those, dots, hyphens and underscores.",
  );

export const MAX_FILES = 100;
export const MAX_SOURCE_LENGTH = 2_000_000;

export const fileName = plainLine.min(1).max(200);

/** What a form is made from. All but the files is detected if it is left out. */
export const formSourceSchema = z.object({
  files: z.record(fileName, z.string()).describe("Each file's text, by name."),
  main: fileName.optional().describe("The file that the form starts from."),
  type: sourceTypeSchema.optional(),
  title: plainLine.trim().min(1).max(100).optional(),
  description: plainLine.trim().max(300).optional(),
});

export type FormSource = z.infer<typeof formSourceSchema>;

export const sourceProblemSchema = z.object({
  file: z.string(),
  line: z.int().optional(),
  column: z.int().optional(),
  message: z.string(),
  severity: z.enum(["error", "warning"]),
});

export type SourceProblem = z.infer<typeof sourceProblemSchema>;
