import { groupBy } from "./group-by";
import { equal, type Json } from "./json";
import { canonicalText, rowKey, type ListShape } from "./shape";
import { outline, similarity } from "./similarity";

/** For each row of a list, the index of its earlier self. New rows have none. */
export type Origins = (number | undefined)[];

/** Looking for similar rows is quadratic; past this, they count as new. */
const MAX_SIMILARITY_PAIRS = 250_000;

interface Row {
  index: number;
  value: Json;
}

/** The pairs that were found so far, and the rows that are still single. */
interface Matching {
  origins: Origins;
  removed: Row[];
  added: Row[];
}

/** Pairs rows by their keys, then by identical content. */
export function matchExactly(
  shape: ListShape,
  before: Json[],
  after: Json[],
): Origins {
  return pairExactly(shape, before, after).origins;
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
  const { origins, removed, added } = pairExactly(shape, before, after);
  if (shape.jointKeys) return origins;
  const pairCount = removed.length * added.length;
  if (pairCount === 0 || pairCount > MAX_SIMILARITY_PAIRS) return origins;

  const candidates = removed.map(({ index, value }) => ({
    from: index,
    old: outline(shape, value),
  }));
  const pairs = [];
  for (const { index, value } of added) {
    const row = outline(shape, value);
    for (const { from, old } of candidates) {
      const score = similarity(shape, old, row);
      if (score > 0) pairs.push({ score, from, to: index });
    }
  }

  const taken = new Set<number>();
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) {
    if (taken.has(from) || origins[to] !== undefined) continue;
    origins[to] = from;
    taken.add(from);
  }
  return origins;
}

function pairExactly(shape: ListShape, before: Json[], after: Json[]) {
  const matching = pairEnds(before, after);
  const { origins } = matching;

  /** Pairs `olds` and `news` off in order. */
  function pair(olds: Row[], news: Row[]) {
    for (const [position, row] of news.entries()) {
      origins[row.index] = olds[position]?.index;
    }
  }

  function pairByContent(olds: Row[], news: Row[]) {
    const text = ({ value }: Row) => canonicalText(shape.row, value);
    const earlier = groupBy(olds, text);
    for (const [content, rows] of groupBy(news, text)) {
      pair(earlier.get(content) ?? [], rows);
    }
  }

  for (const key of shape.keys) {
    eachSharing(shape, key, matching, (olds, news, identity) => {
      // A key that two rows share says nothing about which is which.
      const unique = olds.length === 1 && news.length === 1;
      if (unique && identity !== undefined) pair(olds, news);
    });
  }
  // Identical rows share their keys, so no others need a canonical text.
  eachSharing(shape, shape.keys[0], matching, pairByContent);
  return matching;
}

/** Lets `visit` pair the single rows that agree on `key`, value by value. */
function eachSharing(
  shape: ListShape,
  key: string | undefined,
  matching: Matching,
  visit: (olds: Row[], news: Row[], identity: unknown) => void,
) {
  const { origins, removed, added } = matching;
  if (removed.length === 0 || added.length === 0) return;

  const identify = ({ value }: Row) => key && rowKey(shape, value, key);
  const earlier = groupBy(removed, identify);
  for (const [identity, news] of groupBy(added, identify)) {
    const olds = earlier.get(identity);
    if (olds) visit(olds, news, identity);
  }

  const taken = new Set(added.map((row) => origins[row.index]));
  matching.removed = removed.filter((row) => !taken.has(row.index));
  matching.added = added.filter((row) => origins[row.index] === undefined);
}

/** Most edits touch few rows, and leave both ends of the list as they were. */
function pairEnds(before: Json[], after: Json[]): Matching {
  const origins: Origins = after.map(() => undefined);
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  const rowsLeft = () => start < oldEnd && start < newEnd;

  while (rowsLeft() && equal(before[start], after[start])) {
    origins[start] = start;
    start++;
  }
  while (rowsLeft() && equal(before[oldEnd - 1], after[newEnd - 1])) {
    oldEnd--;
    newEnd--;
    origins[newEnd] = oldEnd;
  }

  const middle = (rows: Json[], end: number) =>
    rows.slice(start, end).map((value, i) => ({ index: start + i, value }));
  return {
    origins,
    removed: middle(before, oldEnd),
    added: middle(after, newEnd),
  };
}

/** Whether the rows that were kept are in another order than before. */
export function isReordered(origins: Origins): boolean {
  const kept = origins.filter((origin) => origin !== undefined);
  return kept.some((origin, index) => origin < (kept[index - 1] ?? -1));
}
