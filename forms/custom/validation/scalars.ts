import { fullFormats } from "ajv-formats/dist/formats";
import { isObject, stableText, type Json } from "@/lib/patch/json";
import type { Limit } from "../schema/schema";

/** Some formats' expressions take quadratic time. No address is this long. */
const MAX_FORMATTED = 8192;

type Test = RegExp | ((value: never) => unknown);

const FORMATS = new Map(Object.entries(fullFormats));

/** A format that is not known, or is for another type, accepts anything. */
export function fitsFormat(name: string, value: Json): boolean {
  const format = FORMATS.get(name);
  if (!format || format === true) return true;
  const full = typeof format === "object" && !(format instanceof RegExp);
  if (typeof value !== ((full && format.type) || "string")) return true;
  const long = typeof value === "string" && value.length > MAX_FORMATTED;
  // The expression for base64 would overflow the stack.
  if (long) return name === "byte" || name === "regex";

  // The library's types allow for definitions that it does not have.
  const test = (full ? format.validate : format) as Test;
  return test instanceof RegExp
    ? new RegExp(test).test(String(value))
    : Boolean(test(value as never));
}

function measure(limit: Limit, value: Json): number | undefined {
  if (limit.endsWith("Length")) {
    return typeof value === "string" ? [...value].length : undefined;
  }
  if (limit.endsWith("Items")) {
    return Array.isArray(value) ? value.length : undefined;
  }
  if (limit.endsWith("Properties")) {
    return isObject(value) ? Object.keys(value).length : undefined;
  }
  return typeof value === "number" ? value : undefined;
}

export function withinLimit(limit: Limit, bound: number, value: Json): boolean {
  const size = measure(limit, value);
  if (size === undefined) return true;
  if (limit === "multipleOf") return isMultiple(size, bound);
  if (limit === "exclusiveMinimum") return size > bound;
  if (limit === "exclusiveMaximum") return size < bound;
  return limit.startsWith("min") ? size >= bound : size <= bound;
}

/** To within this many digits, or 0.3 would be no multiple of 0.1. */
export const MULTIPLE_PRECISION = 9;

function isMultiple(value: number, step: number): boolean {
  const steps = value / step;
  return !(
    Math.abs(Math.round(steps) - steps) > Number(`1e-${MULTIPLE_PRECISION}`)
  );
}

/** The index of the first item that repeats an earlier one, or -1. */
export function firstRepeat(items: Json[]): number {
  const seen = new Set<string>();
  return items.findIndex(
    (item) => seen.size === seen.add(stableText(item)).size,
  );
}
