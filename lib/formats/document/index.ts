import { equal, isObject, type JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { VALUE, type Shape } from "@/lib/patch/shape";
import {
  FileError,
  hiddenCause,
  ImportError,
  positionsIn,
} from "../file-error";
import type { FileFormat } from "../file-format";
import type { Parsed } from "./dialect";
import { json } from "./json";
import { entryAt, type Node } from "./node";
import { withBreaks } from "./text";
import { toml } from "./toml";
import { checkWritable } from "./writable";
import { yaml } from "./yaml";

const DIALECTS = { yaml, toml, json };

export interface Document {
  value: JsonObject;
  /** Where the part at `path` stands, or else the nearest part around it. */
  positionOf(path: Path): { line: number; column: number };
}

/** Throws an `ImportError` that says where the text is at fault. */
export function readDocument(text: string, format: FileFormat): Document {
  const { body } = unwrap(text);
  const { root, value } = parse(body, format);
  let positions: ReturnType<typeof positionsIn> | undefined;
  return {
    value,
    positionOf: (path) =>
      (positions ??= positionsIn(body)).positionAt(offsetOf(root, path)),
  };
}

/**
 * The least change to `text` that makes it read as `wanted`. `shape` says what
 * identifies the rows of lists. Throws an `ImportError` if the text cannot be
 * read, and a `FileError` if the result would not be `wanted`.
 */
export function editDocument(
  text: string,
  format: FileFormat,
  wanted: JsonObject,
  shape: Shape = VALUE,
): string {
  const { body, wrap } = unwrap(text);
  const before = parse(body, format);
  if (equal(before.value, wanted)) return text;

  const { edited, after } = edit(before, format, wanted, shape);
  return wrap(edited, Boolean(after.needsLastBreak && !before.needsLastBreak));
}

/** A new file. Throws a `FileError` if the format cannot hold `value`. */
export function writeDocument(value: JsonObject, format: FileFormat): string {
  return edit(parse("", format), format, value, VALUE).edited;
}

export function formatOf(filename: string): FileFormat | undefined {
  if (/\.ya?ml$/i.test(filename)) return "yaml";
  if (/\.toml$/i.test(filename)) return "toml";
  if (/\.jsonc?$/i.test(filename)) return "json";
}

function parse(body: string, format: FileFormat) {
  try {
    const parsed = DIALECTS[format](body);
    const { value, start } = parsed.root;
    if (isObject(value)) return { ...parsed, value };
    throw new FileError(
      "This file is a list or a single value. A form needs keys with values at the top.",
      start,
    );
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const position = positionsIn(body).positionAt(error.offset ?? 0);
    throw new ImportError(error.message + hiddenCause(body), position);
  }
}

function edit(
  before: Parsed,
  format: FileFormat,
  wanted: JsonObject,
  shape: Shape,
) {
  checkWritable(wanted, format !== "toml");

  // A YAML block scalar can take in blank lines that an edit brings next to it.
  // Editing once more puts that right.
  let after = before;
  for (let pass = 0; pass < 2; pass++) {
    const edited = after.edit(wanted, shape);
    try {
      after = DIALECTS[format](edited);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new FileError(
        `The changed file could not be read again. ${error.message}`,
      );
    }
    if (equal(after.root.value, wanted)) return { edited, after };
  }
  throw new FileError(
    "This change cannot be written without damaging the file. Make it in the file itself.",
  );
}

/** Sets aside what dialects need not know of, and gives a way to put it back. */
function unwrap(text: string) {
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  const endsInReturns = text.includes("\r") && !text.includes("\n");
  const unmarked = text.slice(mark.length);
  const lines = endsInReturns ? unmarked.replaceAll("\r", "\n") : unmarked;
  const isOpen = lines !== "" && !lines.endsWith("\n");

  return {
    body: isOpen ? lines + withBreaks(lines, lines.length, "\n") : lines,
    wrap(edited: string, needsLastBreak: boolean): string {
      const opened = edited.replace(/\r?\n$/, "");
      const canOpen = isOpen && !needsLastBreak && !opened.endsWith("\n");
      const result = canOpen ? opened : edited;
      return mark + (endsInReturns ? result.replaceAll("\n", "\r") : result);
    },
  };
}

function offsetOf(root: Node, path: Path): number {
  let place = { start: root.start, node: root };
  for (const key of path) {
    const entry = entryAt(place.node, key);
    if (!entry) break;
    place = entry;
  }
  return place.start;
}
