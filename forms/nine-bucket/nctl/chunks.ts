/** How nctl reads text: by Go's rules, where they differ from JavaScript's. */
import { excerpt } from "@/lib/formats/file-error";

/** A flag's value that nctl would refuse. Nothing is changed. */
export class FlagError extends Error {
  constructor(
    /** Without its dashes. */
    readonly flag: string,
    cause: string,
  ) {
    super(`\`--${flag}\`: ${cause}`);
  }
}

/** Chunks to add and to remove. The order is always clear, add, remove. */
export interface Changes {
  clear?: boolean;
  add?: string[];
  remove?: string[];
}

/** A backslash escapes the separator, and is otherwise kept. */
export function splitChunks(value: string, separator: string): string[] {
  const chunks: string[] = [];
  let chunk = "";
  for (const [piece] of value.matchAll(/\\?./gs)) {
    if (piece === separator) {
      chunks.push(chunk);
      chunk = "";
    } else {
      chunk += piece === `\\${separator}` ? separator : piece;
    }
  }
  return chunk === "" ? chunks : [...chunks, chunk];
}

export function trim(text: string): string {
  return /\P{White_Space}(.*\P{White_Space})?/su.exec(text)?.[0] ?? "";
}

/** Splits at the first `=`. A bare key has no value. */
export function splitPair(text: string): [string, string | undefined] {
  const at = text.indexOf("=");
  if (at < 0) return [trim(text), undefined];
  return [trim(text.slice(0, at)), trim(text.slice(at + 1))];
}

export function splitList(text = ""): string[] {
  return text.split(",").map(trim).filter(Boolean);
}

/** UTF-8's order, which is that of code points rather than of UTF-16 units. */
export function byBytes(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function sortedSet(items: Iterable<string>): string[] {
  return [...new Set(items)].sort(byBytes);
}

export function parseCount(
  flag: string,
  key: string,
  text: string,
  max = Number.MAX_SAFE_INTEGER,
): number {
  const value = Number(text);
  if (/^[+-]?\d+$/.test(text) && value >= 0 && value <= max) {
    return Math.abs(value);
  }
  const range = value > max ? `at most ${max}` : "0 or more";
  const cause = `\`${key}\` must be a whole number, ${range}, and is ${excerpt(text)}.`;
  throw new FlagError(flag, cause);
}

/** nctl's JSON leaves an empty list out. */
export function unlessEmpty<T>(items: T[] | undefined): T[] | undefined {
  return items?.length ? items : undefined;
}
