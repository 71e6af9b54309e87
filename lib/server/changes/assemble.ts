import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import type { Step } from "@/lib/providers/provider";
import type { Field } from "@/lib/schema/field";
import { needsConfirmation, type Consequence } from "@/lib/schema/form";
import type { Issue } from "@/lib/schema/issue";
import { placeOf } from "@/lib/schema/place";
import { MAX_REPORTED } from "../problem";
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
}: Partial<Omit<Plan, "steps" | "consequences">> & {
  steps: Step[];
  consequences: Consequence[];
  fingerprint: string;
}): Plan {
  const has = (effect: Consequence["effect"], step?: Step) =>
    !step?.preparatory &&
    consequences.some(
      (item) =>
        item.effect === effect &&
        (step?.part === undefined || step.part === item.path[0]),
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
