import { groupBy } from "./group-by";
import {
  equal,
  isObject,
  member,
  stableText,
  type Json,
  type JsonObject,
  type Slot,
} from "./json";

/** What comparing and merging need to know about a document. */
export type Shape = {
  /** Rewrites equivalent spellings as one. Must accept any value. */
  normalize?: (value: Json) => Json;
  /** A value that means the same as absence, such as a list of no rules. */
  empty?: Json;
} & (
  | { type: "value" }
  | { type: "set" }
  | {
      type: "object";
      members: Record<string, Shape>;
      /** The shape of members that are not listed. By default, `VALUE`. */
      others?: Shape | ((key: string) => Shape | undefined);
    }
  | ListShape
);

export interface ListShape {
  type: "list";
  row: Shape;
  /** The members that identify a row, strongest first. */
  keys: string[];
  /** The keys identify a row only together, and one with others is another row. */
  jointKeys?: boolean;
  /** Whether the order of rows changes what the list means. */
  ordered: boolean;
}

/** Compared and replaced whole. */
export const VALUE: Shape = { type: "value" };

export function memberShape(shape: Shape, key: string): Shape {
  if (shape.type !== "object") return VALUE;
  const { members, others } = shape;
  if (Object.hasOwn(members, key)) return members[key] ?? VALUE;
  return (typeof others === "function" ? others(key) : others) ?? VALUE;
}

export function normalized(shape: Shape, value: Slot): Slot {
  if (value === undefined) return shape.empty;
  return shape.normalize ? shape.normalize(value) : value;
}

/** Text that is equal exactly for values that mean the same. */
export function canonicalText(shape: Shape, slot: Slot): string {
  const value = normalized(shape, slot);

  if (shape.type === "set" && Array.isArray(value)) return setText(value);
  if (shape.type === "list" && Array.isArray(value)) {
    return rowsText(shape, value);
  }
  if (shape.type === "object" && isObject(value)) {
    const members = Object.keys(value)
      .sort()
      .flatMap((key) => {
        const child = memberShape(shape, key);
        const text = canonicalText(child, value[key]);
        const absent = text === canonicalText(child, undefined);
        return absent ? [] : [`${JSON.stringify(key)}:${text}`];
      });
    return `{${members.join()}}`;
  }
  return stableText(value);
}

function setText(items: Json[]): string {
  return `[${[...new Set(items.map(stableText))].sort().join()}]`;
}

function rowsText(shape: ListShape, rows: Json[]): string {
  const texts = rows.map((row) => canonicalText(shape.row, row));
  return `[${(shape.ordered ? texts : texts.sort()).join()}]`;
}

/** Whether two values mean the same, however a server sorted or spelled them. */
export function same(shape: Shape, left: Slot, right: Slot): boolean {
  if (left === right) return true;
  const a = normalized(shape, left);
  const b = normalized(shape, right);

  if (shape.type === "object" && isObject(a) && isObject(b)) {
    return sameMembers(shape, a, b);
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    if (shape.type === "list") return sameRows(shape, a, b);
    if (shape.type === "set") return setText(a) === setText(b);
  }
  return equal(a, b);
}

function sameMembers(shape: Shape, a: JsonObject, b: JsonObject): boolean {
  for (const key in a) {
    if (a[key] === b[key]) continue;
    if (!same(memberShape(shape, key), a[key], member(b, key))) return false;
  }
  for (const key in b) {
    if (Object.hasOwn(a, key)) continue;
    if (!same(memberShape(shape, key), undefined, b[key])) return false;
  }
  return true;
}

function sameRows(shape: ListShape, a: Json[], b: Json[]): boolean {
  if (a.length !== b.length) return false;
  const start = a.findIndex((row, index) => !same(shape.row, row, b[index]));
  if (start < 0) return true;
  if (shape.ordered) return false;

  // Canonical text is costly, so only rows that no key tells apart get one.
  const [key] = shape.keys;
  const identify = (row: Json) => key && rowKey(shape, row, key);
  const others = groupBy(b.slice(start), identify);
  return [...groupBy(a.slice(start), identify)].every(([identity, rows]) => {
    const twins = others.get(identity) ?? [];
    if (rows.length !== twins.length) return false;
    return rows.length === 1
      ? same(shape.row, rows[0], twins[0])
      : rowsText(shape, rows) === rowsText(shape, twins);
  });
}

/**
 * A row's value for one of its keys, in a form that `===` can compare. Joint
 * keys share one value, once the row has them all.
 */
export function rowKey(shape: ListShape, row: Json, key: string) {
  if (!shape.jointKeys) return keyValue(shape, row, key);
  const values = shape.keys.map((name) => keyValue(shape, row, name));
  return values.includes(undefined) ? undefined : JSON.stringify(values);
}

function keyValue(shape: ListShape, row: Json, key: string) {
  const keyShape = memberShape(shape.row, key);
  const slot = member(normalized(shape.row, row), key);
  const value = normalized(keyShape, slot);
  return typeof value === "object" ? canonicalText(keyShape, slot) : value;
}
