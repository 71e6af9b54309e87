import {
  equal,
  isObject,
  keysOf,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { matchRows, isReordered } from "@/lib/patch/rows";
import { KEPT, keptFields, toDraft, toSpec } from "./draft";
import { rowIds, toEdit, type Address, type Edit } from "./edits";
import {
  branchOf,
  childField,
  type Context,
  type Field,
  type FieldOf,
} from "./field";
import { isOpenTable, keyEdits } from "./open-table";

/**
 * The edits that make a draft submit `target`. Rows keep their identities, so a
 * fix or an import disturbs only what it changes. As always, an optional list
 * or group that ends up empty is submitted as absent.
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

  if (isOpenTable(field)) return keyEdits(draft, target, at).map(toEdit);
  if (field.widget === "group" && isObject(draft) && isObject(target)) {
    const edits = memberEdits(field, draft, target, context, at);
    // If only its spelling or presence differs, no member does: replace it.
    if (edits.length > 0 || (current && !field.normalize)) return edits;
  }
  if (
    field.widget === "list" &&
    Array.isArray(draft) &&
    Array.isArray(target)
  ) {
    const edits = rowEdits(field, draft, target, context, at);
    if (edits.length > 0 || current || field.optional) return edits;
  }
  if (field.widget === "variant" && isObject(member(draft, "branches"))) {
    const name = branchOf(field, target);
    const branch = name && field.branches[name];
    if (branch) {
      const value = member(member(draft, "branches"), name);
      const address = [...at, "branches", name];
      return [
        ...setMember(draft, "choice", name, at),
        ...editsToward(branch.field, value, target, context, address),
      ];
    }
  }
  if (field.widget === "projection" && isObject(draft)) {
    const view = field.read(target, context);
    return [
      ...setMember(draft, "source", target, at),
      ...editsToward(field.shown, draft.view, view, context, [...at, "view"]),
    ];
  }
  return [toEdit({ op: "set", at, value: toDraft(field, target, context) })];
}

function setMember(draft: Slot, key: string, value: Slot, at: Address) {
  if (equal(member(draft, key), value)) return [];
  return [toEdit({ op: "set", at: [...at, key], value })];
}

function memberEdits(
  field: FieldOf<"group">,
  draft: JsonObject,
  target: JsonObject,
  context: Context,
  at: Address,
): Edit[] {
  const spelled = field.normalize?.(target);
  const wanted = isObject(spelled) ? spelled : target;

  return keysOf(draft, wanted, { [KEPT]: [] }).flatMap((key) => {
    if (key === KEPT)
      return setMember(draft, key, keptFields(field, wanted), at);

    const child = childField(field, key);
    const value = member(wanted, key);
    if (!child) return setMember(draft, key, value, at);
    // A field that will be hidden is not submitted, so it can keep its value.
    if (value === undefined && child.when?.(wanted) === false) return [];
    return editsToward(child, member(draft, key), value, context, [...at, key]);
  });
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
