/** What an extension is, wherever it is kept. The browser may import this. */
import * as z from "zod";
import { objectName } from "@/forms/account/names";
import { formSourceSchema, kindName } from "@/forms/custom/sources/source";

export const typeSchema = z.enum([
  "blueprint",
  "component",
  "form",
  "template",
]);

/** In the order in which they are searched. */
export const sourceSchema = z.enum([
  "user",
  "workspace",
  "instance",
  "built-in",
]);

/** Those that Formwork itself writes to. */
export const targetSchema = sourceSchema.extract(["user", "workspace"]);

export type ExtensionType = z.infer<typeof typeSchema>;
export type Source = z.infer<typeof sourceSchema>;
export type Target = z.infer<typeof targetSchema>;

export const rankOf = (source: Source) => sourceSchema.options.indexOf(source);

export interface ExtensionName {
  type: ExtensionType;
  name: string;
}

export const isNamed = (wanted: ExtensionName) => (other: ExtensionName) =>
  other.type === wanted.type && other.name === wanted.name;

export const contentSchema = z.strictObject({
  files: formSourceSchema.shape.files,
  options: formSourceSchema
    .omit({ files: true })
    .strict()
    .optional()
    .describe("A form takes them all, and a template its `description`."),
});

export type Content = z.infer<typeof contentSchema>;

export type Extension = ExtensionName & Content;

/** What the one file of an extension is stored as. A form names its own. */
export const FILE_NAMES = {
  blueprint: "blueprint.yaml",
  component: "component.yaml",
  template: "template.tera",
};

const hyphenated = z
  .string()
  .max(63)
  .regex(
    /^[a-z][a-z0-9-]*$/,
    "Use lower-case letters, digits and hyphens, starting with a letter.",
  );

const NAMES = {
  blueprint: hyphenated,
  component: hyphenated,
  form: kindName,
  template: objectName,
};

export function nameFault({ type, name }: ExtensionName): string | undefined {
  if (name.length > 63) return "Use at most 63 characters.";
  return NAMES[type].safeParse(name).error?.issues[0]?.message;
}
