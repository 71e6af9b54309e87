import { editableForm } from "@/forms/resource-form";
import type { Slot } from "@/lib/patch/json";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { timestamp } from "../db/values";
import type { ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";

export type DraftRow = Tables["drafts"];

export type DraftOwner = Pick<
  ResourceRow,
  "id" | "kind" | "provider" | "remoteId" | "revision"
>;

/** Keeps each statement within the databases' limits on parameters. */
const BATCH = 500;

/** Every resource has exactly one open draft, which may have no edits. */
export function findOpenDraft(queries: Queries, resourceId: string) {
  return queries
    .selectFrom("drafts")
    .selectAll()
    .where("resourceId", "=", resourceId)
    .where("closedAt", "is", null);
}

/**
 * Makes other writers of a resource's drafts wait for this transaction, and
 * returns the resource at the revision that it has now.
 */
export async function lockDrafts(
  trx: Queries,
  resource: DraftOwner,
): Promise<DraftOwner> {
  const { revision } = await trx
    .updateTable("resources")
    .set({ kind: resource.kind })
    .where("id", "=", resource.id)
    .returning("revision")
    .executeTakeFirstOrThrow();
  return { ...resource, revision };
}

export async function readEdits(queries: Queries, draftId: string, after = 0) {
  const rows = await queries
    .selectFrom("edits")
    .innerJoin("user", "user.id", "edits.authorId")
    .select(["sequence", "edit", "authorId", "user.email as author"])
    .where("draftId", "=", draftId)
    .where("sequence", ">", after)
    .orderBy("sequence")
    .execute();
  return rows.map((row) => {
    const edit: Edit = JSON.parse(row.edit);
    return { ...row, edit };
  });
}

/** Skips edits that it already has, so that sending them again is safe. */
export async function appendEdits(
  trx: Queries,
  draftId: string,
  authorId: string,
  edits: Edit[],
): Promise<void> {
  const unique = [...new Map(edits.map((edit) => [edit.id, edit])).values()];
  for (let start = 0; start < unique.length; start += BATCH) {
    const batch = unique.slice(start, start + BATCH);
    const known = await trx
      .selectFrom("edits")
      .select("id")
      .where("draftId", "=", draftId)
      .where(
        "id",
        "in",
        batch.map((edit) => edit.id),
      )
      .execute();
    const fresh = batch.filter(
      (edit) => !known.some(({ id }) => id === edit.id),
    );
    if (fresh.length === 0) continue;

    const { sequence } = await trx
      .updateTable("drafts")
      .set((eb) => ({ sequence: eb("sequence", "+", fresh.length) }))
      .where("id", "=", draftId)
      .returning("sequence")
      .executeTakeFirstOrThrow();
    const rows = fresh.map((edit, index) => ({
      draftId,
      authorId,
      id: edit.id,
      sequence: sequence - fresh.length + index + 1,
      edit: JSON.stringify(edit),
      createdAt: timestamp(),
    }));
    await trx.insertInto("edits").values(rows).execute();
  }
}

/** A draft with its edits up to `through` applied, and the ones that follow. */
export async function replay(
  queries: Queries,
  resource: DraftOwner,
  draft: DraftRow,
  through = draft.sequence,
) {
  const { form, context } = editableForm(resource);
  const base = await specAt(queries, resource.id, draft.baseRevision);
  const edits = await readEdits(queries, draft.id);
  const value = edits
    .slice(0, through)
    .reduce(
      (value, { edit }) => applyEdit(value, edit),
      toDraft(form.root, base, context),
    );
  const submitted = (value: Slot) => toDocument(form.root, value, context);
  return { form, context, base, value, later: edits.slice(through), submitted };
}
