import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Shape } from "@/lib/patch/shape";
import { FileError, ImportError, positionsIn } from "../file-error";
import { writeJson } from "../json";
import { DATA_READERS, firstLine } from "../syntax";
import { writeToml } from "../toml";
import { offsetAt, toJson, treeOf } from "../tree";
import { writeYaml } from "../yaml";

export type FileFormat = "yaml" | "toml" | "json";

export interface Document {
  value: JsonObject;
  /** Where the part at `path` stands, or else the nearest part around it. */
  positionOf(path: Path): { line: number; column: number };
}

/** Throws an `ImportError` that says where the text is at fault. */
export function readDocument(text: string, format: FileFormat): Document {
  const body = text.replace(/^\ufeff/, "");
  const { positionAt } = positionsIn(body);
  try {
    const tree = firstLine(body) ? DATA_READERS[format](body) : treeOf({});
    const value = toJson(tree);
    if (!isObject(value)) throw new FileError("This holds no settings.");
    return {
      value,
      positionOf: (path) => positionAt(offsetAt(tree, path) ?? 0),
    };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new ImportError(error.message, positionAt(error.offset ?? 0));
  }
}

/** Throws a `FileError` if the format cannot hold `wanted`. */
export const editDocument: (
  text: string,
  format: FileFormat,
  wanted: JsonObject,
  shape?: Shape,
) => string = (text, format, wanted) =>
  equal(readDocument(text, format).value, wanted)
    ? text
    : writeDocument(wanted, format);

export function writeDocument(value: JsonObject, format: FileFormat): string {
  return { yaml: writeYaml, toml: writeToml, json: writeJson }[format](value);
}

export function formatOf(filename: string): FileFormat | undefined {
  if (/\.ya?ml$/i.test(filename)) return "yaml";
  if (/\.toml$/i.test(filename)) return "toml";
  if (/\.jsonc?$/i.test(filename)) return "json";
}
