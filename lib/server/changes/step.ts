import { setTimeout as sleep } from "node:timers/promises";
import type { Slot } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Target } from "../resources/target";
import type { StepJournal } from "./journal";
import { matches, observe, observeUntil, shapeOf } from "./observe";
import { retryDelay } from "./retry";
import { changedMeanwhile, storedDifferently } from "./step-failure";

const LOCKED_OUT =
  "The provider accepted this, so it is in effect, but it could not be read back: Formwork is now denied access. Formwork cannot change this resource, or undo this step, until access is restored at the provider.";

/** Takes a step from wherever its journal says that it is to "done". */
export async function performStep(
  target: Target,
  step: Step,
  journal: StepJournal,
): Promise<void> {
  if (journal.state === "done") return;
  const resumed = journal.state === "written";
  if (!resumed) {
    await write(target, step, journal);
    await journal.record("written");
  }

  const seen = await readBack(target, step);
  if (!seen) return journal.record("done", LOCKED_OUT);
  const { found, ok } = seen;
  if (ok) return journal.record("done");
  // After a crash, others have had time to edit what was written.
  throw resumed
    ? changedMeanwhile()
    : storedDifferently(target.form.root, step, found);
}

/** Gives nothing if the step has locked Formwork out, as its plan foresaw. */
async function readBack(target: Target, step: Step) {
  try {
    return await observeUntil(target, step, step.to);
  } catch (error) {
    const denied = error instanceof ProviderError && error.reason === "denied";
    if (denied && step.mayLockOut) return undefined;
    throw error;
  }
}

async function write(target: Target, step: Step, journal: StepJournal) {
  for (let attempt = 1; ; attempt++) {
    const perhapsSent = journal.state === "running";
    if (perhapsSent) {
      const found = await observe(target, step);
      if (matches(target, step, found, step.to)) return;
      if (!isOnTheWay(target, step, found)) throw changedMeanwhile();
    } else if (!(await observeUntil(target, step, step.from)).ok) {
      throw changedMeanwhile();
    }

    await journal.record("running");
    try {
      return await target.driver.run(target.id, step);
    } catch (error) {
      // A refusal now says nothing about an earlier attempt.
      const refused = error instanceof ProviderError && !error.details.unclear;
      if (refused && !perhapsSent) await journal.record("pending");

      const delay = retryDelay(error, attempt);
      if (delay === undefined) throw error;
      await sleep(delay);
    }
  }
}

/** Whether none or some of the step was written, and nothing else. */
function isOnTheWay(target: Target, step: Step, found: Slot): boolean {
  if (matches(target, step, found, step.from)) return true;
  const versions = { base: step.from, mine: step.to, theirs: found };
  const merged = merge(shapeOf(target, step), versions, () => "theirs");
  return matches(target, step, merged, step.to);
}
