import { isObject, type Json } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { excerpt, FileError } from "./file-error";

/** A value that was read from a file, and remembers where each part stood. */
export interface Tree {
  value: null | boolean | number | string | Tree[] | Members;
  offset?: number;
  /** A number or boolean as it was written, such as `007` or `1.10`. */
  spelling?: string;
}

export type Members = Map<string, Tree>;

export function membersOf(tree: Tree | undefined): Members {
  return tree?.value instanceof Map ? tree.value : new Map();
}

export function itemsOf(tree: Tree | undefined): Tree[] {
  return Array.isArray(tree?.value) ? tree.value : [];
}

export function treeOf(members: Record<string, Tree>, offset?: number): Tree {
  return { value: new Map(Object.entries(members)), offset };
}

/** Parsers let the last of two equal keys win, which would lose the first. */
export function addMember(members: Members, key: string, tree: Tree): void {
  if (members.has(key)) throw givenTwice(key, tree.offset);
  members.set(key, tree);
}

export function givenTwice(key: string, offset?: number): FileError {
  return new FileError(`${excerpt(key)} is given twice. Keep one.`, offset);
}

export function toJson({ value }: Tree): Json {
  if (Array.isArray(value)) return value.map(toJson);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries(
    [...value].map(([key, child]) => [key, toJson(child)]),
  );
}

export function fromJson(json: Json, offset?: number): Tree {
  if (Array.isArray(json)) {
    return { value: json.map((item) => fromJson(item, offset)), offset };
  }
  if (!isObject(json)) return { value: json, offset };
  const members = Object.entries(json).map(
    ([key, child]) => [key, fromJson(child ?? null, offset)] as const,
  );
  return { value: new Map(members), offset };
}

/** Where the part at `path` stood, or else the nearest part around it. */
export function offsetAt(tree: Tree, [key, ...rest]: Path): number | undefined {
  if (key === undefined) return tree.offset;
  const child = membersOf(tree).get(String(key)) ?? itemsOf(tree)[Number(key)];
  return (child && offsetAt(child, rest)) ?? tree.offset;
}

/** The largest file-storage spec has about 53,000. */
export const MAX_VALUES = 250_000;

export function checkDepth(depth: number, offset?: number): void {
  if (depth <= MAX_DEPTH) return;
  throw new FileError(
    `This is nested deeper than ${MAX_DEPTH} levels.`,
    offset,
  );
}

export function checkCount(values: number, offset?: number): void {
  if (values <= MAX_VALUES) return;
  const limit = MAX_VALUES.toLocaleString("en");
  throw new FileError(`This has over ${limit} values. Split it up.`, offset);
}

/** What YAML's aliases may add, in values and characters together. */
const MAX_EXPANSION = 4 * MAX_VALUES;

export function checkExpansion(size: number, offset?: number): void {
  if (size <= MAX_EXPANSION) return;
  const message = "The aliases expand to too much data. Use fewer of them.";
  throw new FileError(message, offset);
}

/** No setting comes near this, and long text makes later steps slow. */
const MAX_WORD = 10_000;

export function checkWord(length: number, offset?: number): void {
  if (length <= MAX_WORD) return;
  const limit = MAX_WORD.toLocaleString("en");
  throw new FileError(`This runs on for over ${limit} characters.`, offset);
}

/** JSON has no infinity, so it would be stored as null. */
export function checkFinite(value: unknown, offset?: number): void {
  if (typeof value !== "number" || Number.isFinite(value)) return;
  throw new FileError("This number is too large, or is no number.", offset);
}
