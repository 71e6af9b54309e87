import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import { listed } from "@/lib/schema/messages";
import type { RunPlan, TaskView } from "@/lib/server/deployments/schemas";
import { layOut, type Point } from "./graph-layout";
import { TASK_STATES } from "./task-states";

const BOX_HEIGHT = 60;
const GAP = 32;
const NARROWEST_COLUMN = 100;
const WIDEST_COLUMN = 220;

const topOf = (row: number) => row * (BOX_HEIGHT + GAP);

/** Straight down through each row, and curved between them. */
function pathThrough(points: Point[]): string {
  return points
    .map(({ x, row }, index) => {
      const [top, previous] = [topOf(row), points[index - 1]];
      if (!previous) return `M ${x} ${top + BOX_HEIGHT}`;
      const bend = top - GAP / 2;
      return `V ${top - GAP} C ${previous.x} ${bend} ${x} ${bend - 8} ${x} ${top - 6}`;
    })
    .join(" ");
}

/**
 * Only the lines stretch with the screen. The boxes are a list laid over them,
 * so that their text keeps its size, and can be read aloud.
 */
export function DependencyGraph({
  components,
  stateOf,
}: {
  components: RunPlan["components"];
  stateOf?(component: string): TaskView["state"];
}) {
  const { rows, columns, places, edges } = layOut(components);
  const height = topOf(rows) - GAP;
  const titlesOf = (names: string[]) =>
    components.flatMap(({ name, title }) =>
      names.includes(name) ? title : [],
    );

  return (
    <div
      role="group"
      aria-label="Dependency graph"
      tabIndex={0}
      className="overflow-x-auto"
    >
      <div
        className="relative mx-auto"
        style={{
          height,
          minWidth: columns * NARROWEST_COLUMN,
          maxWidth: columns * WIDEST_COLUMN,
        }}
      >
        <svg
          aria-hidden
          viewBox={`0 0 1 ${height}`}
          preserveAspectRatio="none"
          className="absolute size-full fill-none stroke-muted"
        >
          {edges.map(({ from, to, points }) => (
            <path
              key={`${from} ${to}`}
              d={pathThrough(points)}
              vectorEffect="non-scaling-stroke"
            />
          ))}
        </svg>
        <ol>
          {components.map(({ name, title, version, requires }) => {
            const { x = 0, row = 0 } = places.get(name) ?? {};
            const needs = titlesOf(requires);
            return (
              <li
                key={name}
                title={`${title}, version ${version}`}
                className="absolute flex -translate-x-1/2 flex-col items-center justify-center gap-0.5 rounded-md border border-edge bg-canvas px-1 text-center text-xs"
                style={{
                  top: topOf(row),
                  left: `${x * 100}%`,
                  width: `calc(${100 / columns}% - 8px)`,
                  height: BOX_HEIGHT,
                }}
              >
                <span className="line-clamp-2 font-medium wrap-anywhere">
                  {title}
                </span>
                {stateOf && <State state={stateOf(name)} />}
                {needs.length > 0 && (
                  <>
                    <ChevronDown className="absolute -top-3 stroke-[1.5] text-muted" />
                    <span className="sr-only">Needs {listed(needs)}.</span>
                  </>
                )}
              </li>
            );
          })}
        </ol>
      </div>
    </div>
  );
}

function State({ state }: { state: TaskView["state"] }) {
  const { Icon, style, label } = TASK_STATES[state];
  return (
    <span className="flex max-w-full items-center gap-1 text-muted">
      <Icon className={clsx("size-3", style)} />
      <span className="truncate">{label}</span>
    </span>
  );
}
