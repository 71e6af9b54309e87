import { isObject, member, type Json, type JsonObject } from "./json";
import { memberShape, normalized, rowKey, same, type ListShape } from "./shape";

/** A row, prepared for comparing with many others. */
interface Outline {
  row: JsonObject;
  members: string[];
  keys: unknown[];
}

export function outline(shape: ListShape, value: Json): Outline {
  const spelled = normalized(shape.row, value);
  const row = isObject(spelled) ? spelled : {};
  return {
    row,
    members: Object.keys(row).filter((name) => row[name] !== undefined),
    keys: shape.keys.map((key) => rowKey(shape, value, key)),
  };
}

/**
 * The share of members that agree, or 0 if these are different rows. A row with
 * another key is the same row only if that is all that changed.
 */
export function similarity(shape: ListShape, a: Outline, b: Outline): number {
  let changedKeys = 0;
  for (let i = 0; i < a.keys.length; i++) {
    const [from, to] = [a.keys[i], b.keys[i]];
    if (from !== undefined && to !== undefined && from !== to) changedKeys++;
  }
  if (changedKeys > 1) return 0;

  let total = b.members.length;
  let agreeing = 0;
  let differing = 0;
  for (const name of a.members) {
    const other = member(b.row, name);
    if (other === undefined) total++;
    if (same(memberShape(shape.row, name), a.row[name], other)) agreeing++;
    else if (++differing > 1 && changedKeys > 0) return 0;
  }
  const alike = changedKeys ? total - agreeing === 1 : agreeing * 2 >= total;
  return alike && total > 0 ? agreeing / total : 0;
}
