import type { Slot } from "@/lib/patch/json";
import { merge, respell, type Side } from "@/lib/patch/merge";
import type { Shape } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";
import type { Target } from "../resources/target";
import type { StepJournal } from "./journal";
import {
  asStored,
  changesOnlyText,
  matches,
  observe,
  observeUntil,
  shapeOf,
} from "./observe";
import { createsResource, existsOnItsOwn } from "./place";
import { retrying } from "./retry";
import type { Failure } from "./schemas";
import { storedDifferently, toFailure } from "./step-failure";

const PERMANENT = "This step cannot be undone.";
const EDITED_SINCE =
  "What it wrote has been edited since, so that was left as it is.";
const OTHERS_KEPT = "It still has edits that this change did not make.";

/** Takes back what the steps wrote, and journals exactly what stands. */
export async function undoSteps(
  target: Target,
  steps: Step[],
  journal: (position: number) => StepJournal,
  failure: Failure,
): Promise<void> {
  for (const [position, step] of [...steps.entries()].reverse()) {
    await undoStep(target, step, journal(position), failure);
  }

  // What was set on a new resource has gone with it.
  if (steps[0] && createsResource(steps[0]) && journal(0).state === "undone") {
    for (const entry of steps.map((_, position) => journal(position))) {
      if (mayStand(entry)) await entry.record("undone");
    }
  }
}

export function mayStand({ state }: StepJournal): boolean {
  return state === "stands" || state === "unknown";
}

async function undoStep(
  target: Target,
  step: Step,
  journal: StepJournal,
  failure: Failure,
): Promise<void> {
  const { state } = journal;
  if (!["running", "written", "done"].includes(state)) return;
  if (state === "done" && step.irreversible) {
    return journal.record("stands", PERMANENT);
  }

  try {
    const found = await observe(target, step);
    // An acknowledged write may only be slow to show, so it is still reverted.
    const mayShowLater =
      state !== "running" && !existsOnItsOwn(step) && !step.irreversible;
    const mayBeHidden = mayShowLater || changesOnlyText(target, step);
    if (matches(target, step, found, step.from) && !mayBeHidden) {
      return await journal.record(state === "done" ? "undone" : "failed");
    }
    if (step.irreversible) return await journal.record("stands", PERMANENT);

    // Only a difference seen straight after the write is the provider's doing.
    const garbled = state === "written" && failure.code !== "conflict";
    // A new resource that others have edited since a crash may hold their data.
    const { to, kept } =
      createsResource(step) && (state === "done" || garbled)
        ? { to: undefined, kept: false }
        : withoutStep(target, step, found, garbled ? "mine" : "theirs");
    if (!kept || !matches(target, step, found, to)) {
      // Proves that this process still holds the lease.
      await journal.record(state);
      const text = step.text && { from: step.text.to, to: step.text.from };
      await revert(target, { ...step, from: found, to, text });
    }

    if (kept) {
      const outcome = state === "running" ? "unknown" : "stands";
      return await journal.record(outcome, EDITED_SINCE);
    }
    const exact = matches(target, step, to, step.from);
    await journal.record("undone", exact ? undefined : OTHERS_KEPT);
  } catch (error) {
    const remark = `It could not be undone: ${toFailure(error).message}`;
    await journal.record(state === "done" ? "stands" : "unknown", remark);
  }
}

/**
 * `found` with a step's edits taken out and everything else kept. Where one of
 * them was edited again, `winner` decides, and `kept` says that it stayed.
 */
function withoutStep(target: Target, step: Step, found: Slot, winner: Side) {
  const shape = shapeOf(target, step);
  const base = respell(shape, asStored(target, step, found), step.from);
  const theirs = respell(shape, found, base);
  let kept = false;
  const to = merge(wholeRows(shape), { base, mine: step.from, theirs }, () => {
    kept = winner === "theirs";
    return winner;
  });
  return { to, kept };
}

/** An undo is not reviewed, so it must not blend a rule that nobody wrote. */
export function wholeRows(shape: Shape): Shape {
  if (shape.type === "list") {
    return { ...shape, row: { type: "value", normalize: shape.row.normalize } };
  }
  if (shape.type !== "object") return shape;
  const members = Object.entries(shape.members).map(([key, member]) => [
    key,
    wholeRows(member),
  ]);
  return { ...shape, members: Object.fromEntries(members) };
}

async function revert(target: Target, reverse: Step): Promise<void> {
  await retrying(() => target.driver.run(target.id, reverse));
  const { found, ok } = await observeUntil(target, reverse, "to");
  if (!ok) throw storedDifferently(target.form.root, reverse, found);
}
