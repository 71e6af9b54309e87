import { isOutage } from "../db/outage";
import { logFault } from "../log";
import { explained } from "./explain";
import type { Runner } from "./runner";

/** A task failed, and its log already says why. */
export class TaskFailure extends Error {}

export function reasonFor(error: unknown): string {
  // The run breaks off, and is resumed from its journal.
  if (isOutage(error)) throw error;
  if (error instanceof TaskFailure) return error.message;
  try {
    return explained(error).join(" ");
  } catch {
    return logFault(error, "A deployment failed");
  }
}

/** Does a task's work unless it is done, and journals a failure of its own. */
export async function attempt(
  runner: Runner,
  key: string,
  work: () => Promise<void>,
): Promise<void> {
  if (runner.task(key).state === "done") return;
  try {
    await work();
  } catch (error) {
    if (error instanceof TaskFailure) throw error;
    const reason = reasonFor(error);
    const { title, stood } = runner.task(key);
    const state = stood ? "stands" : "failed";
    await runner.record(key, { state, say: [reason] });
    throw new TaskFailure(`${title}: ${reason}`);
  }
}
