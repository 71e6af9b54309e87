/** Integers beyond 2^53, which a spec holds only as the nearest number. */
import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { excerpt } from "./file-error";
import { findPart } from "./find-part";

export const isRounded = (value: unknown): value is number =>
  Number.isInteger(value) && !Number.isSafeInteger(value);

/** One such as `1e18` was meant as it is, and a larger one as a float. */
export const hasLostDigits = (value: unknown): boolean =>
  isRounded(value) &&
  Math.abs(value) < 1e21 &&
  Number(value.toPrecision(15)) !== value;

/** For an export, which is written from the spec and not from a file's text. */
export function roundingWarnings(spec: JsonObject): string[] {
  const path = findPart(spec, hasLostDigits);
  if (!path) return [];
  return [
    `Integers beyond 2^53, such as ${excerpt(toPointer(path))}, are rounded here. Check their last digits.`,
  ];
}
