import { isObject, member, type Json, type JsonObject } from "./json";
import { memberShape, normalized, rowKey, same, type ListShape } from "./shape";

/** A row, prepared for comparing with many others. */
interface Outline {
  row: JsonObject;
  members: string[];
  keys: unknown[];
  /** Its other scalars as one text, to rule most pairs out at a glance. */
  scalars: string;
}

export function outline(shape: ListShape, value: Json): Outline {
  const spelled = normalized(shape.row, value);
  const row = isObject(spelled) ? spelled : {};
  const members = Object.keys(row).filter((name) => row[name] !== undefined);
  const scalars = members.flatMap((name) => {
    const child = memberShape(shape.row, name);
    const value = normalized(child, row[name]);
    const skip =
      shape.keys.includes(name) ||
      typeof value === "object" ||
      value === child.empty;
    return skip ? [] : `${name}=${value}`;
  });
  return {
    row,
    members,
    keys: shape.keys.map((key) => rowKey(shape, value, key)),
    scalars: scalars.sort().join(),
  };
}

/**
 * The share of members that agree, or 0 if these are different rows. A row with
 * another key is the same row only if that is all that changed.
 */
export function similarity(shape: ListShape, a: Outline, b: Outline): number {
  let changedKeys = 0;
  for (let i = 0; i < a.keys.length; i++) {
    const bothHave = a.keys[i] !== undefined && b.keys[i] !== undefined;
    if (bothHave && a.keys[i] !== b.keys[i]) changedKeys++;
  }
  if (changedKeys > 1 || (changedKeys > 0 && a.scalars !== b.scalars)) return 0;

  let total = b.members.length;
  let agreeing = 0;
  for (const name of a.members) {
    const other = member(b.row, name);
    if (other === undefined) total++;
    if (same(memberShape(shape.row, name), a.row[name], other)) agreeing++;
  }
  const alike = changedKeys ? total - agreeing === 1 : agreeing * 2 >= total;
  return alike && total > 0 ? agreeing / total : 0;
}
