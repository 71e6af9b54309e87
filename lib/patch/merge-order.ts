import type { Json } from "./json";
import type { Side, Versions } from "./merge";
import { isReordered, matchExactly, matchRows } from "./rows";
import type { ListShape } from "./shape";

/** One row in all three versions. `index` is its place in mine, else theirs. */
type AlignedRow = Versions & { index: number };

/** Both sides' lists. A row that both have is the same object in each. */
type Alignment = Record<Side, { rows: AlignedRow[]; reordered: boolean }>;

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
    base: baseRow(myOrigins[index]),
    mine: row,
    theirs: undefined,
  }));
  const byOrigin = new Map(myRows.map((row) => [myOrigins[row.index], row]));

  // Rows that both sides added are one row if they have one identity.
  const myAdded = myRows.filter((row) => row.base === undefined);
  const twins = matchExactly(
    shape,
    myAdded.map((row) => row.mine ?? null),
    theirs.filter((_, index) => theirOrigins[index] === undefined),
  );

  const theirRows = theirs.map<AlignedRow>((row, index) => {
    const origin = theirOrigins[index];
    const counterpart =
      origin === undefined
        ? myAdded[twins.shift() ?? -1]
        : byOrigin.get(origin);
    return Object.assign(
      counterpart ?? { index, base: baseRow(origin), mine: undefined },
      { theirs: row },
    );
  });

  return {
    mine: { rows: myRows, reordered: isReordered(myOrigins) },
    theirs: { rows: theirRows, reordered: isReordered(theirOrigins) },
  };
}

/** Takes one side's order, and fits the other side's rows in between. */
export function orderRows(
  shape: ListShape,
  alignment: Alignment,
  settleOrder: () => Side,
): AlignedRow[] {
  const leader = leadingSide(shape, alignment, settleOrder);
  const leading = alignment[leader].rows;
  const following = alignment[leader === "mine" ? "theirs" : "mine"].rows;

  const placed = new Set(leading);
  const ahead = new Map<AlignedRow, AlignedRow[]>();
  let waiting: AlignedRow[] = [];
  for (const row of following) {
    if (placed.has(row)) {
      ahead.set(row, waiting);
      waiting = [];
    } else {
      waiting.push(row);
    }
  }
  return [
    ...leading.flatMap((row) => [...(ahead.get(row) ?? []), row]),
    ...waiting,
  ];
}

function leadingSide(
  shape: ListShape,
  { mine, theirs }: Alignment,
  settleOrder: () => Side,
): Side {
  if (!shape.ordered) return "mine";
  if (!mine.reordered) return "theirs";
  if (!theirs.reordered) return "mine";

  const inAll = (row: AlignedRow) =>
    [row.base, row.mine, row.theirs].every((slot) => slot !== undefined);
  const theirOrder = theirs.rows.filter(inAll);
  const agree = mine.rows
    .filter(inAll)
    .every((row, i) => row === theirOrder[i]);
  return agree ? "mine" : settleOrder();
}
