import type { Field } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import type { Formats } from "@/lib/schema/tools";
import { conform, leftOut } from "./conform";
import type { FileFormat } from "./file-format";
import { importDocument } from "./document-import";
import { FileError } from "./file-error";
import { importFile, readData, type Source } from "./import-file";
import { specExports } from "./spec-exports";
import { membersOf } from "./tree";

/** A kind's spec as JSON, YAML or TOML. `format` is for a kind that is a file. */
export function specFormats(
  kind: string,
  root: Field,
  format?: FileFormat,
): Formats {
  const unrecognised = `This holds no ${inSentence(root.label)} settings. Import a spec as JSON, YAML or TOML.`;

  function read({ text, syntax, warn }: Source) {
    if (syntax === "xml" || syntax === "lines") {
      throw new FileError(unrecognised, 0);
    }
    const document = readData(text, syntax, kind);
    const tree = conform(root, document, (stray) =>
      warn(leftOut(stray), stray.offset),
    );
    if (membersOf(tree).size > 0) return { tree };
    throw new FileError(unrecognised, document.offset);
  }

  return {
    read: (upload) =>
      format
        ? importDocument(root, format, upload)
        : importFile(root, read, upload),
    exports: specExports,
  };
}
