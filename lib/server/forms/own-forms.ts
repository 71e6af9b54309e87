/** Reading and removing a workspace's own forms. */
import { formFor } from "@/forms";
import type { FormDefinition } from "@/forms/custom/definition";
import { count, listed } from "@/lib/schema/messages";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import type { PageQuery } from "../db/paging";
import { inWorkspace } from "../events/publish";
import { checkVersion } from "../extensions/precondition";
import {
  contentOf,
  currentExtensions,
  findExtension,
  getVersion,
  pageOfVersions,
  retire,
  shelfOf,
  type Extension,
  type Shelf,
} from "../extensions/store";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import type { FormSummary, FormVersion, OwnForm } from "./schemas";

/** A definition is stored with the choices that its files were read with. */
export type StoredForm = FormDefinition & {
  source: Omit<FormVersion["source"], "files">;
};

type Row = Extension & { id: string };

export const formNamed = (name: string) => ({ type: "form", name }) as const;

function toSummary({ id, name, ...rest }: Row): FormSummary {
  return { kind: name, ...rest };
}

export async function storedForm(queries: Queries, id: string) {
  const { files, definition: stored } = await contentOf<StoredForm>(
    queries,
    id,
  );
  const { source, ...definition } = stored;
  return { definition, source: { ...source, files } };
}

async function toVersion(row: Row): Promise<FormVersion> {
  const { source } = await storedForm(db(), row.id);
  return { ...toSummary(row), source };
}

/** Those that are being created count too. */
export function resourcesWithFormsOf(queries: Queries, shelf: Shelf) {
  const versions = queries
    .selectFrom("extensions")
    .select("extensions.id")
    .where("extensions.workspaceId", "=", shelf.workspaceId)
    .where("shelf", "=", shelf.shelf);
  return queries
    .selectFrom("resources")
    .where("resources.workspaceId", "=", shelf.workspaceId)
    .where("formId", "in", versions)
    .where("removedAt", "is", null);
}

async function usersOf(queries: Queries, shelf: Shelf, kind: string) {
  const rows = await resourcesWithFormsOf(queries, shelf)
    .select("name")
    .where("kind", "=", kind)
    .orderBy("name")
    .execute();
  return rows.map(({ name }) => name);
}

async function getRow(queries: Queries, shelf: Shelf, kind: string) {
  const row = await findExtension(queries, shelf, formNamed(kind));
  if (row) return row;
  if (!formFor(kind)) throw notFound("form", kind);
  throw new Problem("not-found", `"${kind}" is built in, and has no source.`);
}

export async function listOwnForms(access: Access) {
  const rows = await currentExtensions(db(), shelfOf(access), "form").execute();
  const counts = await resourcesWithFormsOf(db(), shelfOf(access))
    .select((eb) => ["kind", eb.fn.countAll().as("amount")])
    .groupBy("kind")
    .execute();
  return rows.map((row) => ({
    ...toSummary(row),
    resources: Number(
      counts.find(({ kind }) => kind === row.name)?.amount ?? 0,
    ),
  }));
}

export async function getOwnForm(
  access: Access,
  kind: string,
): Promise<OwnForm> {
  const version = await toVersion(await getRow(db(), shelfOf(access), kind));
  const { length } = await usersOf(db(), shelfOf(access), kind);
  return { ...version, resources: length };
}

export async function getDefinition(access: Access, kind: string) {
  const { id } = await getRow(db(), shelfOf(access), kind);
  return (await storedForm(db(), id)).definition;
}

export async function listFormVersions(
  access: Access,
  kind: string,
  page: PageQuery,
) {
  const { items, next } = await pageOfVersions(
    shelfOf(access),
    formNamed(kind),
    page,
  );
  return { items: items.map(toSummary), next };
}

export async function getFormVersion(
  access: Access,
  kind: string,
  version: string,
): Promise<FormVersion> {
  return toVersion(await getVersion(shelfOf(access), formNamed(kind), version));
}

const MAX_NAMED = 5;

export function removeForm(access: Access, kind: string, headers: Headers) {
  const { workspaceId } = access;
  return inWorkspace(workspaceId, async (trx) => {
    const row = await getRow(trx, shelfOf(access), kind);
    checkVersion(headers, `form "${kind}"`, row);
    const users = await usersOf(trx, shelfOf(access), kind);
    if (users.length > 0) {
      const names = users.slice(0, MAX_NAMED).map((name) => `"${name}"`);
      const more = users.length - names.length;
      if (more > 0) names.push(count(more, "other"));
      const detail = `This form is used by ${listed(names)}. Remove its resources first.`;
      throw new Problem("in-use", detail);
    }

    await retire(trx, shelfOf(access), formNamed(kind));
    // Another form may take its name, and must not inherit who may edit.
    await trx
      .deleteFrom("grants")
      .where((eb) => eb.and({ workspaceId, type: "kind", target: kind }))
      .execute();
    const details = { version: row.version };
    await audit(trx, access, {
      action: "form.deleted",
      subject: kind,
      details,
    });
  });
}
