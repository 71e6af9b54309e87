import type { Splice } from "./text";

/** An entry of a rewritten collection: an old one with its edits, or new text. */
export type Row =
  { origin: number; splices: Splice[] } | { origin?: undefined; text: string };

/** The rows' own splices, if no row was added, removed or moved. */
export function editsInPlace(rows: Row[], count: number): Splice[] | undefined {
  const inPlace =
    rows.length === count && rows.every(({ origin }, i) => origin === i);
  if (!inPlace) return undefined;
  return rows.flatMap((row) => (row.origin === undefined ? [] : row.splices));
}

/**
 * The origins of the rows that count as not moved: the longest run that is
 * still in order. Comments that belong to no row keep their place among these.
 */
export function unmoved(rows: { origin?: number }[]): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const { origin } of rows) {
    if (origin === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((ends[middle] ?? 0) < origin) low = middle + 1;
      else high = middle;
    }
    ends[low] = origin;
    previous.set(origin, ends[low - 1]);
  }

  const run = new Set<number>();
  for (let at = ends.at(-1); at !== undefined; at = previous.get(at)) {
    run.add(at);
  }
  return run;
}

export function newTexts(rows: Row[]): string[] {
  return rows.flatMap((row) => (row.origin === undefined ? row.text : []));
}
