import { toPointer } from "@/lib/patch/path";
import type { Step } from "@/lib/providers/provider";
import { needsConfirmation, type Consequence } from "@/lib/schema/form";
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
    warnings: warnings
      .slice(0, MAX_REPORTED)
      .map(({ pointer, message }) => ({ pointer, message })),
    destructive: consequences.some(needsConfirmation),
    measurable,
    patch,
    authors: [],
    approvalsNeeded: 0,
    fingerprint,
  };
}
