import { equal } from "@/lib/patch/json";
import type { Context, Field } from "./field";

/**
 * Wraps `compute` so that it runs once for each object. Drafts and specs are
 * never changed in place, so only another field or context needs a new result.
 */
export function remember<Value extends object, Result>(
  compute: (field: Field, value: Value, context: Context) => Result,
): typeof compute {
  const known = new WeakMap<
    Value,
    { field: Field; context: Context; result: Result }
  >();

  return (field, value, context) => {
    const entry = known.get(value);
    if (entry?.field === field && sameContext(entry.context, context)) {
      return entry.result;
    }
    const result = compute(field, value, context);
    known.set(value, { field, context, result });
    return result;
  };
}

function sameContext(a: Context, b: Context): boolean {
  return a === b || equal({ ...a }, { ...b });
}
