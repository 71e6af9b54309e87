import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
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
  const has = (effect: Consequence["effect"], step: Step) =>
    !step.preparatory &&
    consequences.some(
      (item) => item.effect === effect && isCausedBy(step, item, specs),
    );
  return {
    steps: steps.map((step) => ({
      title: step.title,
      destroys: has("destroys", step),
      widens: has("widens", step),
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

function isCausedBy(
  step: Step,
  { effect, path: [part, index] }: Consequence,
  [before, after]: JsonObject[],
): boolean {
  if (step.part === undefined) return true;
  if (step.part !== part) return false;
  if (!step.row) return true;

  const removes = step.to === undefined;
  const overwrites = step.irreversible && step.from !== undefined;
  if (effect === "destroys" && !removes && !overwrites) return false;
  if (index === undefined) return effect === "destroys" || !removes;
  return pathIn(removes ? before : after, step)?.[1] === index;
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
