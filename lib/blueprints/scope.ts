import type { Json, Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";

/** Stands in a plan for what only the provider can tell, once it has acted. */
export const PENDING = "‹known once it is deployed›";

export function isPending(value: Slot): boolean {
  return JSON.stringify(value ?? null).includes(PENDING);
}

/** The value of a dotted name, such as `answers.bucket`. */
export function lookUp(scope: Json, name: string): Slot {
  return name
    .split(".")
    .reduce<Slot>(
      (value, key) => (value === PENDING ? value : getAt(value, [key])),
      scope,
    );
}
