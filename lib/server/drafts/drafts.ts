import { createMergePatch } from "@/lib/patch/merge-patch";
import type { Edit } from "@/lib/schema/edits";
import { validateDraftChange } from "@/lib/schema/validate-change";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { notFound, refuseErrors } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import type { Access } from "../workspaces/access";
import { advanceDraft, carryOver, type DraftPosition } from "./advance";
import { addEdits, findOpenDraft, replay, savedEdits } from "./log";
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

export async function getDraft(resource: ResourceRow): Promise<Draft> {
  const open = findOpenDraft(db(), resource.id);
  const { id, baseRevision } = await open.executeTakeFirstOrThrow();
  const base = await specAt(db(), resource.id, baseRevision);
  return {
    id,
    closed: false,
    baseRevision,
    base,
    edits: await savedEdits(db(), id),
  };
}

/** Edits that arrive after their draft was closed go on to the open one. */
export async function saveEdits(
  access: Access,
  name: string,
  { draft: id, after, edits }: { draft: string; after: number; edits: Edit[] },
): Promise<DraftUpdate> {
  const resource = await getResourceRow(access, name);
  await inWorkspace(access.workspaceId, async (trx) => {
    const draft = await getDraftRow(trx, resource, id);
    await addEdits(trx, resource, draft, access.user.id, edits);
    if (draft.closedAt) await carryOver(trx, resource, draft, draft.sequence);
  });
  return editsAfter(resource, { draft: id, after });
}

export async function editsAfter(
  resource: ResourceRow,
  { draft: id, after }: { draft: string; after: number },
): Promise<DraftUpdate> {
  const { closedAt } = await getDraftRow(db(), resource, id);
  return {
    id,
    closed: closedAt !== null,
    edits: await savedEdits(db(), id, after),
  };
}

/** Everyone who made one of a draft's edits up to a position. */
export async function authorsOf(
  queries: Queries,
  resourceId: string,
  { id, through }: DraftPosition,
): Promise<string[]> {
  const authors = await queries
    .selectFrom("edits")
    .innerJoin("drafts", "drafts.id", "edits.draftId")
    .innerJoin("user", "user.id", "edits.authorId")
    .select("user.email")
    .distinct()
    .where("drafts.id", "=", id)
    .where("drafts.resourceId", "=", resourceId)
    .where("edits.sequence", "<=", through)
    .orderBy("user.email")
    .execute();
  return authors.map(({ email }) => email);
}

/** Without a position, all edits go. With one, those made since are kept. */
export async function discardDraft(
  access: Access,
  name: string,
  position?: DraftPosition,
): Promise<void> {
  const resource = await getResourceRow(access, name);
  await inWorkspace(access.workspaceId, async (trx) => {
    await advanceDraft(trx, resource, position ?? "all");
    await audit(trx, access, { action: "draft.discarded", subject: name });
  });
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
