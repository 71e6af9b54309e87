import { objectName } from "@/forms/account/names";
import { RenderError } from "@/lib/render/render-error";
import { compileTera } from "@/lib/render/tera";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { inWorkspace } from "../events/publish";
import { checkVersion } from "../extensions/precondition";
import {
  addVersion,
  contentOf,
  currentExtensions,
  findExtension,
  getVersion,
  pageOfVersions,
  retire,
  type Extension,
} from "../extensions/store";
import { fieldProblem, notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import type { Template, TemplateInput, TemplateSummary } from "./schemas";

const FILE = "template.tera";

type Row = Extension & { id: string };

const named = (name: string) => ({ type: "template", name }) as const;

const toSummary = ({ id, title, ...summary }: Row): TemplateSummary => summary;

async function toTemplate(queries: Queries, row: Row): Promise<Template> {
  const { files } = await contentOf(queries, row.id);
  return { ...toSummary(row), content: files[FILE] ?? "" };
}

async function getRow(queries: Queries, workspaceId: string, name: string) {
  const row = await findExtension(queries, workspaceId, named(name));
  if (!row) throw notFound("template", name);
  return row;
}

export async function listTemplates({ workspaceId }: Access, page: PageQuery) {
  const rows = await currentExtensions(db(), workspaceId, "template")
    .where("extensions.name", ">", page.cursor ?? "")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toSummary), page, ({ name }) => name);
}

export async function getTemplate({ workspaceId }: Access, name: string) {
  return toTemplate(db(), await getRow(db(), workspaceId, name));
}

export async function listTemplateVersions(
  { workspaceId }: Access,
  name: string,
  page: PageQuery,
) {
  const { items, next } = await pageOfVersions(workspaceId, named(name), page);
  return { items: items.map(toSummary), next };
}

export async function getTemplateVersion(
  { workspaceId }: Access,
  name: string,
  version: string,
) {
  return toTemplate(db(), await getVersion(workspaceId, named(name), version));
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
    const row = await findExtension(trx, workspaceId, named(name));
    checkVersion(headers, `template "${name}"`, row);
    const before = row && (await toTemplate(trx, row));
    if (before?.content === content && before.description === description)
      return { template: before, created: false };

    const { version } = await addVersion(trx, access, {
      ...named(name),
      title: name,
      description,
      files: { [FILE]: content },
      definition: null,
    });
    const action = before ? "template.updated" : "template.created";
    await audit(trx, access, { action, subject: name, details: { version } });
    const saved = toSummary(await getRow(trx, workspaceId, name));
    return { template: { ...saved, content }, created: !before };
  });
}

export function removeTemplate(access: Access, name: string, headers: Headers) {
  const { workspaceId } = access;
  return inWorkspace(workspaceId, async (trx) => {
    const row = await getRow(trx, workspaceId, name);
    checkVersion(headers, `template "${name}"`, row);
    await retire(trx, workspaceId, named(name));
    await audit(trx, access, {
      action: "template.deleted",
      subject: name,
      details: { version: row.version },
    });
  });
}
