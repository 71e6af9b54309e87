/** What a running change takes in from its provider, beyond its plan. */
import { isObject, type Slot } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import type { Shape } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";
import { needsConfirmation } from "@/lib/schema/form";
import { isError } from "@/lib/schema/issue";
import { validateChange } from "@/lib/schema/validate-change";
import type { Target } from "../resources/target";
import { redone, shapeOf } from "./observe";
import { shapeAt, specWith, valueIn } from "./place";
import { changedMeanwhile } from "./step-failure";
import type { Work } from "./submission";

/** Replaces a step, and carries what it now ends with into all that follows. */
export function amended(
  root: Shape,
  work: Work,
  position: number,
  step: Step,
): Work {
  const base = specWith(step, work.steps[position]?.to);
  const theirs = specWith(step, step.to);
  const carried = (mine: Slot, place: Pick<Step, "part" | "row">) =>
    merge(
      shapeAt(root, place),
      { base: valueIn(base, place), mine, theirs: valueIn(theirs, place) },
      () => "mine",
    );

  const steps = work.steps.map((other, index) => {
    if (index <= position) return index === position ? step : other;
    const [from, to] = [carried(other.from, other), carried(other.to, other)];
    return { ...other, from, to };
  });
  const spec = work.spec && carried(work.spec, {});
  return { ...work, steps, spec: isObject(spec) ? spec : work.spec };
}

/**
 * A guarded step, merged with what someone else wrote first. Nobody reviews the
 * result, so it must be valid, and destroy or widen nothing that was not shown.
 */
export function mergedAgain(target: Target, step: Step, found: Slot): Step {
  const { form, context } = target;
  const merged = step.guarded ? redone(target, step, found)?.value : undefined;
  if (!isObject(step.from) || !isObject(found) || !isObject(merged)) {
    throw changedMeanwhile();
  }

  const risks = (before: Slot, after: Slot) =>
    form
      .consequences(specWith(step, before), specWith(step, after), context)
      .filter((item) => needsConfirmation(item) || item.effect === "widens")
      .map(({ message }) => message);
  const reviewed = risks(step.from, step.to);
  const issues = validateChange(
    form.root,
    specWith(step, found),
    specWith(step, merged),
    context,
  );
  if (
    issues.some(isError) ||
    risks(found, merged).some((risk) => !reviewed.includes(risk))
  ) {
    throw changedMeanwhile();
  }

  // An attempt with no clear outcome may have written some of the step already.
  const reverse = { base: step.to, mine: step.from, theirs: merged };
  const from = merge(shapeOf(target, step), reverse, () => "theirs");
  return { ...step, from, to: merged };
}
