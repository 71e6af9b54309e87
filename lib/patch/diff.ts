import { equal, isObject, keysOf, member, type Json, type Slot } from "./json";
import type { Path } from "./path";
import { isReordered, matchRows } from "./rows";
import { memberShape, normalized, same, type Shape } from "./shape";

/** A place in a document, with what is needed to name it. */
export interface Place {
  path: Path;
  /** The row at each index in `path`. */
  rows: Json[];
}

export const ROOT: Place = { path: [], rows: [] };

export function enterMember(place: Place, key: string): Place {
  return { path: [...place.path, key], rows: place.rows };
}

export function enterRow(place: Place, index: number, row: Json): Place {
  return { path: [...place.path, index], rows: [...place.rows, row] };
}

/** `path` leads into the new document; a removed row has its old index. */
export interface Difference extends Place {
  action: "add" | "remove" | "change" | "reorder";
  before: Slot;
  after: Slot;
}

/**
 * What changed between two documents, with rows matched by identity. Moved rows
 * count even where order means nothing, so `respell` what a server returned.
 */
export function diff(
  shape: Shape,
  before: Slot,
  after: Slot,
  place: Place = ROOT,
): Difference[] {
  if (equal(before, after)) return [];
  const from = normalized(shape, before);
  const to = normalized(shape, after);

  if (shape.type === "object" && isObject(from) && isObject(to)) {
    return keysOf(from, to).flatMap((key) =>
      diff(
        memberShape(shape, key),
        member(from, key),
        member(to, key),
        enterMember(place, key),
      ),
    );
  }

  if (shape.type === "list" && Array.isArray(from) && Array.isArray(to)) {
    const origins = matchRows(shape, from, to);
    const kept = new Set(origins);
    const removed = from.flatMap((row, index) =>
      kept.has(index) ? [] : whole(enterRow(place, index, row), row, undefined),
    );
    const edited = to.flatMap((row, index) => {
      const origin = origins[index];
      if (origin === undefined) {
        return whole(enterRow(place, index, row), undefined, row);
      }
      if (equal(from[origin], row)) return [];
      return diff(shape.row, from[origin], row, enterRow(place, index, row));
    });
    const reordered: Difference[] = isReordered(origins)
      ? [{ ...place, action: "reorder", before: from, after: to }]
      : [];
    return [...removed, ...edited, ...reordered];
  }

  return same(shape, before, after) ? [] : [whole(place, before, after)];
}

function whole(place: Place, before: Slot, after: Slot): Difference {
  const action =
    before === undefined ? "add" : after === undefined ? "remove" : "change";
  // Spreading `place` would double the time that a very large change takes.
  return { path: place.path, rows: place.rows, action, before, after };
}
