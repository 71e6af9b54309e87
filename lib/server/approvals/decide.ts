import { getChange } from "../changes/changes";
import type { Change } from "../changes/schemas";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { mayEdit, requireEdit } from "../members/rights";
import { notFound, Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { insertComment } from "./comments";
import { awaitingChanges, closeChange } from "./withdraw";

export async function getAwaiting(
  queries: Queries,
  { workspaceId }: Access,
  id: string,
) {
  const change = await awaitingChanges(queries, workspaceId)
    .where("changes.id", "=", id)
    .executeTakeFirst();
  if (change) return change;

  const { state } = await queries
    .selectFrom("changes")
    .select("state")
    .where("id", "=", id)
    .where("workspaceId", "=", workspaceId)
    .executeTakeFirstOrThrow(() => notFound("change", id));
  throw new Problem(
    "conflict",
    `This change no longer awaits approval: it is ${state}.`,
  );
}

export async function rejectChange(
  access: Access,
  id: string,
  reason?: string,
): Promise<Change> {
  const { resourceId } = await getAwaiting(db(), access, id);
  requireEdit(access, await resourceById(resourceId));
  await inWorkspace(access.workspaceId, async (trx) => {
    const change = await getAwaiting(trx, access, id);
    await insertComment(trx, access, id, {
      text: reason ? `Rejected: ${reason}` : "Rejected.",
    });
    await closeChange(trx, access, change, { state: "rejected" });
  });
  return getChange(access, id);
}

export async function withdrawChange(
  access: Access,
  id: string,
): Promise<Change> {
  await inWorkspace(access.workspaceId, async (trx) => {
    const change = await getAwaiting(trx, access, id);
    if (change.authorId !== access.user.id) {
      throw new Problem(
        "forbidden",
        "Only whoever requested a change can withdraw it. Reject it instead.",
      );
    }
    await closeChange(trx, access, change, { state: "withdrawn" });
  });
  return getChange(access, id);
}

/** Whether the user's rights let them approve or reject a change that awaits it. */
export async function mayDecide(access: Access, id: string): Promise<boolean> {
  const change = await awaitingChanges(db(), access.workspaceId)
    .where("changes.id", "=", id)
    .executeTakeFirst();
  return (
    change !== undefined &&
    mayEdit(access, await resourceById(change.resourceId))
  );
}
