import {
  equal,
  isObject,
  keysOf,
  member,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { matchRows, type Origins } from "@/lib/patch/rows";
import {
  memberShape,
  VALUE,
  type ListShape,
  type Shape,
} from "@/lib/patch/shape";
import { findRenames, placeKeys } from "./keys";
import type { Entry, Node } from "./node";

/** A member or row of the wanted collection. */
export interface Planned<N> {
  key?: string;
  value: Json;
  shape: Shape;
  /** The entry that it was, and that entry's index. New ones have none. */
  was?: { entry: Entry<N>; origin: number };
}

export type Collection = Json[] | JsonObject;

/** Whether `wanted` can be reached by editing the entries of `node`. */
export function sameKind(node: Node, wanted: Json): wanted is Collection {
  if (!node.entries) return false;
  return Array.isArray(node.value) ? Array.isArray(wanted) : isObject(wanted);
}

export function isEmpty(value: Collection): boolean {
  return Object.values(value).every((child) => child === undefined);
}

/** What a collection is to hold, in the order in which it is to be written. */
export function plan<N extends Node>(
  node: N,
  wanted: Collection,
  shape: Shape,
): Planned<N>[] {
  return Array.isArray(wanted)
    ? planRows(node.entries ?? [], wanted, shape)
    : planMembers(node, wanted, shape);
}

/** For a list that no form describes. Rows without these keys go by content. */
const ANY_LIST: ListShape = {
  type: "list",
  row: VALUE,
  keys: ["name", "id"],
  ordered: true,
};

function planRows<N extends Node>(
  entries: Entry<N>[],
  wanted: Json[],
  shape: Shape,
): Planned<N>[] {
  const list = shape.type === "list" ? shape : ANY_LIST;
  const before = entries.map(({ node }) => node.value);
  const origins = matchRows(list, before, wanted);
  matchByPlace(origins, before.length, (from, to) =>
    mayBecome(list, before[from] ?? null, wanted[to] ?? null),
  );

  return wanted.map((value, index) => {
    const origin = origins[index] ?? -1;
    const entry = entries[origin];
    return { value, shape: list.row, was: entry && { entry, origin } };
  });
}

/** Rows that stand exactly where as many others stood are edits of those. */
function matchByPlace(
  origins: Origins,
  oldCount: number,
  allowed: (from: number, to: number) => boolean,
): void {
  const taken = new Set(origins);
  for (let start = 0; start < origins.length; start++) {
    if (origins[start] !== undefined) continue;
    let count = 0;
    while (start + count < origins.length) {
      if (origins[start + count] !== undefined) break;
      count++;
    }

    const first = (origins[start - 1] ?? -1) + 1;
    let last = first;
    while (last < oldCount && !taken.has(last)) last++;
    for (let i = 0; i < count && last - first === count; i++) {
      if (allowed(first + i, start + i)) origins[start + i] = first + i;
    }
    start += count;
  }
}

/** A row with another identity and other content has replaced the old one. */
function mayBecome({ keys }: ListShape, before: Json, after: Json): boolean {
  const changed = keysOf(before, after).filter(
    (key) => !equal(member(before, key), member(after, key)),
  );
  return changed.length < 2 || !changed.some((key) => keys.includes(key));
}

function planMembers<N extends Node>(
  node: N,
  wanted: JsonObject,
  shape: Shape,
): Planned<N>[] {
  const entries = node.entries ?? [];
  const keys = Object.keys(wanted).filter((key) => wanted[key] !== undefined);
  const own = new Set(entries.map(({ key }) => key));
  const added = keys.filter((key) => !own.has(key));
  const renames = findRenames(node, wanted, added);
  const planned = (key: string, was?: Planned<N>["was"]) => ({
    key,
    value: wanted[key] ?? null,
    shape: memberShape(shape, key),
    was,
  });

  const kept = entries.flatMap<Planned<N>>((entry, origin) => {
    const was = { entry, origin };
    if (entry.key === undefined) return { value: null, shape: VALUE, was };
    const key = renames.get(entry.key) ?? entry.key;
    return member(wanted, key) === undefined ? [] : planned(key, was);
  });
  if (added.length === renames.size) return kept;

  const keptKeys = kept.flatMap(({ key }) => key ?? []);
  const arrivals = placeKeys(keptKeys, keys);
  const before = (key?: string) =>
    (arrivals.get(key) ?? []).map((arrival) => planned(arrival));
  return kept
    .flatMap((row) => (row.key === undefined ? row : [...before(row.key), row]))
    .concat(before(undefined));
}
