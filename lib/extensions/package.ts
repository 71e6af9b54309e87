/** Several extensions as one JSON document; see docs/extensions.md. */
import * as z from "zod";
import { MAX_FILES } from "@/forms/custom/sources/source";
import {
  contentSchema,
  isNamed,
  nameFault,
  typeSchema,
  type Extension,
} from "./extension";

export const PACKAGE_FORMAT = "formwork-extensions/1";
export const MAX_EXTENSIONS = 100;
const MAX_LENGTH = 4_000_000;

/** A tool that unpacks a package must be able to trust its paths. */
function staysInside(file: string): boolean {
  return file
    .split("/")
    .every((part) => /^(?!\.)[^\\:]+$/.test(part) && part !== "__proto__");
}

const packed = z
  .strictObject({ type: typeSchema, name: z.string(), ...contentSchema.shape })
  .superRefine((extension, context) => {
    const refuse = (message: string, ...path: string[]) =>
      context.addIssue({ code: "custom", message, path });
    const fault = nameFault(extension);
    if (fault) refuse(fault, "name");

    const files = Object.keys(extension.files);
    if (files.length > MAX_FILES) {
      return refuse(`Give at most ${MAX_FILES} files.`, "files");
    }
    for (const file of files.filter((name) => !staysInside(name))) {
      const message =
        "Use a relative path without `\\` or `:`, no part of which starts with a dot.";
      refuse(message, "files", file);
    }
  });

export const packageSchema = z.strictObject({
  format: z.literal(PACKAGE_FORMAT, {
    error: `This is not a package of extensions, whose \`format\` is \`${PACKAGE_FORMAT}\`.`,
  }),
  extensions: z
    .array(packed)
    .min(1)
    .max(MAX_EXTENSIONS)
    .superRefine((extensions, context) => {
      if (extensions.length > MAX_EXTENSIONS) return;
      for (const [index, extension] of extensions.entries()) {
        if (extensions.findIndex(isNamed(extension)) === index) continue;
        const message = `The ${extension.type} "${extension.name}" is here twice. Keep one.`;
        context.addIssue({ code: "custom", message, path: [index, "name"] });
      }
      const length = extensions
        .flatMap(({ files }) => Object.values(files))
        .reduce((sum, text) => sum + text.length, 0);
      if (length > MAX_LENGTH) {
        const message = `A package may hold ${MAX_LENGTH.toLocaleString("en")} characters. Split it.`;
        context.addIssue({ code: "custom", message });
      }
    }),
});

export type Package = z.infer<typeof packageSchema>;

/** Sorted, so that the same extensions always give the same package. */
export function toPackage(extensions: Extension[]): Package {
  const key = ({ type, name }: Extension) => `${type}/${name}`;
  return {
    format: PACKAGE_FORMAT,
    extensions: extensions.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)),
  };
}
