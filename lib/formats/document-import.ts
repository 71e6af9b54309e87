import type { Field } from "@/lib/schema/field";
import type { Imported, Upload } from "@/lib/schema/tools";
import { decode } from "./decode";
import { readDocument } from "./document";
import type { FileFormat } from "./file-format";
import { ImportError, positionsIn } from "./file-error";
import { faultsOf } from "./import-file";
import { detectSyntax, firstLine } from "./syntax";

const MAX_WARNINGS = 50;

/** Every value of a file, also nulls and what the form does not know. */
export function importDocument(
  root: Field,
  usual: FileFormat,
  { bytes, filename }: Upload,
): Imported {
  const { text, fault } = decode(bytes);
  if (fault) {
    const { message, offset } = fault;
    const { positionAt } = positionsIn(text);
    throw new ImportError(
      message,
      offset === undefined ? undefined : positionAt(offset),
    );
  }

  if (firstLine(text) === "") {
    throw new ImportError("There is nothing to import: this is empty.");
  }

  const syntax = detectSyntax(text, filename);
  const format = syntax === "xml" || syntax === "lines" ? usual : syntax;
  const { value, positionOf } = readDocument(text, format);
  const warnings = faultsOf(root, value)
    .slice(0, MAX_WARNINGS)
    .map(({ path, message }) => `Line ${positionOf(path).line}: ${message}`);
  return { spec: value, warnings };
}
