/** A resource's drafts, as edit logs. */
import type { Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { publish } from "../events/publish";
import { editableFormOf } from "../forms/form-of";
import type { ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import { replayLog, type EditLog } from "./edit-log";

export type DraftRow = Tables["drafts"];

export type DraftOwner = Pick<
  ResourceRow,
  "id" | "workspaceId" | "name" | "kind" | "provider" | "remoteId"
>;

export function logOf(id: string): EditLog {
  return { id, drafts: "drafts", edits: "edits" };
}

/** Every resource has exactly one open draft, which may have no edits. */
export function findOpenDraft(queries: Queries, resourceId: string) {
  return queries
    .selectFrom("drafts")
    .selectAll()
    .where("resourceId", "=", resourceId)
    .where("closedAt", "is", null);
}

/** Lists mark the resources that have a draft. */
export function announceDraft(trx: Queries, { workspaceId, name }: DraftOwner) {
  return publish(trx, workspaceId, {
    type: "changed",
    resource: name,
    listsOnly: true,
  });
}

export async function replay(
  queries: Queries,
  resource: DraftOwner,
  draft: DraftRow,
  through = draft.sequence,
) {
  const { form, context } = await editableFormOf(
    { ...resource, formId: draft.formId },
    queries,
  );
  const base = await specAt(queries, resource.id, draft.baseRevision);
  return replayLog(queries, logOf(draft.id), { form, context, base }, through);
}
