import type { Json } from "./json";
import type { Side, Versions } from "./merge";
import { isReordered, matchExactly, matchRows } from "./rows";
import type { ListShape } from "./shape";

/** One row in all three versions. */
interface AlignedRow extends Versions {
  /** Its place in mine. Rows that only they have are numbered after those. */
  index: number;
  /** Its place in the base. */
  origin: number | undefined;
}

/** Both sides' lists. A row that both have is the same object in each. */
type Alignment = Record<Side, AlignedRow[]>;

export function alignRows(
  shape: ListShape,
  { base, mine, theirs }: Versions<Json[]>,
): Alignment {
  const myOrigins = matchRows(shape, base, mine);
  const theirOrigins = matchRows(shape, base, theirs);
  const baseRow = (origin?: number) =>
    origin === undefined ? undefined : base[origin];

  const myRows = mine.map<AlignedRow>((row, index) => ({
    index,
    origin: myOrigins[index],
    base: baseRow(myOrigins[index]),
    mine: row,
    theirs: undefined,
  }));
  const byOrigin = new Map(myRows.map((row) => [row.origin, row]));

  // Rows that both sides added are one row if they have one identity.
  const myAdded = myRows.filter((row) => row.base === undefined);
  const twins = matchExactly(
    shape,
    myAdded.map((row) => row.mine ?? null),
    theirs.filter((_, index) => theirOrigins[index] === undefined),
  ).values();

  const theirRows = theirs.map<AlignedRow>((row, index) => {
    const origin = theirOrigins[index];
    const counterpart =
      origin === undefined
        ? myAdded[twins.next().value ?? -1]
        : byOrigin.get(origin);
    if (counterpart) return Object.assign(counterpart, { theirs: row });
    return {
      index: mine.length + index,
      origin,
      base: baseRow(origin),
      mine: undefined,
      theirs: row,
    };
  });

  return { mine: myRows, theirs: theirRows };
}

/** Takes one side's order, and fits the other side's rows in between. */
export function orderRows(
  shape: ListShape,
  alignment: Alignment,
  settleOrder: () => Side,
): AlignedRow[] {
  const leader = leadingSide(shape, alignment, settleOrder);
  const leading = alignment[leader];
  const following = alignment[leader === "mine" ? "theirs" : "mine"];

  const placed = new Set(leading);
  const ahead = new Map<AlignedRow, AlignedRow[]>();
  let waiting: AlignedRow[] = [];
  for (const row of following) {
    if (!placed.has(row)) {
      waiting.push(row);
    } else if (waiting.length > 0) {
      ahead.set(row, waiting);
      waiting = [];
    }
  }

  const rows: AlignedRow[] = [];
  for (const row of leading) {
    for (const newcomer of ahead.get(row) ?? []) rows.push(newcomer);
    rows.push(row);
  }
  return rows.concat(waiting);
}

function leadingSide(
  shape: ListShape,
  { mine, theirs }: Alignment,
  settleOrder: () => Side,
): Side {
  if (!shape.ordered) return "mine";

  // Moving past a row that the other side removed changes nothing.
  const inBoth = (row: AlignedRow) =>
    row.mine !== undefined && row.theirs !== undefined;
  const myOrder = mine.filter(inBoth);
  const theirOrder = theirs.filter(inBoth);
  const iMoved = isReordered(myOrder.map((row) => row.origin));
  const theyMoved = isReordered(theirOrder.map((row) => row.origin));
  if (iMoved !== theyMoved) return iMoved ? "mine" : "theirs";

  // With no move at all, both may still have added one row in two places.
  const agree = myOrder.every((row, index) => row === theirOrder[index]);
  return agree ? "theirs" : settleOrder();
}
