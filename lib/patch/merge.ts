import { enterMember, enterRow, ROOT, type Place } from "./diff";
import {
  isObject,
  keysOf,
  member,
  objectFrom,
  stableText,
  type Json,
  type Slot,
} from "./json";
import { alignRows, orderRows } from "./merge-order";
import {
  memberShape,
  normalized,
  same,
  type ListShape,
  type Shape,
} from "./shape";

export type Side = "mine" | "theirs";

export interface Versions<T = Slot> {
  base: T;
  mine: T;
  theirs: T;
}

/**
 * Both sides changed one thing, or the order of one list, differently. No two
 * conflicts of a merge have the same `path`.
 */
export interface Conflict extends Place, Versions {
  about: "value" | "order";
}

/** Picks a side. A merge never settles a conflict by itself. */
export type Settle = (conflict: Conflict) => Side;

/**
 * Combines two sets of edits to `base`. Whatever they did not change keeps my
 * spelling and order, so a server's way of sorting never counts as an edit.
 */
export function merge(
  shape: Shape,
  versions: Versions,
  settle: Settle,
  place: Place = ROOT,
): Slot {
  const { base, mine, theirs } = versions;
  if (same(shape, base, theirs) || same(shape, mine, theirs)) return mine;

  const merged = mergeParts(shape, versions, settle, place);
  if (merged !== undefined) {
    const removed = mine === undefined || theirs === undefined;
    return removed && same(shape, merged, undefined) ? undefined : merged;
  }
  if (same(shape, base, mine)) return theirs;
  return versions[settle({ ...place, ...versions, about: "value" })];
}

/** `live`, written as `known` writes it wherever the two mean the same. */
export function respell(shape: Shape, live: Slot, known: Slot): Slot {
  const versions = { base: known, mine: known, theirs: live };
  return merge(shape, versions, () => "theirs");
}

/** Merges a container part by part. Anything else gives no result. */
function mergeParts(
  shape: Shape,
  versions: Versions,
  settle: Settle,
  place: Place,
): Slot {
  const base = normalized(shape, versions.base);
  const mine = normalized(shape, versions.mine);
  const theirs = normalized(shape, versions.theirs);

  if (shape.type === "object") {
    if (!isObject(base) || !isObject(mine) || !isObject(theirs)) return;
    return objectFrom(
      keysOf(mine, theirs).map((key) => {
        const members = {
          base: member(base, key),
          mine: member(mine, key),
          theirs: member(theirs, key),
        };
        const at = enterMember(place, key);
        return [key, merge(memberShape(shape, key), members, settle, at)];
      }),
    );
  }

  if (!Array.isArray(base) || !Array.isArray(mine) || !Array.isArray(theirs)) {
    return;
  }
  if (shape.type === "set") return mergeSet({ base, mine, theirs });
  if (shape.type === "list") {
    return mergeList(shape, { base, mine, theirs }, settle, place);
  }
}

function mergeSet({ base, mine, theirs }: Versions<Json[]>): Json[] {
  const contains = (items: Json[]) => {
    const texts = new Set(items.map(stableText));
    return (item: Json) => texts.has(stableText(item));
  };
  const inBase = contains(base);
  const inMine = contains(mine);
  const inTheirs = contains(theirs);
  return [
    ...mine.filter((item) => inTheirs(item) || !inBase(item)),
    ...theirs.filter((item) => !inMine(item) && !inBase(item)),
  ];
}

function mergeList(
  shape: ListShape,
  lists: Versions<Json[]>,
  settle: Settle,
  place: Place,
): Json[] {
  const alignment = alignRows(shape, lists);
  const rows = orderRows(shape, alignment, () =>
    settle({ ...place, ...lists, about: "order" }),
  );
  // A row that is gone is not an empty row.
  const rowShape = { ...shape.row, empty: undefined };
  return rows
    .map(({ index, base, mine, theirs }) => {
      if (base === theirs || mine === theirs) return mine;
      const at = enterRow(place, index, mine ?? theirs ?? null);
      return merge(rowShape, { base, mine, theirs }, settle, at);
    })
    .filter((row) => row !== undefined);
}
