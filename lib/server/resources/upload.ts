/** Takes in a file that someone uploaded as a resource. */
import { formatOf, readDocument, type Document } from "@/lib/formats/document";
import { checkedText } from "@/lib/formats/exact-text";
import { ImportError } from "@/lib/formats/file-error";
import type { Slot } from "@/lib/patch/json";
import { fromPointer, getAt, type Path } from "@/lib/patch/path";
import type { FileText } from "@/lib/providers/documents/documents";
import { holdsSecrets } from "@/lib/schema/secrets";
import { fieldProblem, invalid, Problem } from "../problem";
import { concealPatch } from "../secrets/conceal";
import { concealText, refuseExposed } from "../secrets/file-text";
import type { Target } from "./target";

export function formatOfUpload(filename: string) {
  const format = formatOf(filename);
  if (format) return format;
  const message =
    "The file's name must end in `.yaml`, `.yml`, `.toml` or `.json`.";
  throw fieldProblem("invalid", "/file/name", message);
}

/** Refuses a file that cannot be read, with the place of its fault. */
export function refusingUnreadable<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    throw new Problem("invalid", error.message, error.position);
  }
}

/** Calls `use` with the file and its spec, both without their secrets. */
export async function withUpload<T>(
  { form: { root } }: Target,
  owner: string,
  given: FileText,
  use: (upload: { file: FileText; spec: Document["value"] }) => Promise<T>,
): Promise<T> {
  const document = refusingUnreadable(() => {
    const document = readDocument(checkedText(given.text), given.format);
    if (holdsSecrets(root)) refuseExposed(root, given, document);
    return document;
  });

  try {
    const patch = document.value;
    const spec = await concealPatch(owner, root, { base: {}, patch });
    const file = holdsSecrets(root)
      ? await concealText(owner, root, given, spec)
      : given;
    return await use({ file, spec });
  } catch (error) {
    const isInvalid = error instanceof Problem && error.code === "invalid";
    const errors = isInvalid && error.body.errors;
    if (!errors) throw error;
    throw invalid(
      errors.map(({ pointer, message }) => {
        const position = document.positionOf(pathTo(document.value, pointer));
        const located = `Line ${position.line}: ${message}`;
        return { pointer, message: located, ...position };
      }),
    );
  }
}

/** A pointer does not say which of its keys are indexes. */
function pathTo(value: Slot, pointer: string): Path {
  return fromPointer(pointer).reduce<Path>(
    (path, key) => [
      ...path,
      Array.isArray(getAt(value, path)) ? Number(key) : key,
    ],
    [],
  );
}
