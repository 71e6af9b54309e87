import type { Row } from "../rows";
import type { Splice } from "../text";

/**
 * A pair or a section, and where it goes. An old one's place is its index, and
 * a new one shares the place of the one that it follows.
 */
export interface Placed {
  place: number;
  row: Row;
}

export function kept(index: number, splices: Splice[]): Placed {
  return { place: index, row: { origin: index, splices } };
}

export function placed(texts: string[], place: number): Placed[] {
  return texts.map((text) => ({ place, row: { text } }));
}

export function inOrder(statements: Placed[]): Row[] {
  return statements.toSorted((a, b) => a.place - b.place).map(({ row }) => row);
}

export function lastPlace(statements: Placed[], atLeast: number): number {
  return statements.reduce((last, { place }) => Math.max(last, place), atLeast);
}
