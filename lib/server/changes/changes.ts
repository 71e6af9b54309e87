import type { ChangeRequest } from "../approvals/request";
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
  { action, plan }: Planned,
  { note, idempotency, request }: Submission & { request?: ChangeRequest },
): Promise<string> {
  const id = newId();
  await trx
    .insertInto("changes")
    .values({
      id,
      workspaceId,
      resourceId,
      action,
      state: "awaiting-approval",
      authorId: user.id,
      note,
      plan: JSON.stringify(plan),
      request: request && JSON.stringify(request),
      idempotencyKey: idempotency?.key,
      requestHash: idempotency?.requestHash,
      createdAt: timestamp(),
    })
    .execute();
  return id;
}

/** From here on it is run to its end, by this process or by another. */
export async function startChange(
  trx: Queries,
  id: string,
  resourceId: string,
  { spec, steps, draft }: Work,
): Promise<void> {
  const work = JSON.stringify({ spec, steps, draft });
  await trx
    .updateTable("changes")
    .set({ state: "running", work, request: null })
    .where("id", "=", id)
    .execute();
  await trx
    .updateTable("resources")
    .set({ lastChangeId: id })
    .where("id", "=", resourceId)
    .execute();
}

type Place = Pick<Access, "workspaceId">;

function changesIn({ workspaceId }: Place) {
  return db()
    .selectFrom("changes")
    .innerJoin("resources", "resources.id", "changes.resourceId")
    .innerJoin("user", "user.id", "changes.authorId")
    .select(["changes.id", "action", "state", "note", "changes.revision"])
    .select(["changes.createdAt", "finishedAt"])
    .select(["resources.name as resource", "user.email as author"])
    .where("changes.workspaceId", "=", workspaceId);
}

export async function getChange(place: Place, id: string): Promise<Change> {
  const row = await changesIn(place)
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
  const failure = JSON.parse(row.failure ?? "null");
  return {
    ...row,
    plan,
    journal,
    failure,
    approvals: await approvalsOf(id, plan),
  };
}

async function approvalsOf(
  changeId: string,
  plan: Plan,
): Promise<Change["approvals"]> {
  const rows = await db()
    .selectFrom("approvals")
    .innerJoin("user", "user.id", "approvals.userId")
    .select(["user.email as by", "fingerprint", "approvals.createdAt"])
    .where("changeId", "=", changeId)
    .orderBy("approvals.createdAt")
    .execute();
  return rows.map(({ fingerprint, ...approval }) => ({
    ...approval,
    current: fingerprint === plan.fingerprint,
  }));
}

/** Newest first. */
export async function listChanges(
  access: Access,
  page: PageQuery & { state?: Change["state"] },
) {
  const { cursor, state } = page;
  const rows = await changesIn(access)
    .where((eb) => eb.and(state ? { state } : {}))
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
