/** What a workspace adds to Formwork. Versions are kept, and never change. */
import * as z from "zod";
import type { Json } from "@/lib/patch/json";
import type { Files } from "@/lib/providers/provider";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { newId, timestamp } from "../db/values";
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
export function versionsOf(workspaceId: string, { type, name }: ExtensionName) {
  return versionsIn(db(), workspaceId, type)
    .where("extensions.name", "=", name)
    .orderBy("version", "desc");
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
