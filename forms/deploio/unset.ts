import { isObject, objectFrom, type Json, type Slot } from "@/lib/patch/json";
import type { Field } from "@/lib/schema/field";

/** Nine spells "not set" as `""`, null or absence. `0` and `false` are values. */
export function isUnset(value: Slot): boolean {
  return value === undefined || value === null || value === "";
}

export function withoutUnset(value: Json): Json {
  if (!isObject(value)) return value;
  return objectFrom(Object.entries(value).filter(([, own]) => !isUnset(own)));
}

/** A field that Nine fills with `value`, which so means the same as absence. */
export function defaulting<F extends Field>(field: F, value: Json): F {
  return { ...field, shape: { ...field.shape, empty: value } };
}
