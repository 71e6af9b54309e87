import { setTimeout as sleep } from "node:timers/promises";
import { member, type Slot } from "@/lib/patch/json";
import { memberShape, same, type Shape } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";
import type { Target } from "../resources/target";

const POLL_INTERVAL = 250;
/** A value that was never there before is unlikely to be a stale read. */
const SURPRISE_PATIENCE = 1_000;

export function shapeOf({ form }: Target, { part }: Step): Shape {
  const { shape } = form.root;
  return part === undefined ? shape : memberShape(shape, part);
}

export function matches(
  target: Target,
  step: Step,
  found: Slot,
  expected: Slot,
): boolean {
  // A resource with no settings is not a resource that is missing.
  const existenceDiffers =
    step.part === undefined &&
    (found === undefined) !== (expected === undefined);
  return !existenceDiffers && same(shapeOf(target, step), found, expected);
}

/** What the provider now holds in the place that a step writes to. */
export async function observe(target: Target, { part }: Step): Promise<Slot> {
  const live = await target.read();
  return part === undefined ? live : member(live, part);
}

/** Reads until it finds `expected`, for as long as reads may be stale. */
export async function observeUntil(target: Target, step: Step, expected: Slot) {
  const start = Date.now();
  for (;;) {
    const found = await observe(target, step);
    if (matches(target, step, found, expected)) return { found, ok: true };

    const patience = matches(target, step, found, step.from)
      ? target.settleTime
      : Math.min(target.settleTime, SURPRISE_PATIENCE);
    if (Date.now() - start >= patience) return { found, ok: false };
    await sleep(POLL_INTERVAL);
  }
}
