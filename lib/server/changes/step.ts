import { setTimeout as sleep } from "node:timers/promises";
import { member, type Slot } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import { memberShape, same } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Target } from "../resources/target";
import type { StepJournal } from "./journal";
import { retrying } from "./retry";
import { changedMeanwhile, storedDifferently, toFailure } from "./step-failure";

const POLL_INTERVAL = 250;
/** A value that was never there before is unlikely to be a stale read. */
const SURPRISE_PATIENCE = 1_000;

function shapeOf({ form }: Target, { part }: Step) {
  const { shape } = form.root;
  return part === undefined ? shape : memberShape(shape, part);
}

function matches(target: Target, step: Step, found: Slot, expected: Slot) {
  // A resource with no settings is not a resource that is missing.
  const existenceDiffers =
    step.part === undefined &&
    (found === undefined) !== (expected === undefined);
  return !existenceDiffers && same(shapeOf(target, step), found, expected);
}

async function observe(target: Target, { part }: Step): Promise<Slot> {
  const live = await target.read();
  return part === undefined ? live : member(live, part);
}

/** Reads until it finds `expected`, for as long as reads may be stale. */
async function observeUntil(target: Target, step: Step, expected: Slot) {
  const start = Date.now();
  for (;;) {
    const found = await observe(target, step);
    const patience = matches(target, step, found, step.from)
      ? target.settleTime
      : Math.min(target.settleTime, SURPRISE_PATIENCE);
    const waited = Date.now() - start;
    if (matches(target, step, found, expected) || waited >= patience) {
      return found;
    }
    await sleep(POLL_INTERVAL);
  }
}

/** Writes at most once: after an unclear outcome, it reads before it retries. */
async function write(target: Target, step: Step, journal: StepJournal) {
  await retrying(async () => {
    if (journal.state === "running") {
      const found = await observe(target, step);
      if (!matches(target, step, found, step.from)) return;
    } else {
      const found = await observeUntil(target, step, step.from);
      if (!matches(target, step, found, step.from)) throw changedMeanwhile();
      await journal.record("running");
    }

    try {
      await target.driver.run(target.id, step);
    } catch (error) {
      const refused = error instanceof ProviderError && !error.details.unclear;
      if (refused) await journal.record("pending");
      throw error;
    }
  });
}

/** Takes a step from wherever its journal says that it is to "done". */
export async function performStep(
  target: Target,
  step: Step,
  journal: StepJournal,
): Promise<void> {
  if (journal.state === "done") return;
  if (journal.state !== "written") {
    await write(target, step, journal);
    await journal.record("written");
  }

  const found = await observeUntil(target, step, step.to);
  if (!matches(target, step, found, step.to)) {
    throw storedDifferently(target.form.root, step, found);
  }
  await journal.record("done");
}

/** Takes back what a step wrote, and journals exactly what stands. */
export async function undoStep(
  target: Target,
  step: Step,
  journal: StepJournal,
): Promise<void> {
  const { state } = journal;
  if (!["running", "written", "done"].includes(state)) return;
  const permanent = "This step cannot be undone.";
  if (state === "done" && step.irreversible) {
    return journal.record("stands", permanent);
  }

  try {
    const found = await observe(target, step);
    // An acknowledged write may only be slow to show, so it is still reverted.
    const mayShowLater =
      state !== "running" && step.part !== undefined && !step.irreversible;
    if (matches(target, step, found, step.from) && !mayShowLater) {
      return await journal.record("failed");
    }
    if (step.irreversible) return await journal.record("stands", permanent);

    const restored = await revert(target, step, found);
    const exact = matches(target, step, restored, step.from);
    const remark = "It still has edits that this change did not make.";
    await journal.record("undone", exact ? undefined : remark);
  } catch (error) {
    const remark = `It could not be undone: ${toFailure(error).message}`;
    await journal.record(state === "done" ? "stands" : "unknown", remark);
  }
}

async function revert(target: Target, step: Step, found: Slot): Promise<Slot> {
  // A merge, so that whatever others wrote since is kept.
  const versions = { base: step.to, mine: step.from, theirs: found };
  const to = merge(shapeOf(target, step), versions, () => "mine");
  const reverse = { ...step, from: found, to };
  await retrying(() => target.driver.run(target.id, reverse));

  const restored = await observeUntil(target, reverse, to);
  if (!matches(target, step, restored, to)) {
    throw storedDifferently(target.form.root, reverse, restored);
  }
  return restored;
}
