import { needsConfirmation } from "@/lib/schema/form";
import { audit } from "../audit/record";
import type { Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { confirmRole } from "../members/membership";
import { notFound, Problem } from "../problem";
import { holdSecrets, type HeldSecrets } from "../secrets/vault";
import type { Access } from "../workspaces/access";
import { spendKey, type Idempotency } from "./idempotency";
import { takeName } from "./names";
import { planRun } from "./plan";
import {
  findDeployment,
  lastDeploy,
  latestRun,
  updateRun,
  type DeploymentRow,
  type RunRequest,
  type RunRow,
} from "./rows";
import { setGoing } from "./run";
import type { RunPlan } from "./schemas";
import { saveTask, tasksFor } from "./tasks";

export interface Consent {
  dryRun?: boolean;
  /** The deployment's name, typed in to allow destroying data. */
  confirm?: string;
  /** The fingerprint of the plan that was reviewed. */
  plan?: string;
  idempotency?: Idempotency;
}

export function checkConsent(name: string, plan: RunPlan, consent: Consent) {
  const failed = plan.preflight.filter(({ ok }) => !ok);
  if (failed.length > 0) {
    const faults = failed.map(
      ({ subject, message }) => `${subject}: ${message}`,
    );
    throw new Problem("invalid", faults.join(" "), { plan });
  }
  if (consent.plan !== undefined && consent.plan !== plan.fingerprint) {
    const detail =
      "The plan has changed since it was reviewed. Review it again.";
    throw new Problem("plan-changed", detail, { plan });
  }
  if (plan.destructive && consent.confirm !== name) {
    const losses = plan.resources
      .flatMap((resource) => resource.plan?.consequences ?? [])
      .filter(needsConfirmation)
      .slice(0, 3)
      .map(({ message }) => message);
    const loss = losses.join(" ") || "This deletes resources.";
    const detail = `${loss} To go ahead, add ?confirm=${name}.`;
    throw new Problem("confirmation-required", detail, { plan });
  }
}

export interface Submitted {
  /** As it will be stored. Without a row yet, it is inserted. */
  deployment: DeploymentRow;
  action: RunRow["action"];
  request: RunRequest;
  /** Those in its answers that are not stored yet. */
  secrets?: HeldSecrets;
  /** Whoever else edited its answers. */
  editors?: string[];
  alongside?(trx: Queries): Promise<void>;
}

/** Plans a run and, unless it is a rehearsal, starts it or asks for approval. */
export async function submitRun(
  access: Access,
  submitted: Submitted,
  consent: Consent,
): Promise<RunPlan> {
  const { deployment, action, request, secrets = holdSecrets() } = submitted;
  const last = await latestRun(deployment);
  // A plan made meanwhile would be of resources that are half done.
  if (last?.state === "running" && !consent.dryRun) throw busy(deployment);
  const authors = await authorsOf(access, submitted);
  const plan = await secrets.during(() =>
    planRun(access, deployment, request, authors),
  );
  if (consent.dryRun) return plan;
  checkConsent(deployment.name, plan, consent);

  const id = newId();
  const state = plan.approvalsNeeded > 0 ? "awaiting-approval" : "running";
  await inWorkspace(access.workspaceId, async (trx) => {
    await confirmRole(trx, access);
    await makeWay(trx, access, deployment);
    const row = { ...deployment, runId: id, updatedAt: timestamp() };
    const { revealed, ...columns } = row;
    await trx
      .insertInto("deployments")
      .values(row)
      .onConflict((conflict) => conflict.column("id").doUpdateSet(columns))
      .execute();
    await trx
      .insertInto("runs")
      .values({
        id,
        deploymentId: deployment.id,
        action,
        state,
        rollingBack: 0,
        actorId: access.user.id,
        request: JSON.stringify({ ...request, confirmed: plan.destructive }),
        plan: JSON.stringify(plan),
        approvers: "[]",
        allowance: 0,
        createdAt: timestamp(),
      })
      .execute();
    if (state === "running") await addTasks(trx, id, plan);
    await secrets.store(trx, deployment.id);
    await spendKey(trx, access, deployment.id, consent.idempotency);
    await submitted.alongside?.(trx);
    await audit(trx, access, {
      action: "deployment.requested",
      subject: deployment.name,
      details: { run: id, type: action, approvalsNeeded: plan.approvalsNeeded },
    });
  });
  if (state === "running") setGoing(id);
  return plan;
}

/** Answers that never ran are still their authors', whoever submits them again. */
async function authorsOf(
  { user }: Access,
  { deployment, action, editors = [] }: Submitted,
): Promise<string[]> {
  const last = action === "deploy" ? await lastDeploy(deployment) : undefined;
  const neverRan =
    last?.state === "awaiting-approval" || last?.state === "rejected";
  const earlier = neverRan ? last.plan.authors : [];
  return [...new Set([...earlier, ...editors, user.email])];
}

export async function addTasks(trx: Queries, runId: string, plan: RunPlan) {
  for (const task of tasksFor(plan)) await saveTask(trx, runId, task);
}

/** A deployment has one run at a time. A new one replaces a request. */
async function makeWay(trx: Queries, access: Access, planned: DeploymentRow) {
  const { id, name, runId } = planned;
  const stored = await findDeployment(access, name, trx);
  if (stored?.id !== id) {
    if (runId !== null) throw notFound("deployment", name);
    return takeName(trx, access, name);
  }
  const last = await latestRun(stored, trx);
  if (stored.runId !== runId || last?.state === "running") throw busy(planned);
  if (last?.state === "awaiting-approval") {
    const failure = "A later request replaced it.";
    const finishedAt = timestamp();
    await updateRun(trx, last.id, { state: "rejected", failure, finishedAt });
  }
}

function busy({ name }: DeploymentRow): Problem {
  const detail = `"${name}" has another run under way. Wait for it to end, then review again.`;
  return new Problem("conflict", detail);
}
