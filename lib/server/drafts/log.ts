import type { Slot } from "@/lib/patch/json";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { timestamp } from "../db/values";
import { publish } from "../events/publish";
import { editableFormOf } from "../forms/form-of";
import type { ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import type { SavedEdit } from "./schemas";

export type DraftRow = Tables["drafts"];

export type DraftOwner = Pick<
  ResourceRow,
  "id" | "workspaceId" | "name" | "kind" | "provider" | "remoteId"
>;

/** Keeps each statement within the databases' limits on parameters. */
const BATCH = 500;
/** Larger edits are only announced, and those who need them fetch them. */
const MAX_EVENT_SIZE = 32_000;

/** Every resource has exactly one open draft, which may have no edits. */
export function findOpenDraft(queries: Queries, resourceId: string) {
  return queries
    .selectFrom("drafts")
    .selectAll()
    .where("resourceId", "=", resourceId)
    .where("closedAt", "is", null);
}

async function readEdits(queries: Queries, draftId: string, after = 0) {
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

/** Appends edits to a draft, and passes them on to its other editors. */
export async function addEdits(
  trx: Queries,
  { workspaceId, name }: DraftOwner,
  { id }: DraftRow,
  authorId: string,
  edits: Edit[],
): Promise<void> {
  const after = await appendEdits(trx, id, authorId, edits);
  if (after === undefined) return;
  const added = await savedEdits(trx, id, after);
  const small = JSON.stringify(added).length <= MAX_EVENT_SIZE;
  await publish(trx, workspaceId, {
    type: "draft",
    id,
    closed: false,
    edits: small ? added : [],
  });
  // Lists mark the resources that have a draft.
  if (after === 0)
    await publish(trx, workspaceId, {
      type: "changed",
      resource: name,
      listsOnly: true,
    });
}

/** Edits as the API shows them. */
export async function savedEdits(
  queries: Queries,
  draftId: string,
  after?: number,
): Promise<SavedEdit[]> {
  const edits = await readEdits(queries, draftId, after);
  return edits.map(({ sequence, author, edit }) => ({
    sequence,
    author,
    edit,
  }));
}

/**
 * Skips edits that it already has, so that sending them again is safe. If any
 * are new, it returns the number of the edit that they follow.
 */
async function appendEdits(
  trx: Queries,
  draftId: string,
  authorId: string,
  edits: Edit[],
): Promise<number | undefined> {
  let after: number | undefined;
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
    after ??= sequence - fresh.length;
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
  return after;
}

/** A draft with its edits up to `through` applied, and the ones that follow. */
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
