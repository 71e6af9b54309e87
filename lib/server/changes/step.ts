import { setTimeout as sleep } from "node:timers/promises";
import { equal, type Slot } from "@/lib/patch/json";
import type { Step } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Target } from "../resources/target";
import { mergedAgain } from "./amend";
import type { StepJournal } from "./journal";
import {
  asStored,
  changesOnlyText,
  isWritten,
  matches,
  observe,
  observeUntil,
  redone,
} from "./observe";
import { retryDelay } from "./retry";
import { changedMeanwhile, storedDifferently } from "./step-failure";

const LOCKED_OUT =
  "The provider accepted this, so it is in effect, but it could not be read back: Formwork is now denied access. Formwork cannot change this resource, or undo this step, until access is restored at the provider.";

/** Stores a step in place of the planned one. */
type Amend = (step: Step) => Promise<void>;

/** Takes a step from wherever its journal says that it is to "done". */
export async function performStep(
  target: Target,
  planned: Step,
  journal: StepJournal,
  amend: Amend,
): Promise<void> {
  if (journal.state === "done") return;
  const resumed = journal.state === "written";
  const step = resumed ? planned : await write(target, planned, journal, amend);
  if (!resumed) await journal.record("written");

  const seen = await readBack(target, step);
  if (!seen) return journal.record("done", LOCKED_OUT);
  const { found, ok } = seen;
  const stored = { ...step, to: asStored(target, step, found) };
  if (!ok) {
    // After a crash, others have had time to edit what was written.
    throw resumed
      ? changedMeanwhile()
      : storedDifferently(target.form.root, stored, found);
  }
  if (!equal(stored.to, step.to)) await amend(stored);
  await journal.record("done");
}

/** Gives nothing if the step has locked Formwork out, as its plan foresaw. */
async function readBack(target: Target, step: Step) {
  try {
    return await observeUntil(target, step, "to");
  } catch (error) {
    const denied = error instanceof ProviderError && error.reason === "denied";
    if (denied && step.mayLockOut) return undefined;
    throw error;
  }
}

/** Returns the step as it was written, which may have been merged again. */
async function write(
  target: Target,
  step: Step,
  journal: StepJournal,
  amend: Amend,
): Promise<Step> {
  for (let attempt = 1; ; attempt++) {
    const perhapsSent = journal.state === "running";
    const found = perhapsSent
      ? await observe(target, step)
      : (await observeUntil(target, step, "from")).found;
    const mayBeDone = perhapsSent && !changesOnlyText(target, step);
    if (mayBeDone && isWritten(target, step, found)) return step;

    const asExpected =
      matches(target, step, found, step.from) ||
      (perhapsSent && isOnTheWay(target, step, found));
    if (!asExpected) {
      step = mergedAgain(target, step, found);
      await amend(step);
    }

    await journal.record("running");
    try {
      const from = step.guarded ? found : step.from;
      await target.driver.run(target.id, { ...step, from });
      return step;
    } catch (error) {
      // A refusal now says nothing about an earlier attempt.
      const details =
        error instanceof ProviderError ? error.details : undefined;
      const refused = details && !details.unclear && !details.partial;
      if (refused && !perhapsSent) await journal.record("pending");
      // Reads cannot show that it will not happen, and nothing can call it off.
      if (details?.partial && step.irreversible) {
        await journal.record("unknown");
        throw error;
      }

      const delay = retryDelay(error, attempt);
      if (delay === undefined) throw error;
      await sleep(delay);
    }
  }
}

/** Whether some of the step was written, and nothing else. */
function isOnTheWay(target: Target, step: Step, found: Slot): boolean {
  const to = asStored(target, step, found);
  const merged = redone(target, { ...step, to }, found);
  return merged !== undefined && matches(target, step, merged.value, to);
}
