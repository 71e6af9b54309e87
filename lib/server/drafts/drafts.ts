import { createMergePatch } from "@/lib/patch/merge-patch";
import {
  describeChanges,
  type DescribedDifference,
} from "@/lib/schema/describe";
import type { Edit } from "@/lib/schema/edits";
import { validateDraftChange } from "@/lib/schema/validate-change";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { formOf } from "../forms/form-of";
import { notFound, Problem, refuseErrors } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import type { Access } from "../workspaces/access";
import { advanceDraft, carryOver, type DraftPosition } from "./advance";
import { addEdits, editorsOf, savedEdits } from "./edit-log";
import { announceDraft, findOpenDraft, logOf, replay } from "./log";
import { overlaps } from "./overlap";
import type { Draft, DraftUpdate } from "./schemas";
import { withoutSecrets } from "./secrets";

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

/** A position past the end would spend edits that nobody has made yet. */
export async function getDraftAt(
  resource: ResourceRow,
  { id, through }: DraftPosition,
) {
  const draft = await getDraftRow(db(), resource, id);
  if (through <= draft.sequence) return draft;
  const detail = `This draft has no edit ${through}. Its last is ${draft.sequence}.`;
  throw new Problem("not-found", detail);
}

export async function getDraft(resource: ResourceRow): Promise<Draft> {
  const open = findOpenDraft(db(), resource.id);
  const { id, baseRevision, formId } = await open.executeTakeFirstOrThrow();
  const base = await specAt(db(), resource.id, baseRevision);
  return {
    id,
    closed: false,
    baseRevision,
    form: formId,
    base,
    edits: await savedEdits(db(), logOf(id)),
  };
}

/** Edits that arrive after their draft was closed go on to the open one. */
export async function saveEdits(
  access: Access,
  name: string,
  { draft: id, after, edits }: { draft: string; after: number; edits: Edit[] },
): Promise<DraftUpdate> {
  const resource = await getResourceRow(access, name);
  const start = await getDraftRow(db(), resource, id);
  const { root } = await formOf({ ...resource, formId: start.formId });
  const replayed = () => replay(db(), resource, start);
  const safe = await withoutSecrets(resource, root, replayed, edits);
  await inWorkspace(access.workspaceId, async (trx) => {
    const draft = await getDraftRow(trx, resource, id);
    const first = await addEdits(
      trx,
      resource,
      logOf(id),
      access.user.id,
      safe,
    );
    if (first) await announceDraft(trx, resource);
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
    edits: await savedEdits(db(), logOf(id), after),
  };
}

/** Everyone who made one of a draft's edits up to a position. */
export async function authorsOf(
  queries: Queries,
  resourceId: string,
  { id, through }: DraftPosition,
): Promise<string[]> {
  const draft = await queries
    .selectFrom("drafts")
    .select("id")
    .where((eb) => eb.and({ id, resourceId }))
    .executeTakeFirst();
  return draft ? editorsOf(queries, logOf(id), through) : [];
}

/** The open draft's authors, if it makes any of these differences too. */
export async function authorsIfRepeated(
  resource: ResourceRow,
  differences: DescribedDifference[],
): Promise<string[]> {
  const draft = await findOpenDraft(db(), resource.id).executeTakeFirst();
  if (!draft?.sequence) return [];

  const { form, base, value, submitted } = await replay(db(), resource, draft);
  const drafted = describeChanges(form.root, base, submitted(value));
  if (!overlaps(drafted, differences)) return [];
  return authorsOf(db(), resource.id, {
    id: draft.id,
    through: draft.sequence,
  });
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
  position: DraftPosition,
) {
  const resource = await getResourceRow(access, name);
  const draft = await getDraftAt(resource, position);
  const { form, context, base, value, submitted } = await replay(
    db(),
    resource,
    draft,
    position.through,
  );
  refuseErrors(validateDraftChange(form.root, base, value, context));
  const patch = createMergePatch(base, submitted(value));
  return { patch, base: draft.baseRevision };
}
