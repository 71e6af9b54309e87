import type { Usage } from "@/lib/server/object-storage/usage";
import { describeTime, type Measure } from "./measures";
import { ceilingOf, stepPath } from "./plot";

/** They differ in more than colour. */
const STROKES = [
  { className: "stroke-accent" },
  { className: "stroke-muted", strokeDasharray: "3 3" },
];

export function Chart({
  title,
  measures,
  usage: { series, hours },
}: {
  title: string;
  /** One or two, of the same unit. */
  measures: [Measure] | [Measure, Measure];
  usage: Usage;
}) {
  const [first] = series;
  const last = series.at(-1);
  if (!first || !last) return null;

  const { base, describe } = measures[0].unit;
  const peakOf = ({ key }: Measure) =>
    Math.max(...series.map((point) => point[key]));
  const ceiling = ceilingOf(Math.max(...measures.map(peakOf)), base);
  const summary = measures.map(
    (measure) =>
      `${measure.label} went from ${describe(first[measure.key])} to ${describe(last[measure.key])}, and peaked at ${describe(peakOf(measure))}.`,
  );

  return (
    <figure className="card min-w-0 p-4">
      <figcaption className="flex flex-wrap items-center gap-x-4 text-sm">
        <span className="mr-auto font-medium">{title}</span>
        {measures.length > 1 &&
          measures.map(({ label }, index) => (
            <span key={label} className="flex items-center gap-1.5 text-muted">
              <svg aria-hidden className="h-2 w-4">
                <path d="M0 4H16" strokeWidth={2} {...STROKES[index]} />
              </svg>
              {label}
            </span>
          ))}
      </figcaption>
      <div
        role="img"
        aria-label={summary.join(" ")}
        className="mt-5 grid grid-cols-[auto_1fr] gap-2 text-xs text-muted tabular-nums"
      >
        <div className="-my-2 flex min-w-12 flex-col justify-between text-right">
          <span>{describe(ceiling)}</span>
          <span>{describe(ceiling / 2)}</span>
          <span>0</span>
        </div>
        <svg
          viewBox="0 0 100 100"
          preserveAspectRatio="none"
          className="h-32 w-full overflow-visible fill-none *:[vector-effect:non-scaling-stroke]"
        >
          <path d="M0 0H100M0 50H100M0 100H100" className="stroke-line" />
          {measures.map(({ key }, index) => (
            <path
              key={key}
              d={stepPath(series, (point) => point[key], ceiling)}
              strokeWidth={1.5}
              {...STROKES[index]}
            />
          ))}
        </svg>
        <div className="col-start-2 flex justify-between">
          <span>{describeTime(first.start, hours)}</span>
          <span>{describeTime(last.start, hours)}</span>
        </div>
      </div>
    </figure>
  );
}
