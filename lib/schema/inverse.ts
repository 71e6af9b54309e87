import { isObject, type Slot } from "@/lib/patch/json";
import {
  rowIds,
  valueAt,
  type Address,
  type Edit,
  type Operation,
} from "./edits";

/** The field or row that an edit changes. */
export function targetOf(edit: Edit): Address {
  return edit.op === "insert" ? [...edit.at, edit.row ?? edit.id] : edit.at;
}

/** What takes an edit back, given the draft just before it. Rows keep their identities. */
export function inverseOf(draft: Slot, edit: Edit): Operation | undefined {
  const { at } = edit;
  if (edit.op === "insert") return { op: "remove", at: targetOf(edit) };
  const value = valueAt(draft, at);
  const parent = valueAt(draft, at.slice(0, -1));
  const isRow = Array.isArray(parent);
  if (edit.op === "set" || !isRow)
    return { op: "set", at, value, ...identitiesIn(value) };
  if (value === undefined) return undefined;

  const row = at.at(-1) ?? "";
  const before = rowIds(parent)[rowIds(parent).indexOf(row) + 1];
  return edit.op === "move"
    ? { op: "move", at, before }
    : {
        op: "insert",
        at: at.slice(0, -1),
        row,
        value,
        before,
        ...identitiesIn(value),
      };
}

function identitiesIn(value: Slot): { ids?: string[][] } {
  const collect = (node: Slot): string[][] => {
    if (Array.isArray(node)) return [rowIds(node), ...node.flatMap(collect)];
    return isObject(node) ? Object.values(node).flatMap(collect) : [];
  };
  const ids = collect(value);
  return ids.length > 0 ? { ids } : {};
}
