import { audit } from "../audit/record";
import type { Failure } from "../changes/schemas";
import type { Queries } from "../db/database";
import { timestamp } from "../db/values";

export function awaitingChanges(queries: Queries, workspaceId: string) {
  return queries
    .selectFrom("changes")
    .innerJoin("resources", "resources.id", "changes.resourceId")
    .select([
      "changes.id",
      "resourceId",
      "action",
      "authorId",
      "request",
      "plan",
      "resources.name",
    ])
    .where("changes.workspaceId", "=", workspaceId)
    .where("state", "=", "awaiting-approval");
}

export type AwaitingChange = Awaited<
  ReturnType<ReturnType<typeof awaitingChanges>["execute"]>
>[number];

interface Ending {
  state: "rejected" | "withdrawn" | "failed";
  failure?: Failure;
}

/** Ends a change that never ran. */
export async function closeChange(
  trx: Queries,
  actor: { workspaceId: string; user?: { id: string } },
  { id, resourceId, action, name }: AwaitingChange,
  { state, failure }: Ending,
): Promise<void> {
  await trx
    .updateTable("changes")
    .set({
      state,
      failure: failure && JSON.stringify(failure),
      request: null,
      finishedAt: timestamp(),
    })
    .where("id", "=", id)
    .execute();
  if (action === "create") {
    // Its name was held for it.
    await trx
      .updateTable("resources")
      .set({ removedAt: timestamp() })
      .where("id", "=", resourceId)
      .execute();
  }
  const details = { change: id, type: action, message: failure?.message };
  await audit(trx, actor, {
    action: `change.${state}`,
    subject: name,
    details,
  });
}

export async function withdrawAll(
  trx: Queries,
  workspaceId: string,
  changes: AwaitingChange[],
) {
  for (const change of changes) {
    await closeChange(trx, { workspaceId }, change, { state: "withdrawn" });
  }
}

/** What someone asked for goes with them. */
export async function withdrawChangesOf(
  trx: Queries,
  workspaceId: string,
  userId: string,
) {
  const theirs = awaitingChanges(trx, workspaceId).where(
    "authorId",
    "=",
    userId,
  );
  await withdrawAll(trx, workspaceId, await theirs.execute());
}

export async function withdrawChangesTo(
  trx: Queries,
  workspaceId: string,
  resourceId: string,
) {
  const waiting = awaitingChanges(trx, workspaceId).where(
    "resourceId",
    "=",
    resourceId,
  );
  await withdrawAll(trx, workspaceId, await waiting.execute());
}
