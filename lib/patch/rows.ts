import { isObject, member, stableText, type Json } from "./json";
import {
  canonicalText,
  memberShape,
  normalized,
  type ListShape,
} from "./shape";

/** For each row of a list, the index of its earlier self. New rows have none. */
export type Origins = (number | undefined)[];

/** Looking for similar rows is quadratic; past this, they count as new. */
const MAX_SIMILARITY_PAIRS = 250_000;

/** Pairs rows by their keys, then by identical content. */
export function matchExactly(
  shape: ListShape,
  before: Json[],
  after: Json[],
): Origins {
  const origins: Origins = after.map(() => undefined);
  const free = new Set(before.keys());

  function pairBy(identify: (row: Json) => string | undefined) {
    if (free.size === 0 || !origins.includes(undefined)) return;
    const waiting = new Map<string, number[]>();
    for (const index of free) {
      const identity = identify(before[index] ?? null);
      if (identity === undefined) continue;
      const queue = waiting.get(identity);
      if (queue) queue.push(index);
      else waiting.set(identity, [index]);
    }
    after.forEach((row, index) => {
      if (origins[index] !== undefined) return;
      const identity = identify(row);
      const origin = identity && waiting.get(identity)?.shift();
      if (typeof origin !== "number") return;
      origins[index] = origin;
      free.delete(origin);
    });
  }

  for (const key of shape.keys) {
    // A key that two rows share says nothing about which is which.
    const ambiguous = new Set([
      ...repeatedKeys(before, key),
      ...repeatedKeys(after, key),
    ]);
    pairBy((row) => {
      const identity = stableText(member(row, key));
      return ambiguous.has(identity) ? undefined : identity;
    });
  }
  pairBy((row) => canonicalText(shape.row, row));
  return origins;
}

function repeatedKeys(rows: Json[], key: string): string[] {
  const seen = new Set<string>();
  return rows
    .map((row) => stableText(member(row, key)))
    .filter((identity) => seen.has(identity) || !seen.add(identity));
}

/**
 * Finds each row's earlier self. Beyond exact matches, it recognises a renamed
 * row and an edited row that has no key, so that two people who edit one such
 * row get a merge or a conflict rather than two copies.
 */
export function matchRows(
  shape: ListShape,
  before: Json[],
  after: Json[],
): Origins {
  const origins = matchExactly(shape, before, after);
  const taken = new Set(origins);
  const removed = [...before.keys()].filter((index) => !taken.has(index));
  const added = [...after.keys()].filter((i) => origins[i] === undefined);
  const pairCount = removed.length * added.length;
  if (pairCount === 0 || pairCount > MAX_SIMILARITY_PAIRS) return origins;

  const outline = (rows: Json[]) => (index: number) => ({
    index,
    members: memberTexts(shape, rows[index]),
  });
  const candidates = removed.map(outline(before));
  const pairs = added.map(outline(after)).flatMap((row) =>
    candidates.flatMap((candidate) => {
      const score = similarity(shape, candidate.members, row.members);
      return score > 0 ? [{ score, from: candidate.index, to: row.index }] : [];
    }),
  );

  for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) {
    if (taken.has(from) || origins[to] !== undefined) continue;
    origins[to] = from;
    taken.add(from);
  }
  return origins;
}

function memberTexts(shape: ListShape, slot: Json | undefined) {
  const row = normalized(shape.row, slot);
  return new Map(
    Object.entries(isObject(row) ? row : {})
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [
        key,
        canonicalText(memberShape(shape.row, key), value),
      ]),
  );
}

/** The share of members that agree, or 0 if these are different rows. */
function similarity(
  shape: ListShape,
  a: Map<string, string>,
  b: Map<string, string>,
): number {
  let total = b.size;
  let agreeing = 0;
  for (const [key, text] of a) {
    if (!b.has(key)) total++;
    else if (b.get(key) === text) agreeing++;
  }
  const keyDiffers = shape.keys.some(
    (key) => a.has(key) && b.has(key) && a.get(key) !== b.get(key),
  );
  const alike = keyDiffers ? total - agreeing === 1 : agreeing * 2 >= total;
  return alike && total > 0 ? agreeing / total : 0;
}

/** Whether the rows that were kept are in another order than before. */
export function isReordered(origins: Origins): boolean {
  const kept = origins.filter((origin) => origin !== undefined);
  return kept.some((origin, index) => origin < (kept[index - 1] ?? -1));
}
