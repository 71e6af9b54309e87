/** What a workspace and its members add. Versions are kept, and never change. */
import * as z from "zod";
import { toContent, type Meaning } from "@/lib/extensions/check";
import type {
  Content,
  ExtensionName,
  ExtensionType,
  Source,
} from "@/lib/extensions/extension";
import type { Json } from "@/lib/patch/json";
import type { Files } from "@/lib/providers/provider";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";

/** One source's part of the table. Each counts its versions by itself. */
export interface Shelf {
  workspaceId: string;
  shelf: string;
}

export function shelfOf(
  { workspaceId, user }: Access,
  source: Exclude<Source, "built-in"> = "workspace",
): Shelf {
  return { workspaceId, shelf: source === "user" ? `user:${user.id}` : source };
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
function versionsIn(queries: Queries, shelf: Shelf, type: ExtensionType) {
  return queries
    .selectFrom("extensions")
    .innerJoin("user", "user.id", "extensions.authorId")
    .select(["extensions.id", "extensions.name", "version", "title"])
    .select(["description", "user.email as author", "extensions.createdAt"])
    .where((eb) => eb.and({ ...shelf }))
    .where("type", "=", type);
}

/** The versions in use, by name. */
export function currentExtensions(
  queries: Queries,
  shelf: Shelf,
  type: ExtensionType,
) {
  return versionsIn(queries, shelf, type)
    .where("retiredAt", "is", null)
    .orderBy("extensions.name");
}

export function findExtension(
  queries: Queries,
  shelf: Shelf,
  { type, name }: ExtensionName,
) {
  return currentExtensions(queries, shelf, type)
    .where("extensions.name", "=", name)
    .executeTakeFirst();
}

/** Newest first. */
function versionsOf(shelf: Shelf, { type, name }: ExtensionName) {
  return versionsIn(db(), shelf, type)
    .where("extensions.name", "=", name)
    .orderBy("version", "desc");
}

/** Fits an integer column in every database. */
const VERSION_NUMBER = /^\d{1,9}$/;

/** Newest first. What was removed keeps its versions, so it can be restored. */
export async function pageOfVersions(
  shelf: Shelf,
  extension: ExtensionName,
  page: PageQuery,
) {
  const { cursor, limit } = page;
  if (cursor !== undefined && !VERSION_NUMBER.test(cursor)) {
    const detail =
      'Query parameter "cursor": Use the `next` of the previous page.';
    throw new Problem("bad-request", detail);
  }
  const rows = await versionsOf(shelf, extension)
    .$if(cursor !== undefined, (q) => q.where("version", "<", Number(cursor)))
    .limit(limit + 1)
    .execute();
  if (rows.length === 0 && !cursor)
    throw notFound(extension.type, extension.name);
  return toPage(rows, page, ({ version }) => version);
}

export async function getVersion(
  shelf: Shelf,
  { type, name }: ExtensionName,
  version: string,
) {
  const row = await versionsOf(shelf, { type, name })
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

/** As it is exported, and as saving it again would take it. */
export async function storedContent(
  queries: Queries,
  id: string,
): Promise<Content> {
  const { files, definition } = await contentOf<{
    source: Content["options"];
  }>(queries, id);
  return toContent({ ...definition.source, files });
}

type NewVersion = ExtensionName &
  Pick<Extension, "title" | "description"> & {
    files: Files;
    definition: Json;
    authorId: string;
  };

/** A blueprint is linked when it is read, so only a form has more than options. */
export function toStored({ title, description, content, form }: Meaning) {
  const definition = { ...form, source: content.options ?? {} };
  return { title, description, files: content.files, definition };
}

function insert(
  queries: Queries,
  { files, definition, ...row }: NewVersion & Shelf,
  key: { id: string; version: number },
) {
  return queries.insertInto("extensions").values({
    ...row,
    ...key,
    files: JSON.stringify(files),
    definition: JSON.stringify(definition),
    createdAt: timestamp(),
  });
}

/** Call it inside `inWorkspace`. The new version replaces the one in use. */
export async function addVersion(
  trx: Queries,
  shelf: Shelf,
  extension: NewVersion,
): Promise<{ id: string; version: number }> {
  const last = await versionsIn(trx, shelf, extension.type)
    .where("extensions.name", "=", extension.name)
    .orderBy("version", "desc")
    .executeTakeFirst();
  await retire(trx, shelf, extension);

  const key = { id: newId(), version: (last?.version ?? 0) + 1 };
  await insert(trx, { ...extension, ...shelf }, key).execute();
  return key;
}

/** Snapshots stand side by side: none has a number, or replaces another. */
export async function addSnapshot(
  queries: Queries,
  shelf: Shelf,
  id: string,
  extension: NewVersion,
): Promise<void> {
  await insert(queries, { ...extension, ...shelf }, { id, version: 0 })
    .onConflict((conflict) => conflict.column("id").doNothing())
    .execute();
}

export async function isRetired(queries: Queries, id: string) {
  const { retiredAt } = await queries
    .selectFrom("extensions")
    .select("retiredAt")
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  return retiredAt !== null;
}

export async function retire(
  trx: Queries,
  shelf: Shelf,
  { type, name }: ExtensionName,
): Promise<void> {
  await trx
    .updateTable("extensions")
    .set({ retiredAt: timestamp() })
    .where((eb) => eb.and({ ...shelf, type, name }))
    .where("retiredAt", "is", null)
    .execute();
}
