export interface GraphNode {
  name: string;
  requires: string[];
}

/** `x` is a share of the drawing's width, from 0 to 1. */
export interface Point {
  x: number;
  row: number;
}

export interface Layout {
  rows: number;
  /** How many boxes would fit side by side. */
  columns: number;
  places: Map<string, Point>;
  /** Each with a point on every row from one end to the other. */
  edges: { from: string; to: string; points: Point[] }[];
}

/** A box, or a lane that takes an edge past a row's boxes. */
interface Slot {
  point: Point;
  width: number;
  above: Point[];
}

const LANE_WIDTH = 0.2;

/** Lays out nodes, each given after those that it requires, in rows below them. */
export function layOut(nodes: GraphNode[]): Layout {
  const rows: Slot[][] = [];
  const places: Layout["places"] = new Map();
  const edges: Layout["edges"] = [];

  function addSlot(row: number, width: number, above: Point[]): Point {
    const point = { x: 0, row };
    (rows[row] ??= []).push({ point, width, above });
    return point;
  }

  for (const { name, requires } of withoutImplied(nodes)) {
    const sources = [...places].filter(([other]) => requires.includes(other));
    const row = Math.max(0, ...sources.map(([, point]) => point.row + 1));
    const above: Point[] = [];
    const place = addSlot(row, 1, above);
    places.set(name, place);

    for (const [from, start] of sources) {
      const points = [start];
      let last = start;
      while (last.row < row - 1) {
        last = addSlot(last.row + 1, LANE_WIDTH, [last]);
        points.push(last);
      }
      above.push(last);
      edges.push({ from, to: name, points: [...points, place] });
    }
  }

  const columns = Math.max(1, ...rows.map(widthOf));
  for (const slots of rows) spread(slots, columns);
  return { rows: rows.length, columns, places, edges };
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const widthOf = (slots: Slot[]) => sum(slots.map(({ width }) => width));

/** Ordering slots by what is above them keeps most edges from crossing. */
function spread(slots: Slot[], columns: number): void {
  const pull = ({ above }: Slot) =>
    sum(above.map(({ x }) => x)) / (above.length || 1);
  let left = (columns - widthOf(slots)) / 2;
  for (const { point, width } of slots.toSorted((a, b) => pull(a) - pull(b))) {
    point.x = (left + width / 2) / columns;
    left += width;
  }
}

/** An edge that a longer path implies would only be clutter. */
function withoutImplied(nodes: GraphNode[]): GraphNode[] {
  const ancestors = new Map<string, string[]>();
  return nodes.map(({ name, requires }) => {
    const implied = new Set(requires.flatMap((n) => ancestors.get(n) ?? []));
    ancestors.set(name, [...implied, ...requires]);
    return { name, requires: requires.filter((n) => !implied.has(n)) };
  });
}
