import { setTimeout as sleep } from "node:timers/promises";
import { log } from "../log";
import { Problem } from "../problem";
import { acquireLease, type Lease } from "./lease";
import { runPendingChange } from "./run";
import { PATIENCE } from "./submission";

/**
 * Does `work` while no change to a resource can run. If that starts a change,
 * it is run, and waited for until `wait` milliseconds from now.
 */
export async function takeTurn<T>(
  resourceId: string,
  wait = PATIENCE,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  const deadline = Date.now() + wait;
  const lease = await acquireLease(resourceId, PATIENCE);
  if (!lease) {
    const detail =
      "Another change to this resource is still running. Try again shortly.";
    throw new Problem("busy", detail, {}, { "Retry-After": "5" });
  }

  let result: T;
  try {
    await runPendingChange(resourceId, lease);
    result = await work(lease);
  } catch (error) {
    await lease.release();
    throw error;
  }

  // The run outlives the request. If it breaks off, it is resumed later.
  const run = runPendingChange(resourceId, lease)
    .finally(lease.release)
    .catch((err) =>
      log().error({ err, resource: resourceId }, "A change broke off"),
    );
  const timer = new AbortController();
  await Promise.race([
    run,
    sleep(Math.max(0, deadline - Date.now()), undefined, timer),
  ]);
  timer.abort();
  return result;
}
