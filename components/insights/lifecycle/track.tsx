import { clsx } from "clsx";
import { Sentence } from "@/components/ui/sentence";
import type { Axis, Mark, Track } from "@/forms/bucket/lifecycle/timeline";

const COLUMNS = "grid grid-cols-1 gap-x-3 sm:grid-cols-[5.5rem_minmax(0,1fr)]";

/** A bar fades as its objects move to colder storage. */
const STAGES = ["bg-accent", "bg-accent/60", "bg-accent/35"];

const MARKS = {
  move: "rounded-full border-2 border-accent bg-surface",
  end: "rounded-xs bg-ink",
  loss: "rotate-45 scale-90 rounded-xs bg-loss",
};

function lookOf({ type, forestalled }: Mark): string {
  return forestalled
    ? "rounded-full border border-dashed border-muted bg-surface"
    : MARKS[type];
}

const percent = (share: number) => `${(share * 100).toFixed(2)}%`;

export function Ticks({ axis }: { axis: Axis }) {
  return (
    <div aria-hidden className={clsx(COLUMNS, "border-b text-xs text-muted")}>
      <span>Days</span>
      <div className="relative h-5">
        {axis.ticks.map((day) => (
          <span
            key={day}
            className="absolute -translate-x-1/2 tabular-nums"
            style={{ left: percent(axis.position(day)) }}
          >
            {day}
          </span>
        ))}
      </div>
    </div>
  );
}

/** The words under the bar say all that the bar shows. */
export function TrackRow({
  track: { subject, marks, remark },
  axis,
  idle,
}: {
  track: Track;
  axis: Axis;
  idle: boolean;
}) {
  const happening = marks.filter((mark) => !mark.forestalled);
  const ends = happening.some(({ type }) => type !== "move");
  return (
    <div className={clsx(COLUMNS, "text-xs")}>
      <span className="font-medium">{subject}</span>
      <div>
        <div aria-hidden className={clsx(idle && "opacity-40 grayscale")}>
          <Bar {...{ marks, axis }} />
        </div>
        <ul className="mt-1 flex flex-wrap gap-x-4 gap-y-0.5 text-muted">
          {marks.map((mark, index) => (
            <li key={index} className="flex gap-1.5">
              <span className={clsx("mt-1 size-2 shrink-0", lookOf(mark))} />
              <span>
                <span className={clsx(mark.forestalled && "line-through")}>
                  <Sentence>{mark.text}</Sentence>
                </span>
                {mark.forestalled && " (never reached)"}
              </span>
            </li>
          ))}
          {!ends && <li>This rule then keeps them</li>}
          {remark && <li>{remark}</li>}
        </ul>
      </div>
    </div>
  );
}

function Bar({ marks, axis }: { marks: Mark[]; axis: Axis }) {
  const { position, ticks } = axis;
  const happening = marks.filter((mark) => !mark.forestalled);
  const last = happening.find(({ type }) => type !== "move");
  const end = last ? position(last.day) : 1;
  const starts = happening
    .filter(({ type }) => type === "move")
    .map(({ day }) => position(day))
    .filter((start) => start < end);

  return (
    <div className="relative h-4">
      <span className="absolute inset-x-0 top-1 h-2 rounded-full bg-sunken" />
      {ticks.map((day) => (
        <span
          key={day}
          className="absolute h-4 border-l border-edge"
          style={{ left: percent(position(day)) }}
        />
      ))}
      {[0, ...starts].map((start, stage) => (
        <span
          key={stage}
          className={clsx("absolute top-1 h-2", STAGES[stage] ?? STAGES.at(-1))}
          style={{
            left: percent(start),
            width: percent((starts[stage] ?? end) - start),
          }}
        />
      ))}
      {marks.map((mark, index) => (
        <span
          key={index}
          className={clsx(
            "absolute top-0.5 -ml-1.5 size-3 ring-2 ring-surface",
            lookOf(mark),
          )}
          style={{ left: percent(position(mark.day)) }}
        />
      ))}
    </div>
  );
}
