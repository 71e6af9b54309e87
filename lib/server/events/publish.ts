import { db, transaction, type Queries } from "../db/database";
import { timestamp } from "../db/values";
import { hint } from "./hints";
import type { WorkspaceEvent } from "./schemas";

/** Long enough for any process to catch up after losing its connection. */
const RETENTION = 10 * 60_000;

/**
 * A transaction that has the workspace to itself, on any database: what it
 * reads stays true until it commits, and events commit in their order.
 */
export function inWorkspace<T>(
  workspaceId: string,
  work: (trx: Queries) => Promise<T>,
): Promise<T> {
  return transaction(async (trx) => {
    await advance(trx, workspaceId, 0);
    return work(trx);
  });
}

function advance(trx: Queries, workspaceId: string, by: number) {
  return trx
    .updateTable("workspaces")
    .set((eb) => ({ sequence: eb("sequence", "+", by) }))
    .where("id", "=", workspaceId)
    .returning("sequence")
    .executeTakeFirstOrThrow();
}

/** Members hear of it if, and only if, the transaction commits. */
export async function publish(
  trx: Queries,
  workspaceId: string,
  event: WorkspaceEvent,
): Promise<void> {
  const { sequence } = await advance(trx, workspaceId, 1);
  await trx
    .insertInto("events")
    .values({
      workspaceId,
      sequence,
      event: JSON.stringify(event),
      createdAt: timestamp(),
    })
    .execute();
  await hint(trx, workspaceId);
}

/** Ends a user's open streams, so that each is checked again as it reconnects. */
export async function endStreamsOf(trx: Queries, userId: string) {
  for (const workspaceId of await workspaceIdsOf(trx, userId)) {
    await publish(trx, workspaceId, { type: "access", userId });
  }
}

/** Sorted, so that transactions lock them in one order. */
export async function workspaceIdsOf(queries: Queries, userId: string) {
  const rows = await queries
    .selectFrom("members")
    .select("workspaceId")
    .where("userId", "=", userId)
    .orderBy("workspaceId")
    .execute();
  return rows.map(({ workspaceId }) => workspaceId);
}

export async function pruneEvents(): Promise<void> {
  await db()
    .deleteFrom("events")
    .where("createdAt", "<", timestamp(-RETENTION))
    .execute();
}
