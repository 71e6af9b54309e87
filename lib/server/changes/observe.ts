import { setTimeout as sleep } from "node:timers/promises";
import { filledIn } from "@/lib/patch/filled-in";
import type { Slot } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import { same, type Shape } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";
import type { Target } from "../resources/target";
import { existsOnItsOwn, shapeAt, valueIn } from "./place";

const POLL_INTERVAL = 250;
/** A value that was never there before is unlikely to be a stale read. */
const SURPRISE_PATIENCE = 1_000;

export function shapeOf({ form }: Target, step: Step): Shape {
  return shapeAt(form.root.shape, step);
}

export function matches(
  target: Target,
  step: Step,
  found: Slot,
  expected: Slot,
): boolean {
  const existenceDiffers =
    existsOnItsOwn(step) && (found === undefined) !== (expected === undefined);
  return !existenceDiffers && same(shapeOf(target, step), found, expected);
}

/** No spec shows whether such a step was written, but it is safe to repeat. */
export function changesOnlyText(target: Target, step: Step): boolean {
  return step.text !== undefined && matches(target, step, step.from, step.to);
}

/** What a step wrote, with whatever its provider is known to add. */
export function asStored(target: Target, step: Step, found: Slot): Slot {
  if (!target.driver.fillsIn) return step.to;
  const versions = { before: step.from, written: step.to, found };
  return filledIn(shapeOf(target, step), versions);
}

/** A step's edits made to `found`, or nothing if they conflict with it. */
export function redone(target: Target, step: Step, found: Slot) {
  let conflicts = false;
  const versions = { base: step.from, mine: step.to, theirs: found };
  const value = merge(shapeOf(target, step), versions, () => {
    conflicts = true;
    return "theirs";
  });
  return conflicts ? undefined : { value };
}

export function isWritten(target: Target, step: Step, found: Slot): boolean {
  const to = asStored(target, step, found);
  if (matches(target, step, found, to)) return true;
  // Others may write straight after a guarded write, and lose nothing by it.
  const merged = step.guarded && redone(target, { ...step, to }, found);
  return merged ? matches(target, step, found, merged.value) : false;
}

/** What the provider now holds in the place that a step writes to. */
export async function observe(target: Target, step: Step): Promise<Slot> {
  return valueIn(await target.read(step.part, step), step);
}

/** Reads until it finds one end of a step, for as long as reads may be stale. */
export async function observeUntil(
  target: Target,
  step: Step,
  end: "from" | "to",
) {
  const start = Date.now();
  for (;;) {
    const found = await observe(target, step);
    const unchanged = matches(target, step, found, step.from);
    const ok = end === "from" ? unchanged : isWritten(target, step, found);
    if (ok) return { found, ok };

    const patience = unchanged
      ? target.settleTime
      : Math.min(target.settleTime, SURPRISE_PATIENCE);
    if (Date.now() - start >= patience) return { found, ok };
    await sleep(POLL_INTERVAL);
  }
}
