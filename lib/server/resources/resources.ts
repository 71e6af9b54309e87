import { sql } from "kysely";
import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { objectSchema } from "@/lib/schema/json-schema";
import { db } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { driftStateSchema } from "../drift/schemas";
import { formOf } from "../forms/form-of";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { CONCERNS, type Concern } from "./overview";
import { getRevision, specAt } from "./revisions";

export const resourceSummarySchema = z.object({
  name: z.string(),
  kind: z.string(),
  connection: z.string(),
  provider: z.string(),
  remoteId: z.string().describe("Its name or ID at the provider."),
  revision: z.int(),
  summary: z.string(),
  status: z.object({
    state: z.enum(["applied", "applying", "failed"]),
    change: z.string().nullable().describe("The ID of the latest change."),
    awaiting: z
      .string()
      .nullable()
      .describe("The latest change that awaits approval."),
    draft: z.boolean().describe("Whether it has edits that are not applied."),
    drift: driftStateSchema.describe("What the last drift check found."),
    warnings: z.int(),
  }),
  updatedAt: z.string(),
});

export const resourceSchema = resourceSummarySchema.extend({
  spec: objectSchema,
});

export type ResourceSummary = z.infer<typeof resourceSummarySchema>;
export type Resource = z.infer<typeof resourceSchema>;

function resourceRows() {
  return db()
    .selectFrom("resources")
    .innerJoin("workspaces", "workspaces.id", "resources.workspaceId")
    .innerJoin("connections", "connections.id", "resources.connectionId")
    .leftJoin("changes", "changes.id", "resources.lastChangeId")
    .leftJoin("drafts", (join) =>
      join
        .onRef("drafts.resourceId", "=", "resources.id")
        .on("drafts.closedAt", "is", null),
    )
    .selectAll("resources")
    .select([
      "workspaces.name as workspace",
      "connections.name as connection",
      "connections.provider",
      "changes.state as changeState",
      "drafts.sequence as draftEdits",
    ])
    .select((eb) =>
      eb
        .selectFrom("changes as waiting")
        .select("waiting.id")
        .where("waiting.state", "=", "awaiting-approval")
        .whereRef("waiting.resourceId", "=", "resources.id")
        .orderBy("waiting.id", "desc")
        .limit(1)
        .as("awaiting"),
    );
}

function managedIn({ workspaceId }: Access) {
  return resourceRows()
    .where("resources.workspaceId", "=", workspaceId)
    .where("resources.removedAt", "is", null)
    .where("resources.revision", ">", 0);
}

export type ResourceRow = Awaited<ReturnType<typeof resourceById>>;

export function resourceById(id: string) {
  return resourceRows()
    .where("resources.id", "=", id)
    .executeTakeFirstOrThrow(
      () => new Problem("not-found", "This resource is no longer managed."),
    );
}

/** A resource as it was when `revision` was its latest. */
export async function resourceAt(
  id: string,
  revision: number,
): Promise<ResourceRow> {
  const row = await resourceById(id);
  if (row.revision === revision) return row;
  const { spec, createdAt } = await getRevision(id, revision);
  const summary = (await formOf(row)).summarize(spec);
  return { ...row, revision, summary, updatedAt: createdAt };
}

export function findResourceRow(access: Access, name: string) {
  return managedIn(access)
    .where("resources.name", "=", name)
    .executeTakeFirst();
}

export async function getResourceRow(access: Access, name: string) {
  const row = await findResourceRow(access, name);
  if (!row) throw notFound("resource", name);
  return row;
}

export function toSummary(row: ResourceRow): ResourceSummary {
  const { name, kind, connection, provider, remoteId, revision } = row;
  const { summary, updatedAt, changeState } = row;
  const status = {
    state:
      changeState === "running"
        ? "applying"
        : changeState === "failed"
          ? "failed"
          : "applied",
    awaiting: row.awaiting,
    change: row.lastChangeId,
    draft: Boolean(row.draftEdits),
    drift: row.drift,
    warnings: row.warnings,
  } as const;
  const identity = { name, kind, connection, provider, remoteId };
  return { ...identity, revision, summary, status, updatedAt };
}

export function currentSpec(row: ResourceRow): Promise<JsonObject> {
  return specAt(db(), row.id, row.revision);
}

export async function toResource(row: ResourceRow): Promise<Resource> {
  return { ...toSummary(row), spec: await currentSpec(row) };
}

function nameContains(text: string) {
  const pattern = `%${text.toLowerCase().replace(/[%_!]/g, "!$&")}%`;
  return sql<boolean>`lower(resources.name) like ${pattern} escape '!'`;
}

export async function listResources(
  access: Access,
  page: PageQuery & { search?: string; concern?: Concern },
) {
  const rows = await managedIn(access)
    .where("resources.name", ">", page.cursor ?? "")
    .where(nameContains(page.search ?? ""))
    .where(page.concern ? CONCERNS[page.concern] : sql<boolean>`true`)
    .orderBy("resources.name")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toSummary), page, (resource) => resource.name);
}
