import { sql } from "kysely";
import { literal } from "@/lib/schema/describe";
import { requireAdministrator, type Caller } from "../auth/scope";
import { db } from "../db/database";
import { toPage, type Page } from "../db/paging";
import type { Tables } from "../db/tables";
import { DAY } from "../db/values";
import { AUDIT_ACTIONS } from "./actions";
import { ACTION_GROUPS, type AuditQuery, type LoggedEntry } from "./schemas";

/** Whose log it is: a workspace's, or with null the instance's. An `Access` is one. */
export interface Log {
  workspaceId: string | null;
}

export function instanceLog(user: Caller): Log {
  requireAdministrator(user);
  return { workspaceId: null };
}

/** Later times have more digits, and would not compare as text. */
const LAST_TIME = Date.parse("9999-12-31T23:59:59.999Z");

const stored = (time: number) =>
  new Date(Math.min(time, LAST_TIME)).toISOString();

/** One bound for both `to` and the cursor: an index can start from only one. */
function upperBound({ to, cursor }: AuditQuery) {
  const end = to ? Date.parse(to) + (to.includes("T") ? 1 : DAY) : LAST_TIME;
  const [time, id = ""] = cursor?.split(".") ?? [];
  return Number(time) < end
    ? sql`(${stored(Number(time))}, ${id})`
    : sql`(${stored(end)}, ${""})`;
}

function matching({ workspaceId }: Log, filter: AuditQuery) {
  const { action, actor, subject, from } = filter;
  let query = db()
    .selectFrom("audit")
    .selectAll()
    .where("workspaceId", workspaceId === null ? "is" : "=", workspaceId)
    .where(sql`("createdAt", id)`, "<", upperBound(filter));
  if (from) query = query.where("createdAt", ">=", stored(Date.parse(from)));
  if (actor) query = query.where("actor", "=", actor.toLowerCase());
  if (subject) query = query.where("subject", "=", subject);
  if (action) query = query.where("action", "=", action);
  return (
    query
      // PostgreSQL does not see that `is null` fixes the index's first column.
      .orderBy("workspaceId", "desc")
      .orderBy("createdAt", "desc")
      .orderBy("id", "desc")
      .limit(filter.limit + 1)
  );
}

/** Newest first. */
export async function listEntries(
  log: Log,
  query: AuditQuery,
): Promise<Page<LoggedEntry>> {
  // A page of each action in a group, merged: `in` would sort or scan them all.
  const actions = ACTION_GROUPS[query.action ?? ""] ?? [query.action];
  const rows = await actions
    .map((action) => matching(log, { ...query, action }).as("page"))
    .map((page) => db().selectFrom(page).selectAll())
    .reduce((union, next) => union.unionAll(next))
    .orderBy("createdAt", "desc")
    .orderBy("id", "desc")
    .limit(query.limit + 1)
    .execute();
  return toPage(
    rows.map(toEntry),
    query,
    ({ createdAt, id }) => `${Date.parse(createdAt)}.${id}`,
  );
}

const WORDS: Record<string, string> = AUDIT_ACTIONS;

/** These are done to one's own account, and read best without it. */
const REFLEXIVE = /^account\.(signed-in|signed-out|password-changed)$/;

function toEntry(row: Tables["audit"]): LoggedEntry {
  const { id, createdAt, actor, action, subject } = row;
  const words = WORDS[action] ?? action;
  const summary = REFLEXIVE.test(action)
    ? words
    : `${words} ${literal(subject)}`;
  const details = JSON.parse(row.details);
  return { id, createdAt, actor, action, subject, summary, details };
}
