import {
  editDocument,
  readDocument,
  writeDocument,
} from "@/lib/formats/document";
import { FileError, ImportError, positionsIn } from "@/lib/formats/file-error";
import { keysOf, objectFrom, type JsonObject } from "@/lib/patch/json";
import type { SpecFiles } from "@/lib/schema/form";
import { editEnvFile, readEnvFile } from "./env-file";
import {
  layerIn,
  LAYERS,
  starterSpec,
  VARIABLES,
  type LayerFile,
} from "./layers";

/** Throws an `ImportError`, which has a line and a column. */
export function readLayer(layer: LayerFile, text: string): JsonObject {
  if (layer !== VARIABLES) return readDocument(text, "toml").value;
  try {
    return readEnvFile(text);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const position = positionsIn(text).positionAt(error.offset ?? 0);
    throw new ImportError(error.message, position);
  }
}

/** Edits the file's `current` text, if it has any. */
export function writeLayer(
  layer: LayerFile,
  values: JsonObject,
  current?: string,
): string {
  const heading = `# ${layer.purpose}\n`;
  if (layer === VARIABLES) return editEnvFile(current ?? heading, values);
  if (current !== undefined) return editDocument(current, "toml", values);
  if (keysOf(values).length === 0) return heading;
  return `${heading}\n${writeDocument(values, "toml")}`;
}

/** A file for each TOML layer, by name. */
export function starterFiles(): Record<string, string> {
  const spec = starterSpec();
  return Object.fromEntries(
    LAYERS.filter((layer) => layer !== VARIABLES).map((layer) => [
      layer.file,
      writeLayer(layer, layerIn(spec, layer.id)),
    ]),
  );
}

/** A layer gets its file with its first key. An emptied one keeps its comments. */
export const files: SpecFiles = {
  names: LAYERS.map(({ file }) => file),

  write: (spec, _name, current = {}) =>
    Object.fromEntries(
      LAYERS.flatMap((layer) => {
        const values = layerIn(spec, layer.id);
        const text = current[layer.file];
        if (text === undefined && keysOf(values).length === 0) return [];
        return [[layer.file, writeLayer(layer, values, text)]];
      }),
    ),

  read: (texts) =>
    objectFrom(
      LAYERS.map((layer) => {
        try {
          const values = readLayer(layer, texts[layer.file] ?? "");
          return [layer.id, keysOf(values).length > 0 ? values : undefined];
        } catch (error) {
          if (!(error instanceof ImportError)) throw error;
          const message = `${layer.file} cannot be read. ${error.message}`;
          throw new Error(message, { cause: error });
        }
      }),
    ),
};
