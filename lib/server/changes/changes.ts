import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { readJournal } from "./journal";
import type { Change, Plan } from "./schemas";
import type { Planned, Submission, Work } from "./submission";

export async function insertChange(
  trx: Queries,
  { user, workspaceId }: Access,
  resourceId: string,
  { action, plan, spec, steps }: Planned,
  { note, draft, idempotency }: Submission,
): Promise<string> {
  const id = newId();
  await trx
    .insertInto("changes")
    .values({
      id,
      workspaceId,
      resourceId,
      action,
      state: "running",
      authorId: user.id,
      note,
      plan: JSON.stringify(plan),
      work: JSON.stringify({ spec, steps, draft } satisfies Work),
      idempotencyKey: idempotency?.key,
      requestHash: idempotency?.requestHash,
      createdAt: timestamp(),
    })
    .execute();
  await trx
    .updateTable("resources")
    .set({ lastChangeId: id })
    .where("id", "=", resourceId)
    .execute();
  return id;
}

function changesIn({ workspaceId }: Access) {
  return db()
    .selectFrom("changes")
    .innerJoin("resources", "resources.id", "changes.resourceId")
    .innerJoin("user", "user.id", "changes.authorId")
    .select(["changes.id", "action", "state", "note", "changes.revision"])
    .select(["changes.createdAt", "finishedAt"])
    .select(["resources.name as resource", "user.email as author"])
    .where("changes.workspaceId", "=", workspaceId);
}

export async function getChange(access: Access, id: string): Promise<Change> {
  const row = await changesIn(access)
    .select(["plan", "failure"])
    .where("changes.id", "=", id)
    .executeTakeFirst();
  if (!row) throw notFound("change", id);

  const plan: Plan = JSON.parse(row.plan);
  const entries = await readJournal(id);
  const journal = plan.steps.map(({ title }, position) => ({
    title,
    state: entries.get(position)?.state ?? "pending",
    remark: entries.get(position)?.remark ?? null,
  }));
  return { ...row, plan, journal, failure: JSON.parse(row.failure ?? "null") };
}

/** Newest first. */
export async function listChanges(access: Access, page: PageQuery) {
  const { cursor } = page;
  const rows = await changesIn(access)
    .$if(cursor !== undefined, (query) =>
      query.where("changes.id", "<", cursor ?? ""),
    )
    .orderBy("changes.id", "desc")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows, page, (change) => change.id);
}

export async function plansOf(ids: string[]): Promise<Map<string, Plan>> {
  if (ids.length === 0) return new Map();
  const rows = await db()
    .selectFrom("changes")
    .select(["id", "plan"])
    .where("id", "in", ids)
    .execute();
  return new Map(rows.map(({ id, plan }) => [id, JSON.parse(plan)]));
}
