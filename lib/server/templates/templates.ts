import { objectName } from "@/forms/account/names";
import { FILE_NAMES } from "@/lib/extensions/extension";
import { RenderError } from "@/lib/render/render-error";
import { compileTera } from "@/lib/render/tera";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { inWorkspace } from "../events/publish";
import { getInUse } from "../extensions/lookup";
import { checkVersion } from "../extensions/precondition";
import {
  addVersion,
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
import { fieldProblem, notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import type { Template, TemplateInput, TemplateSummary } from "./schemas";

const FILE = FILE_NAMES.template;

type Row = Extension & { id: string };

const named = (name: string) => ({ type: "template", name }) as const;

const toSummary = ({ id, title, ...summary }: Row): TemplateSummary => summary;

async function toTemplate(queries: Queries, row: Row): Promise<Template> {
  const { files } = await contentOf(queries, row.id);
  return { ...toSummary(row), content: files[FILE] ?? "" };
}

async function getRow(queries: Queries, shelf: Shelf, name: string) {
  const row = await findExtension(queries, shelf, named(name));
  if (!row) throw notFound("template", name);
  return row;
}

export async function listTemplates(access: Access, page: PageQuery) {
  const rows = await currentExtensions(db(), shelfOf(access), "template")
    .where("extensions.name", ">", page.cursor ?? "")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toSummary), page, ({ name }) => name);
}

export async function getTemplate(access: Access, name: string) {
  return toTemplate(db(), await getRow(db(), shelfOf(access), name));
}

/** The text that this name leads to, from whichever source. */
export async function templateInUse(access: Access, name: string) {
  const { read } = await getInUse(access, named(name));
  return (await read?.())?.files[FILE] ?? "";
}

export async function listTemplateVersions(
  access: Access,
  name: string,
  page: PageQuery,
) {
  const { items, next } = await pageOfVersions(
    shelfOf(access),
    named(name),
    page,
  );
  return { items: items.map(toSummary), next };
}

export async function getTemplateVersion(
  access: Access,
  name: string,
  version: string,
) {
  return toTemplate(
    db(),
    await getVersion(shelfOf(access), named(name), version),
  );
}

/** A template's fault as the API reports it. */
export function refusal(error: unknown): unknown {
  if (!(error instanceof RenderError)) return error;
  return new Problem("invalid", error.message, { line: error.line });
}

/** Saving what is already there adds no version. `headers` has the preconditions. */
export async function saveTemplate(
  access: Access,
  name: string,
  { content, description }: TemplateInput,
  headers: Headers,
): Promise<{ template: Template; created: boolean }> {
  const fault = objectName.safeParse(name).error?.issues[0]?.message;
  if (fault) throw fieldProblem("invalid", "/name", fault);
  try {
    compileTera(content);
  } catch (error) {
    throw refusal(error);
  }

  const { workspaceId } = access;
  return inWorkspace(workspaceId, async (trx) => {
    const row = await findExtension(trx, shelfOf(access), named(name));
    checkVersion(headers, `template "${name}"`, row);
    const before = row && (await toTemplate(trx, row));
    if (before?.content === content && before.description === description)
      return { template: before, created: false };

    const { version } = await addVersion(trx, shelfOf(access), {
      authorId: access.user.id,
      ...named(name),
      title: name,
      description,
      files: { [FILE]: content },
      definition: { source: { description } },
    });
    const action = before ? "template.updated" : "template.created";
    await audit(trx, access, { action, subject: name, details: { version } });
    const saved = toSummary(await getRow(trx, shelfOf(access), name));
    return { template: { ...saved, content }, created: !before };
  });
}

export function removeTemplate(access: Access, name: string, headers: Headers) {
  const { workspaceId } = access;
  return inWorkspace(workspaceId, async (trx) => {
    const row = await getRow(trx, shelfOf(access), name);
    checkVersion(headers, `template "${name}"`, row);
    await retire(trx, shelfOf(access), named(name));
    await audit(trx, access, {
      action: "template.deleted",
      subject: name,
      details: { version: row.version },
    });
  });
}
