interface Interval {
  start: string;
  end: string;
}

/** The lowest round number that `value` fits under, in steps of `base`. */
export function ceilingOf(value: number, base: 1000 | 1024): number {
  let unit = 1;
  while (value > unit * base) unit *= base;
  const steps = [2, 4, 6, 10, 20, 40, 60, 100, 200, 400, 600, base];
  return unit * (steps.find((step) => step * unit >= value) ?? base);
}

/**
 * An SVG path in a box of 100 by 100. A value holds for its whole interval,
 * and the line breaks where the provider has no figures.
 */
export function stepPath<Point extends Interval>(
  points: Point[],
  valueOf: (point: Point) => number,
  ceiling: number,
): string {
  const from = Date.parse(points[0]?.start ?? "");
  const span = Date.parse(points.at(-1)?.end ?? "") - from || 1;
  const round = (share: number) => Math.round(share * 10_000) / 100;
  const x = (time: string) => round((Date.parse(time) - from) / span);

  return points
    .map((point, index) => {
      const y = round(1 - valueOf(point) / ceiling);
      const previous = points[index - 1];
      const joined = previous && x(previous.end) >= x(point.start);
      return `${joined ? `V${y}` : `M${x(point.start)} ${y}`}H${x(point.end)}`;
    })
    .join("");
}
