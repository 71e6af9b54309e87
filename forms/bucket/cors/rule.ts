import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { numberAt, rowsAt, textAt, textsAt } from "../members";

/** A CORS rule as far as it can be read from a draft. */
export interface Rule {
  index: number;
  /** "rule `uploads`", or "rule 2". */
  name: string;
  origins: string[];
  methods: string[];
  /** In lower case. */
  headers: string[];
  exposed: string[];
  maxAge?: number;
}

export function rulesOf(spec: JsonObject): Rule[] {
  return rowsAt(spec, "cors").map((row, index) => {
    const id = textAt(row, "ID");
    return {
      index,
      name: `rule ${id ? literal(id) : index + 1}`,
      origins: textsAt(row, "AllowedOrigins"),
      methods: textsAt(row, "AllowedMethods"),
      headers: textsAt(row, "AllowedHeaders").map((name) => name.toLowerCase()),
      exposed: textsAt(row, "ExposeHeaders"),
      maxAge: numberAt(row, "MaxAgeSeconds"),
    };
  });
}

/** More than S3 stores, and so more than is worth comparing pair by pair. */
export function isBeyondLimits(rules: Rule[]): boolean {
  const values = rules.flatMap(({ origins, methods, headers }) => [
    ...origins,
    ...methods,
    ...headers,
  ]);
  return rules.length > 100 || values.length > 2000;
}

/** The text before and after a pattern's `*`, if it has one. */
export function endsOf(pattern: string): [string, string] | undefined {
  const star = pattern.indexOf("*");
  if (star < 0) return undefined;
  return [pattern.slice(0, star), pattern.slice(star + 1)];
}

/** Whether `pattern` allows all that `text`, which may be a pattern too, does. */
export function covers(pattern: string, text: string): boolean {
  return text.length >= pattern.length - 1 && hasEnds(pattern, text);
}

/** Like `covers`, but the two ends may overlap in the text. */
export function hasEnds(pattern: string, text: string): boolean {
  const ends = endsOf(pattern);
  if (!ends) return pattern === text;
  return text.endsWith(ends[1]) && text.startsWith(ends[0]);
}

export function coversAll(patterns: string[], texts: string[]): boolean {
  return texts.every((text) => patterns.some((item) => covers(item, text)));
}
