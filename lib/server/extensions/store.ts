/** What a workspace adds to Formwork. Versions are kept, and never change. */
import * as z from "zod";
import type { Json } from "@/lib/patch/json";
import type { Files } from "@/lib/providers/provider";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import type { Tables } from "../db/tables";
import { newId, timestamp } from "../db/values";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";

export type ExtensionType = Tables["extensions"]["type"];

export interface ExtensionName {
  type: ExtensionType;
  name: string;
}

export const extensionSchema = z.object({
  name: z.string(),
  version: z.int(),
  title: z.string(),
  description: z.string(),
  author: z.string(),
  createdAt: z.string(),
});

export type Extension = z.infer<typeof extensionSchema>;

/** Every version of a type, without its content. */
function versionsIn(
  queries: Queries,
  workspaceId: string,
  type: ExtensionType,
) {
  return queries
    .selectFrom("extensions")
    .innerJoin("user", "user.id", "extensions.authorId")
    .select(["extensions.id", "extensions.name", "version", "title"])
    .select(["description", "user.email as author", "extensions.createdAt"])
    .where("workspaceId", "=", workspaceId)
    .where("type", "=", type);
}

/** The versions in use, by name. */
export function currentExtensions(
  queries: Queries,
  workspaceId: string,
  type: ExtensionType,
) {
  return versionsIn(queries, workspaceId, type)
    .where("retiredAt", "is", null)
    .orderBy("extensions.name");
}

export function findExtension(
  queries: Queries,
  workspaceId: string,
  { type, name }: ExtensionName,
) {
  return currentExtensions(queries, workspaceId, type)
    .where("extensions.name", "=", name)
    .executeTakeFirst();
}

/** Newest first. */
function versionsOf(workspaceId: string, { type, name }: ExtensionName) {
  return versionsIn(db(), workspaceId, type)
    .where("extensions.name", "=", name)
    .orderBy("version", "desc");
}

/** Fits an integer column in every database. */
const VERSION_NUMBER = /^\d{1,9}$/;

/** Newest first. What was removed keeps its versions, so it can be restored. */
export async function pageOfVersions(
  workspaceId: string,
  extension: ExtensionName,
  page: PageQuery,
) {
  const { cursor, limit } = page;
  if (cursor !== undefined && !VERSION_NUMBER.test(cursor)) {
    const detail =
      'Query parameter "cursor": Use the `next` of the previous page.';
    throw new Problem("bad-request", detail);
  }
  const rows = await versionsOf(workspaceId, extension)
    .$if(cursor !== undefined, (q) => q.where("version", "<", Number(cursor)))
    .limit(limit + 1)
    .execute();
  if (rows.length === 0 && !cursor)
    throw notFound(extension.type, extension.name);
  return toPage(rows, page, ({ version }) => version);
}

export async function getVersion(
  workspaceId: string,
  { type, name }: ExtensionName,
  version: string,
) {
  const row = await versionsOf(workspaceId, { type, name })
    .where("version", "=", VERSION_NUMBER.test(version) ? Number(version) : 0)
    .executeTakeFirst();
  if (row) return row;
  const detail = `The ${type} "${name}" has no version ${version}.`;
  throw new Problem("not-found", detail);
}

/** `definition` is what its type made of its files, when they were saved. */
export async function contentOf<Definition>(queries: Queries, id: string) {
  const row = await queries
    .selectFrom("extensions")
    .select(["files", "definition"])
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  const files: Files = JSON.parse(row.files);
  const definition: Definition = JSON.parse(row.definition);
  return { files, definition };
}

/** Call it inside `inWorkspace`. The new version replaces the one in use. */
export async function addVersion(
  trx: Queries,
  { workspaceId, user }: Access,
  {
    files,
    definition,
    ...extension
  }: ExtensionName &
    Pick<Extension, "title" | "description"> & {
      files: Files;
      definition: Json;
    },
): Promise<{ id: string; version: number }> {
  const last = await versionsIn(trx, workspaceId, extension.type)
    .where("extensions.name", "=", extension.name)
    .orderBy("version", "desc")
    .executeTakeFirst();
  await retire(trx, workspaceId, extension);

  const added = { id: newId(), version: (last?.version ?? 0) + 1 };
  await trx
    .insertInto("extensions")
    .values({
      ...extension,
      ...added,
      workspaceId,
      files: JSON.stringify(files),
      definition: JSON.stringify(definition),
      authorId: user.id,
      createdAt: timestamp(),
    })
    .execute();
  return added;
}

export async function retire(
  trx: Queries,
  workspaceId: string,
  { type, name }: ExtensionName,
): Promise<void> {
  await trx
    .updateTable("extensions")
    .set({ retiredAt: timestamp() })
    .where((eb) => eb.and({ workspaceId, type, name }))
    .where("retiredAt", "is", null)
    .execute();
}
