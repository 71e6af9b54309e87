import { setTimeout as sleep } from "node:timers/promises";
import { db } from "../db/database";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { getChange } from "./changes";
import { PATIENCE, type Outcome, type Submission } from "./submission";

const POLL_INTERVAL = 100;

/** What became of an earlier request with the same Idempotency-Key. */
export async function earlierOutcome(
  access: Access,
  { idempotency, dryRun, wait = PATIENCE }: Submission,
): Promise<Outcome | undefined> {
  if (!idempotency || dryRun) return undefined;
  const earlier = await db()
    .selectFrom("changes")
    .select(["id", "resourceId", "requestHash"])
    .where("authorId", "=", access.user.id)
    .where("idempotencyKey", "=", idempotency.key)
    .executeTakeFirst();
  if (!earlier) return undefined;

  if (earlier.requestHash !== idempotency.requestHash) {
    const detail =
      "This Idempotency-Key was used for a different request. Use a new key.";
    throw new Problem("invalid", detail);
  }

  // A retry waits for the outcome just as the first request would have.
  const deadline = Date.now() + wait;
  for (;;) {
    const change = await getChange(access, earlier.id);
    if (change.state !== "running" || Date.now() >= deadline) {
      return { type: "submitted", resourceId: earlier.resourceId, change };
    }
    await sleep(POLL_INTERVAL);
  }
}
