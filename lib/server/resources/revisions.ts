import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { objectSchema } from "@/lib/schema/json-schema";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { Problem } from "../problem";

export const revisionSchema = z.object({
  revision: z.int(),
  author: z.string(),
  note: z.string().nullable(),
  change: z.string(),
  createdAt: z.string(),
  spec: objectSchema,
  patch: objectSchema.describe("From the revision before it."),
});

export type Revision = z.infer<typeof revisionSchema>;

/** Within the range of an integer column in every database. */
export const MAX_REVISION = 2 ** 30;

const noRevision = (revision: number) =>
  new Problem("not-found", `This resource has no revision ${revision}.`);

export async function specAt(
  queries: Queries,
  resourceId: string,
  revision: number,
): Promise<JsonObject> {
  const row = await queries
    .selectFrom("revisions")
    .select("spec")
    .where("resourceId", "=", resourceId)
    .where("revision", "=", revision)
    .executeTakeFirst();
  if (!row) throw noRevision(revision);
  return JSON.parse(row.spec);
}

/** Newest first, without their documents. The cursor is the last one seen. */
export function revisionsOf(resourceId: string, page: PageQuery) {
  const below = Number(page.cursor ?? MAX_REVISION + 1);
  if (!Number.isInteger(below) || Math.abs(below) > MAX_REVISION + 1) {
    const detail =
      'Query parameter "cursor": Use the `next` of the previous page.';
    throw new Problem("bad-request", detail);
  }
  return db()
    .selectFrom("revisions")
    .innerJoin("user", "user.id", "revisions.authorId")
    .select(["revision", "note", "revisions.createdAt"])
    .select(["user.email as author", "changeId as change"])
    .where("resourceId", "=", resourceId)
    .where("revision", "<", below)
    .orderBy("revision", "desc")
    .limit(page.limit + 1);
}

export async function listRevisions(resourceId: string, page: PageQuery) {
  const rows = await revisionsOf(resourceId, page)
    .select(["spec", "patch"])
    .execute();
  const revisions = rows.map<Revision>((row) => ({
    ...row,
    spec: JSON.parse(row.spec),
    patch: JSON.parse(row.patch),
  }));
  return toPage(revisions, page, ({ revision }) => revision);
}

export async function getRevision(resourceId: string, revision: number) {
  const cursor = String(revision + 1);
  const [found] = (await listRevisions(resourceId, { cursor, limit: 1 })).items;
  if (found?.revision !== revision) throw noRevision(revision);
  return found;
}
