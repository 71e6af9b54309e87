import { parse, stringify, TomlError } from "smol-toml";
import type { JsonObject, Slot } from "@/lib/patch/json";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { FileError, positionsIn } from "./file-error";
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
  if (holdsNull(value)) {
    throw new FileError("TOML has no null. Remove it, or use JSON or YAML.");
  }
  return `${stringify(value).trimEnd()}\n`;
}

function holdsNull(value: Slot): boolean {
  if (typeof value !== "object") return false;
  return value === null || Object.values(value).some(holdsNull);
}
