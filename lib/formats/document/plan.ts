import { groupBy } from "@/lib/patch/group-by";
import {
  equal,
  isObject,
  keysOf,
  member,
  stableText,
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

const BY_CONTENT: ListShape = {
  type: "list",
  row: VALUE,
  keys: [],
  ordered: true,
};

function planRows<N extends Node>(
  entries: Entry<N>[],
  wanted: Json[],
  shape: Shape,
): Planned<N>[] {
  const list = shape.type === "list" ? shape : BY_CONTENT;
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
  const identifying = keys.length > 0 ? keys : ["name", "id"];
  return changed.length < 2 || !changed.some((k) => identifying.includes(k));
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

/** New keys by old ones. Equal numbers or switches are too likely by chance. */
function findRenames(node: Node, wanted: JsonObject, added: string[]) {
  const renames = new Map<string, string>();
  const removed = (node.entries ?? []).filter(
    ({ key, node: { value } }) =>
      key !== undefined &&
      member(wanted, key) === undefined &&
      (typeof value === "string" ? value : value && !isBare(value)),
  );
  if (removed.length === 0) return renames;

  const fresh = added.filter((key) => member(node.value, key) === undefined);
  const byValue = groupBy(fresh, (key) => stableText(wanted[key]));
  for (const { key = "", node: old } of removed) {
    const renamed = byValue.get(stableText(old.value))?.shift();
    if (renamed !== undefined) renames.set(key, renamed);
  }
  return renames;
}

const isBare = (value: NonNullable<Json>) =>
  typeof value !== "object" || isEmpty(value);

/** Fewer keys than this are often in alphabetical order by chance. */
const MIN_SORTED = 4;

/** The new keys, by the kept key that they go before. The rest go last. */
function placeKeys(kept: string[], wanted: string[]) {
  const known = new Set(kept);
  const added = wanted.filter((key) => !known.has(key));

  // JavaScript lists whole-number keys first, whatever was meant.
  const isNamed = (key: string) => !/^\d+$/.test(key);
  const named = wanted.filter(isNamed);
  const successors = new Map<string, string | undefined>();
  if (
    equal(
      kept.filter(isNamed),
      named.filter((key) => known.has(key)),
    )
  ) {
    let successor: string | undefined;
    for (const key of named.toReversed()) {
      if (known.has(key)) successor = key;
      else successors.set(key, successor);
    }
  }

  const sorted = kept.length >= MIN_SORTED && equal(kept, kept.toSorted());
  if (!sorted) return groupBy(added, (key) => successors.get(key));
  let next = 0;
  return groupBy(added.toSorted(), (key) => {
    while ((kept[next] ?? key) < key) next++;
    return kept[next];
  });
}
