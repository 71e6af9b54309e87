import { isObject, type JsonObject } from "@/lib/patch/json";
import { locate } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { isError } from "@/lib/schema/issue";
import { count } from "@/lib/schema/messages";
import { mayBeSecret, secretsIn } from "@/lib/schema/secrets";
import type { Imported, Upload } from "@/lib/schema/tools";
import { validate } from "@/lib/schema/validate";
import { getAt } from "@/lib/patch/path";
import { decode } from "./decode";
import {
  excerpt,
  FileError,
  hiddenCause,
  ImportError,
  positionsIn,
  type Remark,
  type Warn,
} from "./file-error";
import { DATA_READERS, detectSyntax, firstLine, type Syntax } from "./syntax";
import { membersOf, offsetAt, toJson, type Tree } from "./tree";

export interface Source extends Omit<Upload, "bytes"> {
  text: string;
  syntax: Syntax;
  warn: Warn;
}

/** A kind's own part of importing: from text to the tree of a spec. */
type Reader = (source: Source) => { tree: Tree; into?: string };

const MAX_WARNINGS = 500;

/** Throws an `ImportError` if the file cannot be used at all. */
export function importFile(
  root: Field,
  read: Reader,
  { bytes, ...upload }: Upload,
): Imported {
  const { text, fault } = decode(bytes);
  const { positionAt } = positionsIn(text);
  const refusal = ({ message, offset = 0 }: Remark) =>
    new ImportError(message, positionAt(offset));

  if (fault) throw refusal(fault);
  if (firstLine(text) === "") {
    throw refusal({ message: "There is nothing to import: this is empty." });
  }

  const remarks: Remark[] = [];
  const warn: Warn = (message, offset) => remarks.push({ message, offset });
  try {
    const syntax = detectSyntax(text, upload.filename);
    const { tree, into } = read({ ...upload, text, syntax, warn });
    const json = toJson(tree);
    const spec = isObject(json) ? json : {};
    for (const { path, message } of faultsOf(root, spec)) {
      warn(message, offsetAt(tree, path));
    }

    const warnings = remarks
      .slice(0, MAX_WARNINGS)
      .sort((a, b) => (a.offset ?? -1) - (b.offset ?? -1))
      .map(({ message, offset }) =>
        offset === undefined
          ? message
          : `Line ${positionAt(offset).line}: ${message}`,
      );
    const more = remarks.length - warnings.length;
    if (more > 0) warnings.push(`And ${count(more, "more warning")}.`);
    return { spec, warnings: [...new Set(warnings)], into };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const { message, offset } = error;
    throw offset === undefined
      ? new ImportError(message)
      : refusal({ message: message + hiddenCause(text), offset });
  }
}

/** What the form will ask to have fixed. */
export function faultsOf(root: Field, spec: JsonObject) {
  const secrets = new Set([...secretsIn(root, spec)].map((s) => s.value));
  return validate(root, spec, {})
    .filter(isError)
    .map(({ path, message }) => {
      const rows = path.flatMap((key, depth) =>
        typeof key === "number"
          ? [getAt(spec, path.slice(0, depth + 1)) ?? null]
          : [],
      );
      const { field, trail } = locate(root, { path, rows });
      const place = trail.join(" › ");
      const value = getAt(spec, path);
      const shown =
        typeof value === "object" ||
        value === undefined ||
        value === "" ||
        secrets.has(String(value)) ||
        (field && mayBeSecret(field))
          ? ""
          : ` ${excerpt(String(value))}`;
      return { path, message: `${place}${shown} needs fixing. ${message}` };
    });
}

/** Reads JSON, YAML or TOML, and takes the spec out of an API's resource. */
export function readData(
  text: string,
  syntax: keyof typeof DATA_READERS,
  kind: string,
): Tree {
  const tree = DATA_READERS[syntax](text);
  const given = membersOf(tree).get("kind");
  if (typeof given?.value === "string" && given.value !== kind) {
    const message = `This is a resource of the kind ${excerpt(given.value)}, and this form is for ${excerpt(kind)}.`;
    throw new FileError(message, given.offset);
  }
  return membersOf(tree).get("spec") ?? tree;
}
