import { groupBy } from "@/lib/patch/group-by";
import type { Json } from "@/lib/patch/json";

/** Rows for which this gives the same text are one row. */
export type Identity = (row: Json) => string | undefined;

/**
 * For each given row, the index of the current row that it stands for. The
 * strongest identity goes first, and no row is matched twice.
 */
export function pairRows(
  current: Json[],
  given: Json[],
  identities: (Identity | { current: Identity; given: Identity })[],
): (number | undefined)[] {
  const origins: (number | undefined)[] = given.map(() => undefined);
  for (const identity of identities) {
    const identify =
      typeof identity === "function"
        ? { current: identity, given: identity }
        : identity;
    const taken = new Set(origins);
    const free = groupBy(
      [...current.entries()].filter(([index]) => !taken.has(index)),
      ([, row]) => identify.current(row),
    );
    for (const [index, row] of given.entries()) {
      const key = origins[index] === undefined && identify.given(row);
      if (key) origins[index] = free.get(key)?.shift()?.[0];
    }
  }
  return origins;
}

/** Paired rows are updated where they stand, and the others go at the end. */
export function addRows(
  current: Json[],
  given: Json[],
  origins: (number | undefined)[],
): Json[] {
  const rows = [...current];
  for (const [index, row] of given.entries()) {
    rows[origins[index] ?? rows.length] = row;
  }
  return rows;
}
