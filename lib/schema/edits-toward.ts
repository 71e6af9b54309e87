import {
  equal,
  isObject,
  keysOf,
  member,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import { matchRows, isReordered } from "@/lib/patch/rows";
import { toDraft, toSpec } from "./draft";
import { rowIds, toEdit, type Address, type Edit } from "./edits";
import { childField, type Context, type Field, type FieldOf } from "./field";

/**
 * The edits that make a draft submit `target`. Rows keep their identities, so a
 * fix or an import disturbs only what it changes.
 */
export function editsToward(
  field: Field,
  draft: Slot,
  target: Slot,
  context: Context,
  at: Address = [],
): Edit[] {
  const current = toSpec(field, draft, context);
  if (equal(current, target)) return [];

  if (field.widget === "group" && isObject(draft) && isObject(target)) {
    const wanted = field.normalize?.(target) ?? target;
    const edits = keysOf(draft, wanted).flatMap((key) => {
      const child = childField(field, key);
      const value = member(wanted, key);
      if (child) {
        return editsToward(child, draft[key], value, context, [...at, key]);
      }
      return equal(member(current, key), value)
        ? []
        : [toEdit({ op: "set", at: [...at, key], value })];
    });
    // If only the spelling differs, no member does: replace the whole group.
    if (edits.length > 0 || !field.normalize) return edits;
  }
  if (
    field.widget === "list" &&
    Array.isArray(draft) &&
    Array.isArray(target)
  ) {
    return rowEdits(field, draft, target, context, at);
  }
  return [toEdit({ op: "set", at, value: toDraft(field, target, context) })];
}

function rowEdits(
  field: FieldOf<"list">,
  rows: Json[],
  target: Json[],
  context: Context,
  at: Address,
): Edit[] {
  const ids = rowIds(rows);
  const origins = matchRows(
    { ...field, type: "list", row: field.row.shape },
    rows.map((row) => toSpec(field.row, row, context) ?? null),
    target,
  );
  const kept = new Set(origins);
  const edits = ids
    .filter((_, index) => !kept.has(index))
    .map((id) => toEdit({ op: "remove", at: [...at, id] }));

  // Working backwards, each row's successor is already in place.
  const reordered = isReordered(origins);
  let before: string | undefined;
  for (const [index, row] of [...target.entries()].reverse()) {
    const origin = origins[index] ?? -1;
    const id = ids[origin];
    if (id === undefined) {
      const value = toDraft(field.row, row, context) ?? null;
      const edit = toEdit({ op: "insert", at, value, before });
      edits.push(edit);
      before = edit.id;
    } else {
      const address = [...at, id];
      if (reordered) edits.push(toEdit({ op: "move", at: address, before }));
      edits.push(
        ...editsToward(field.row, rows[origin], row, context, address),
      );
      before = id;
    }
  }
  return edits;
}
