/** The ordered edits of a draft, whether it is a resource's or a wizard's. */
import type { JsonObject, Slot } from "@/lib/patch/json";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { Context } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import type { Queries } from "../db/database";
import { timestamp } from "../db/values";
import { publish } from "../events/publish";
import type { SavedEdit } from "./schemas";

/** One draft, and the pair of tables that holds it. */
export interface EditLog {
  id: string;
  drafts: "drafts" | "wizardDrafts";
  edits: "edits" | "wizardEdits";
}

/** The resource or deployment whose draft it is, and whose secrets it refers to. */
export interface LogOwner {
  id: string;
  workspaceId: string;
}

/** Keeps each statement within the databases' limits on parameters. */
const BATCH = 500;
/** Larger edits are only announced, and those who need them fetch them. */
const MAX_EVENT_SIZE = 32_000;

function editsOf(queries: Queries, { id, edits }: EditLog) {
  return queries
    .selectFrom(queries.dynamic.table(edits).as("edits"))
    .innerJoin("user", "user.id", "edits.authorId")
    .where("edits.draftId", "=", id);
}

async function readEdits(queries: Queries, log: EditLog, after = 0) {
  const rows = await editsOf(queries, log)
    .select(["sequence", "edit", "authorId", "user.email as author"])
    .where("sequence", ">", after)
    .orderBy("sequence")
    .execute();
  return rows.map((row) => {
    const edit: Edit = JSON.parse(row.edit);
    return { ...row, edit };
  });
}

/** Edits as the API shows them. */
export async function savedEdits(
  queries: Queries,
  log: EditLog,
  after?: number,
): Promise<SavedEdit[]> {
  const edits = await readEdits(queries, log, after);
  return edits.map(({ sequence, author, edit }) => ({
    sequence,
    author,
    edit,
  }));
}

/** Everyone who made one of the edits up to `through`. */
export async function editorsOf(
  queries: Queries,
  log: EditLog,
  through: number,
): Promise<string[]> {
  const authors = await editsOf(queries, log)
    .select("user.email")
    .distinct()
    .where("sequence", "<=", through)
    .orderBy("user.email")
    .execute();
  return authors.map(({ email }) => email);
}

/** Appends edits and passes them on. Answers whether they were the first. */
export async function addEdits(
  trx: Queries,
  { workspaceId }: LogOwner,
  log: EditLog,
  authorId: string,
  edits: Edit[],
): Promise<boolean> {
  const after = await appendEdits(trx, log, authorId, edits);
  if (after === undefined) return false;
  const added = await savedEdits(trx, log, after);
  const small = JSON.stringify(added).length <= MAX_EVENT_SIZE;
  await publish(trx, workspaceId, {
    type: "draft",
    id: log.id,
    closed: false,
    edits: small ? added : [],
  });
  return after === 0;
}

/**
 * Skips edits that it already has, so that sending them again is safe. If any
 * are new, it returns the number of the edit that they follow.
 */
async function appendEdits(
  trx: Queries,
  log: EditLog,
  authorId: string,
  edits: Edit[],
): Promise<number | undefined> {
  let after: number | undefined;
  const unique = [...new Map(edits.map((edit) => [edit.id, edit])).values()];
  for (let start = 0; start < unique.length; start += BATCH) {
    const batch = unique.slice(start, start + BATCH);
    const known = await editsOf(trx, log)
      .select("edits.id")
      .where(
        "edits.id",
        "in",
        batch.map((edit) => edit.id),
      )
      .execute();
    const fresh = batch.filter(
      (edit) => !known.some(({ id }) => id === edit.id),
    );
    if (fresh.length === 0) continue;

    const { sequence } = await updateDraft(trx, log)
      .set((eb) => ({ sequence: eb("sequence", "+", fresh.length) }))
      .returning("sequence")
      .executeTakeFirstOrThrow();
    after ??= sequence - fresh.length;
    const rows = fresh.map((edit, index) => ({
      draftId: log.id,
      authorId,
      id: edit.id,
      sequence: sequence - fresh.length + index + 1,
      edit: JSON.stringify(edit),
      createdAt: timestamp(),
    }));
    await trx.insertInto(log.edits).values(rows).execute();
  }
  return after;
}

function updateDraft(trx: Queries, { id, drafts }: EditLog) {
  // Kysely cannot type an update of either table. These columns are in both.
  return trx.updateTable(drafts as "drafts").where("id", "=", id);
}

/** Its editors hear of it, and fetch the draft that follows. */
export async function closeLog(
  trx: Queries,
  { workspaceId }: LogOwner,
  log: EditLog,
): Promise<void> {
  await updateDraft(trx, log).set({ closedAt: timestamp() }).execute();
  await publish(trx, workspaceId, {
    type: "draft",
    id: log.id,
    closed: true,
    edits: [],
  });
}

/** A draft with its edits up to `through` applied, and the ones that follow. */
export async function replayLog<F extends Form>(
  queries: Queries,
  log: EditLog,
  { form, context, base }: { form: F; context: Context; base: JsonObject },
  through: number,
) {
  const edits = await readEdits(queries, log);
  const value = edits
    .slice(0, through)
    .reduce(
      (value, { edit }) => applyEdit(value, edit),
      toDraft(form.root, base, context),
    );
  const submitted = (value: Slot) => toDocument(form.root, value, context);
  const later = edits.slice(through);
  return { log, form, context, base, value, later, submitted };
}

export type Replayed = Awaited<ReturnType<typeof replayLog<Form>>>;
