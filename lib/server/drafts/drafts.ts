import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Edit } from "@/lib/schema/edits";
import { validateDraftChange } from "@/lib/schema/validate-change";
import { db, transaction, type Queries } from "../db/database";
import { notFound, refuseErrors } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import type { Access } from "../workspaces/access";
import { advanceDraft, carryOver, type DraftPosition } from "./advance";
import {
  appendEdits,
  findOpenDraft,
  lockDrafts,
  readEdits,
  replay,
} from "./log";
import type { Draft, DraftUpdate } from "./schemas";

async function getDraftRow(
  queries: Queries,
  resource: ResourceRow,
  id: string,
) {
  const draft = await queries
    .selectFrom("drafts")
    .selectAll()
    .where("id", "=", id)
    .where("resourceId", "=", resource.id)
    .executeTakeFirst();
  if (!draft) throw notFound("draft", id);
  return draft;
}

async function savedEdits(draftId: string, after?: number) {
  const edits = await readEdits(db(), draftId, after);
  return edits.map(({ sequence, author, edit }) => ({
    sequence,
    author,
    edit,
  }));
}

export async function getDraft(resource: ResourceRow): Promise<Draft> {
  const open = findOpenDraft(db(), resource.id);
  const { id, baseRevision } = await open.executeTakeFirstOrThrow();
  const base = await specAt(db(), resource.id, baseRevision);
  return { id, closed: false, baseRevision, base, edits: await savedEdits(id) };
}

/** Edits that arrive after their draft was closed go on to the open one. */
export async function saveEdits(
  access: Access,
  name: string,
  { draft: id, after, edits }: { draft: string; after: number; edits: Edit[] },
): Promise<DraftUpdate> {
  const resource = await getResourceRow(access, name);
  const closed = await transaction(async (trx) => {
    if (edits.length > 0) await lockDrafts(trx, resource);
    const draft = await getDraftRow(trx, resource, id);
    await appendEdits(trx, id, access.user.id, edits);
    if (draft.closedAt && edits.length > 0) {
      await carryOver(trx, resource, draft, draft.sequence);
    }
    return draft.closedAt !== null;
  });
  return { id, closed, edits: await savedEdits(id, after) };
}

/** Without a position, all edits go. With one, those made since are kept. */
export async function discardDraft(
  access: Access,
  name: string,
  position?: DraftPosition,
): Promise<void> {
  const resource = await getResourceRow(access, name);
  await transaction((trx) => advanceDraft(trx, resource, position ?? "all"));
}

/** Validates a draft, and turns it into the smallest patch to its base. */
export async function draftPatch(
  access: Access,
  name: string,
  { id, through }: DraftPosition,
) {
  const resource = await getResourceRow(access, name);
  const draft = await getDraftRow(db(), resource, id);
  const { form, context, base, value, submitted } = await replay(
    db(),
    resource,
    draft,
    through,
  );
  refuseErrors(validateDraftChange(form.root, base, value, context));
  const patch = createMergePatch(base, submitted(value));
  return { patch, base: draft.baseRevision };
}
