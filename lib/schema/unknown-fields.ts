import { keysOf, member, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Field } from "./field";

export interface UnknownField {
  key: string;
  /** Leads to the object that has it. */
  parent: Path;
  /** The keys that this object may have. */
  known: string[];
}

/** The members that a group may have, or any branch of a variant. */
export function fieldsOf(field: Field): Record<string, Field> {
  if (field.widget === "group") return field.fields;
  if (field.widget !== "variant") return {};
  return Object.fromEntries(
    Object.values(field.branches).flatMap((branch) =>
      Object.entries(fieldsOf(branch.field)),
    ),
  );
}

/** The members of a spec, valid or not, for which its form has no field. */
export function* unknownFields(
  field: Field,
  value: Slot,
  path: Path = [],
): Iterable<UnknownField> {
  if (field.verbatim) return;
  // What is edited as JSON can hold anything.
  if (field.widget === "projection" && !field.jsonLabel) {
    yield* unknownFields(field.stored, value, path);
  }
  if (field.widget === "list" && Array.isArray(value)) {
    for (const [index, row] of value.entries()) {
      yield* unknownFields(field.row, row, [...path, index]);
    }
  }
  if (field.widget !== "group" && field.widget !== "variant") return;

  const fields = fieldsOf(field);
  for (const key of keysOf(value)) {
    const child = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (child) yield* unknownFields(child, member(value, key), [...path, key]);
    else yield { key, parent: path, known: Object.keys(fields) };
  }
}
