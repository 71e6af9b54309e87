import { decode } from "@/lib/formats/decode";
import { readDocument, writeDocument } from "@/lib/formats/document";
import { excerpt, ImportError, positionsIn } from "@/lib/formats/file-error";
import { specExports } from "@/lib/formats/spec-exports";
import { detectSyntax, firstLine } from "@/lib/formats/syntax";
import { isObject, keysOf, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type { Formats, Imported, Upload } from "@/lib/schema/tools";
import { effectiveIn } from "./effective";
import { readLayer, writeLayer } from "./files";
import {
  ENVIRONMENTS,
  layerIn,
  layerOfFile,
  LAYERS,
  VARIABLES,
} from "./layers";
import { maskedTable } from "./secrets";
import { PREFIX, variablesFrom } from "./variables";

const PROJECT_FILE = "provisioning.toml";

function read({ bytes, filename, into }: Upload): Imported {
  const { text, fault } = decode(bytes);
  if (fault) {
    const position = positionsIn(text).positionAt(fault.offset ?? 0);
    throw new ImportError(fault.message, position);
  }
  if (firstLine(text) === "") {
    throw new ImportError("There is nothing to import: this sets no key.");
  }

  const named = layerOfFile(filename);
  if (named === VARIABLES || (!named && isVariables(text))) {
    return readVariables(text);
  }
  const syntax = named ? "toml" : detectSyntax(text, filename);
  const format = syntax === "json" || syntax === "yaml" ? syntax : "toml";
  const { value } = readDocument(text, format);
  if (!named && !into && isWholeSpec(value))
    return { spec: value, warnings: [] };

  // The name is only a suggestion: many files are called `config.toml`.
  const choice = into ?? named?.file ?? PROJECT_FILE;
  const layer = LAYERS.find(({ id, file }) => [id, file].includes(choice));
  if (!layer || layer === VARIABLES) {
    const files = LAYERS.filter((other) => other !== VARIABLES);
    throw new ImportError(
      `This cannot go into ${excerpt(choice)}. Choose one of ${files.map(({ file }) => literal(file)).join(", ")}.`,
    );
  }
  return { spec: { [layer.id]: value }, warnings: [], into: layer.file };
}

const isVariables = (text: string) =>
  /^(export\s+)?PROVISIONING_\w+\s*=/.test(firstLine(text));

function isWholeSpec(value: JsonObject): boolean {
  const keys = keysOf(value);
  const isLayer = (key: string) =>
    isObject(value[key]) && LAYERS.some(({ id }) => id === key);
  return keys.length > 0 && keys.every(isLayer);
}

function readVariables(text: string): Imported {
  const all = readLayer(VARIABLES, text);
  const variables = variablesFrom(all);
  const others = keysOf(all).filter((name) => !Object.hasOwn(variables, name));
  const rule = `Names here are in capitals, and start with ${literal(PREFIX)}.`;
  if (keysOf(variables).length === 0) {
    throw new ImportError(`There is nothing to import. ${rule}`);
  }
  const some = others.slice(0, 5).map(excerpt).join(", ");
  const warning = `Left out: ${count(others.length, "variable")}, such as ${some}. ${rule}`;
  return {
    spec: { [VARIABLES.id]: variables },
    warnings: others.length > 0 ? [warning] : [],
  };
}

export const formats: Formats = {
  read,
  exports: [
    ...ENVIRONMENTS.map((environment) => ({
      id: `effective-${environment}`,
      label: `The effective result for ${environment}`,
      filename: `effective.${environment}.toml`,
      write(spec: JsonObject) {
        const { value } = effectiveIn(spec, environment);
        return { text: writeDocument(maskedTable(value), "toml") };
      },
    })),
    ...LAYERS.map((layer) => ({
      id: layer.id,
      label: layer.file,
      filename: layer.file,
      write: (spec: JsonObject) => ({
        text: writeLayer(layer, layerIn(spec, layer.id)),
      }),
    })),
    ...specExports,
  ],
};
