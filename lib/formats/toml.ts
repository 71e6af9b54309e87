import { parse, stringify, TomlError } from "smol-toml";
import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { excerpt, FileError, positionsIn } from "./file-error";
import { findPart } from "./find-part";
import { checkCount, checkDepth, checkFinite, type Tree } from "./tree";

/** The parser tells where a syntax error is, but not where values stood. */
export function readToml(text: string): Tree {
  return toTree(parseToml(text), 0);
}

export function parseToml(text: string, integersAsBigInt?: "asNeeded") {
  let marks = 0;
  for (const { index } of text.matchAll(/[,=[.]/g)) {
    checkCount(++marks / 2, index);
  }
  try {
    return parse(text, { maxDepth: MAX_DEPTH, integersAsBigInt });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const [cause = ""] = error.message.split("\n");
    throw new FileError(
      `This is not valid TOML: ${cause.replace(/^Invalid TOML document: |\.$/g, "")}.`,
      positionsIn(text).offsetAt(error.line, error.column),
    );
  }
}

function toTree(value: unknown, depth: number): Tree {
  checkDepth(depth);
  checkFinite(value);
  if (value instanceof Date) return { value: value.toISOString() };
  if (Array.isArray(value)) {
    return { value: value.map((item) => toTree(item, depth + 1)) };
  }
  if (typeof value === "object" && value !== null) {
    const members = Object.entries(value).map(
      ([key, child]) => [key, toTree(child, depth + 1)] as const,
    );
    return { value: new Map(members) };
  }
  const plain = typeof value === "number" || typeof value === "boolean";
  return { value: plain ? value : String(value) };
}

export function writeToml(value: JsonObject): string {
  const empty = findPart(value, (part) => part === null);
  if (empty) {
    throw new FileError(
      `TOML has no null, so ${excerpt(toPointer(empty))} cannot be written. Remove it, or use JSON or YAML.`,
    );
  }
  return `${stringify(value).trimEnd()}\n`;
}
