import type { Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";

/** The path of the first part of `value` that passes `test`. */
export function findPart(
  value: Slot,
  test: (part: Slot) => boolean,
): Path | undefined {
  if (test(value)) return [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, child] of Object.entries(value)) {
    const path = findPart(child, test);
    if (path) return [key, ...path];
  }
}
