import type { Blueprint } from "@/lib/blueprints/schema";
import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import type { RunPlan, RunState } from "./schemas";

export type DeploymentRow = Tables["deployments"];

/** All that a run goes by, so that later edits to its sources change nothing. */
export interface RunRequest {
  /** With the selected components alone, and none in a teardown. */
  blueprint: Blueprint;
  /** The answers, the defaults and whatever else placeholders can name. */
  scope: JsonObject;
  onFailure: "stop" | "roll-back";
  /** Whether its author typed the deployment's name in, to destroy data. */
  confirmed?: boolean;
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

/** The latest run, which has to be in `state` and, if given, to be `id`. */
export async function runIn(
  { state, id }: { state: RunState; id?: string },
  access: Access,
  name: string,
  trx?: Queries,
): Promise<RunRow> {
  const run = await latestRun(await getDeploymentRow(access, name, trx), trx);
  if (run?.state !== state) {
    const detail = `That needs a run that is ${state}, and "${name}" is ${run?.state ?? "a draft"}.`;
    throw new Problem("conflict", detail);
  }
  if (id === undefined || run.id === id) return run;
  throw new Problem("plan-changed", "A later request has replaced this one.");
}

export function isTornDown(run: Pick<RunRow, "action" | "state"> | undefined) {
  return run?.action === "teardown" && run.state === "succeeded";
}

/** One that names the connection, and is not torn down. */
export function deploymentOn(
  trx: Queries,
  { workspaceId }: Access,
  connection: string,
) {
  return trx
    .selectFrom("deployments")
    .leftJoin("runs", "runs.id", "deployments.runId")
    .select("name")
    .where((eb) => eb.and({ workspaceId, connection }))
    .where((eb) =>
      eb.or([
        eb("runId", "is", null),
        eb("action", "<>", "teardown"),
        eb("state", "<>", "succeeded"),
      ]),
    )
    .executeTakeFirst();
}

/** The run whose outputs are in force. A failed one after it changes none. */
export function lastSuccess(deployment: DeploymentRow) {
  return lastRun(deployment, { state: "succeeded" });
}

/** The run that the deployment's answers were last submitted with. */
export function lastDeploy(deployment: DeploymentRow) {
  return lastRun(deployment, { action: "deploy" });
}

async function lastRun(
  { id: deploymentId }: DeploymentRow,
  such: Partial<Pick<RunRow, "state" | "action">>,
) {
  const row = await db()
    .selectFrom("runs")
    .select("id")
    .where((eb) => eb.and({ deploymentId, ...such }))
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
