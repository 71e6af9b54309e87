import type { JsonObject } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import type { Step } from "@/lib/providers/provider";
import type { Field } from "@/lib/schema/field";
import { needsConfirmation, type Consequence } from "@/lib/schema/form";
import type { Issue } from "@/lib/schema/issue";
import { placeOf } from "@/lib/schema/place";
import { MAX_REPORTED } from "../problem";
import { pathIn } from "./place";
import type { Plan } from "./schemas";

/** A plan as it is shown: each step marked with what it destroys or widens. */
export function assemble({
  steps,
  consequences,
  fingerprint,
  patch = {},
  differences = [],
  outside = [],
  warnings = [],
  measurable = false,
  specs = [],
}: Partial<Omit<Plan, "steps" | "consequences">> & {
  steps: Step[];
  consequences: Consequence[];
  fingerprint: string;
  /** Before and after. The consequences' paths count the rows of these. */
  specs?: JsonObject[];
}): Plan {
  const rows = steps.map((step) => rowOf(step, specs));
  const written = new Set(
    rows.filter((_, i) => steps[i]?.to !== undefined).map(String),
  );
  const has = (effect: Consequence["effect"], step: Step, row?: Path) => {
    // A removed row's index may now be that of a row that is written.
    const taken = step.to === undefined && written.has(String(row));
    const index = effect === "widens" && taken ? undefined : row?.[1];
    return (
      !step.preparatory &&
      consequences.some(
        (item) => item.effect === effect && isCausedBy(step, item, index),
      )
    );
  };
  return {
    steps: steps.map((step, position) => ({
      title: step.title,
      destroys: has("destroys", step, rows[position]),
      widens: has("widens", step, rows[position]),
      irreversible: step.irreversible ?? false,
    })),
    differences,
    outside,
    consequences: consequences.map(({ effect, path, message }) => ({
      effect,
      pointer: toPointer(path),
      message,
    })),
    warnings: warnings.slice(0, MAX_REPORTED),
    destructive: consequences.some(needsConfirmation),
    measurable,
    patch,
    authors: [],
    approvalsNeeded: 0,
    fingerprint,
  };
}

function rowOf(step: Step, [before, after]: JsonObject[]): Path | undefined {
  return step.row && pathIn(step.to === undefined ? before : after, step);
}

function isCausedBy(
  step: Step,
  { effect, path: [part, index] }: Consequence,
  ownIndex: Path[number] | undefined,
): boolean {
  if (step.part === undefined) return true;
  if (step.part !== part) return false;
  if (!step.row) return true;

  const removes = step.to === undefined;
  const overwrites = step.irreversible && step.from !== undefined;
  if (effect === "destroys" && !removes && !overwrites) return false;
  if (index === undefined) return effect === "destroys" || !removes;
  return ownIndex === index;
}

export function toWarnings(
  root: Field,
  spec: JsonObject,
  issues: Issue[],
): Plan["warnings"] {
  return issues.slice(0, MAX_REPORTED).map(({ path, message }) => ({
    pointer: toPointer(path),
    message,
    place: placeOf(root, spec, path),
  }));
}
