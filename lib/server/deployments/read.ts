import { blueprintTitleIn } from "../blueprints/origin";
import { db } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { holdingsOf } from "./holdings";
import { resultsOf } from "./results";
import {
  getDeploymentRow,
  latestRun,
  runById,
  type DeploymentRow,
  type RunRow,
} from "./rows";
import {
  runSchema,
  runSummarySchema,
  type Deployment,
  type DeploymentSummary,
  type Run,
} from "./schemas";
import { readTasks } from "./tasks";

function toSummary(
  {
    name,
    blueprint,
    origin,
    connection,
    environment,
    updatedAt,
  }: DeploymentRow,
  run?: { action: RunRow["action"] | null; state: RunRow["state"] | null },
): DeploymentSummary {
  const gone = run?.action === "teardown" && run.state === "succeeded";
  const state = gone ? "torn-down" : (run?.state ?? "draft");
  return {
    name,
    blueprint,
    blueprintTitle: blueprintTitleIn(origin),
    connection,
    environment,
    state,
    updatedAt,
  };
}

/** The schema leaves out what only the runner needs. */
async function toRun(row: RunRow): Promise<Run> {
  const tasks = await readTasks(row.id);
  return runSchema.parse({ ...row, rollingBack: row.rollingBack === 1, tasks });
}

export async function getDeployment(
  access: Access,
  name: string,
): Promise<Deployment> {
  const row = await getDeploymentRow(access, name);
  const run = await latestRun(row);
  return {
    ...toSummary(row, run),
    answers: JSON.parse(row.answers),
    resources: (await holdingsOf(row.id)).map(({ resource }) => resource.name),
    run: run ? await toRun(run) : null,
    ...(await resultsOf(access, row)),
  };
}

export async function listDeployments(
  { workspaceId }: Access,
  { state, ...page }: PageQuery & { state?: RunRow["state"] },
) {
  const rows = await db()
    .selectFrom("deployments")
    .leftJoin("runs", "runs.id", "deployments.runId")
    .selectAll("deployments")
    .select(["runs.action", "runs.state"])
    .where("workspaceId", "=", workspaceId)
    .where("name", ">", page.cursor ?? "")
    .$call((all) => (state ? all.where("runs.state", "=", state) : all))
    .orderBy("name")
    .limit(page.limit + 1)
    .execute();
  const summaries = rows.map((row) => toSummary(row, row));
  return toPage(summaries, page, ({ name }) => name);
}

/** Newest first. */
export async function listRuns(access: Access, name: string, page: PageQuery) {
  const { id } = await getDeploymentRow(access, name);
  const rows = await db()
    .selectFrom("runs")
    .select(["id", "action", "state", "rollingBack", "approvers", "failure"])
    .select(["createdAt", "finishedAt"])
    .where("deploymentId", "=", id)
    .$if(page.cursor !== undefined, (query) =>
      query.where("id", "<", page.cursor ?? ""),
    )
    .orderBy("id", "desc")
    .limit(page.limit + 1)
    .execute();
  const runs = rows.map((row) =>
    runSummarySchema.parse({
      ...row,
      rollingBack: row.rollingBack === 1,
      approvers: JSON.parse(row.approvers),
    }),
  );
  return toPage(runs, page, (run) => run.id);
}

export async function getRun(access: Access, name: string, id: string) {
  const deployment = await getDeploymentRow(access, name);
  const run = await runById(id);
  if (run.deploymentId !== deployment.id) throw notFound("run", id);
  return toRun(run);
}
