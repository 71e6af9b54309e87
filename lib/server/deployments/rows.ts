import type { Blueprint } from "@/lib/blueprints/schema";
import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import type { RunPlan } from "./schemas";

export type DeploymentRow = Tables["deployments"];

/** All that a run goes by, so that later edits to its sources change nothing. */
export interface RunRequest {
  /** With the selected components alone, and none in a teardown. */
  blueprint: Blueprint;
  /** The answers, the defaults and whatever else placeholders can name. */
  scope: JsonObject;
  onFailure: "stop" | "roll-back";
}

export type RunRow = Omit<Tables["runs"], "request" | "plan" | "approvers"> & {
  request: RunRequest;
  plan: RunPlan;
  approvers: string[];
};

export function findDeployment(
  { workspaceId }: Access,
  name: string,
  queries: Queries = db(),
) {
  return queries
    .selectFrom("deployments")
    .selectAll()
    .where((eb) => eb.and({ workspaceId, name }))
    .executeTakeFirst();
}

export async function getDeploymentRow(
  access: Access,
  name: string,
  queries?: Queries,
): Promise<DeploymentRow> {
  const row = await findDeployment(access, name, queries);
  if (!row) throw notFound("deployment", name);
  return row;
}

export async function runById(
  id: string,
  queries: Queries = db(),
): Promise<RunRow> {
  const row = await queries
    .selectFrom("runs")
    .selectAll()
    .where("id", "=", id)
    .executeTakeFirstOrThrow(() => notFound("run", id));
  return {
    ...row,
    request: JSON.parse(row.request),
    plan: JSON.parse(row.plan),
    approvers: JSON.parse(row.approvers),
  };
}

export async function latestRun({ runId }: DeploymentRow, queries?: Queries) {
  return runId === null ? undefined : runById(runId, queries);
}

/** The run whose outputs are in force. A failed one after it changes none. */
export async function lastSuccess({ id: deploymentId }: DeploymentRow) {
  const row = await db()
    .selectFrom("runs")
    .select("id")
    .where((eb) => eb.and({ deploymentId, state: "succeeded" }))
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return row && runById(row.id);
}

export function updateRun(
  trx: Queries,
  id: string,
  columns: Partial<Tables["runs"]>,
) {
  return trx.updateTable("runs").set(columns).where("id", "=", id).execute();
}
