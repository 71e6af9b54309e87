import {
  equal,
  isObject,
  keysOf,
  member,
  stableText,
  type Json,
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
  | { type: "object"; members: Record<string, Shape> }
  | ListShape
);

export interface ListShape {
  type: "list";
  row: Shape;
  /** The members that identify a row, strongest first. */
  keys: string[];
  /** Whether the order of rows changes what the list means. */
  ordered: boolean;
}

/** Compared and replaced whole. */
export const VALUE: Shape = { type: "value" };

export function memberShape(shape: Shape, key: string): Shape {
  const known = shape.type === "object" && Object.hasOwn(shape.members, key);
  return (known && shape.members[key]) || VALUE;
}

export function normalized(shape: Shape, value: Slot): Slot {
  if (value === undefined) return shape.empty;
  return shape.normalize ? shape.normalize(value) : value;
}

/** Text that is equal exactly for values that mean the same. */
export function canonicalText(shape: Shape, slot: Slot): string {
  const value = normalized(shape, slot);

  if (shape.type === "set" && Array.isArray(value)) {
    return `[${[...new Set(value.map(stableText))].sort().join()}]`;
  }
  if (shape.type === "list" && Array.isArray(value)) {
    const rows = value.map((row) => canonicalText(shape.row, row));
    return `[${(shape.ordered ? rows : rows.sort()).join()}]`;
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

/** Whether two values mean the same, however a server sorted or spelled them. */
export function same(shape: Shape, left: Slot, right: Slot): boolean {
  if (equal(left, right)) return true;
  const a = normalized(shape, left);
  const b = normalized(shape, right);

  if (shape.type === "object" && isObject(a) && isObject(b)) {
    return keysOf(a, b).every((key) =>
      same(memberShape(shape, key), member(a, key), member(b, key)),
    );
  }
  if (shape.type === "list" && Array.isArray(a) && Array.isArray(b)) {
    if (a.length !== b.length) return false;
    // Rows that already agree need no canonical text, which is costly.
    const differs = a.map((row, index) => !equal(row, b[index]));
    const rest = (rows: Json[]) => rows.filter((_, index) => differs[index]);
    return canonicalText(shape, rest(a)) === canonicalText(shape, rest(b));
  }
  return canonicalText(shape, left) === canonicalText(shape, right);
}
