import { audit } from "../audit/record";
import { findUser, findUserByEmail } from "../auth/users";
import { timestamp } from "../db/values";
import { inWorkspace, publish } from "../events/publish";
import { requireNeed } from "../members/rights";
import { Problem } from "../problem";
import { holdSecrets } from "../secrets/vault";
import { enterWorkspace, type Access } from "../workspaces/access";
import { spendKey } from "./idempotency";
import { planRun } from "./plan";
import { requireSay } from "./rights";
import { getDeploymentRow, runIn, updateRun, type RunRow } from "./rows";
import { setGoing } from "./run";
import type { RunPlan } from "./schemas";
import { addTasks, checkConsent, type Consent } from "./submit";

const state = "awaiting-approval";

/** Approves the plan as it is now. The last approval needed starts the run. */
export async function approveRun(
  access: Access,
  name: string,
  consent: Consent,
) {
  const run = await runIn({ state }, access, name);
  const { id, request } = run;
  await requireSay(access, run);
  if (run.plan.authors.includes(access.user.email)) {
    const detail =
      "You are an author of this deployment, so someone else must approve it.";
    throw new Problem("forbidden", detail);
  }

  const plan = await replan(access, name, run);
  checkConsent(name, plan, {
    plan: consent.plan ?? run.plan.fingerprint,
    confirm: request.confirmed ? name : consent.confirm,
  });
  const lapsed = await withoutSay(access, run.approvers, plan);

  const started = await inWorkspace(access.workspaceId, async (trx) => {
    const now = await runIn({ state, id }, access, name, trx);
    if (now.plan.fingerprint !== plan.fingerprint) {
      const detail = "The plan has just changed. Review it again.";
      throw new Problem("plan-changed", detail, { plan: now.plan });
    }
    await spendKey(trx, access, run.deploymentId, consent.idempotency);
    const others = now.approvers.filter((email) => !lapsed.includes(email));
    const approvers = [...new Set([...others, access.user.email])];
    await updateRun(trx, id, {
      plan: JSON.stringify(plan),
      approvers: JSON.stringify(approvers),
    });
    await audit(trx, access, {
      action: "deployment.approved",
      subject: name,
      details: { run: id, plan: plan.fingerprint },
    });
    if (approvers.length < plan.approvalsNeeded) return false;

    await addTasks(trx, id, plan);
    await updateRun(trx, id, {
      state: "running",
      allowance: approvers.length,
      approvedAt: timestamp(),
    });
    return true;
  });
  if (started) setGoing(id);
}

/** Plans it with its requester's rights. A new plan voids the approvals so far. */
async function replan(access: Access, name: string, run: RunRow) {
  const { id, request, actorId } = run;
  const actor = await asEditor(access, await findUser(actorId));
  if (!actor) {
    const detail =
      "Whoever asked for this may no longer edit here. Someone else must submit it again.";
    throw new Problem("conflict", detail);
  }
  const deployment = await getDeploymentRow(access, name);
  const fresh = await holdSecrets().during(() =>
    planRun(actor, deployment, request, run.plan.authors),
  );
  const approvalsNeeded = Math.max(1, fresh.approvalsNeeded);
  const plan = { ...fresh, approvalsNeeded };
  if (!plan.ready) return plan;

  await inWorkspace(access.workspaceId, async (trx) => {
    const now = await runIn({ state, id }, access, name, trx);
    if (now.plan.fingerprint === plan.fingerprint) return;
    await updateRun(trx, id, { plan: JSON.stringify(plan), approvers: "[]" });
    await publish(trx, access.workspaceId, { type: "changed" });
  });
  return plan;
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Problem)) throw error;
}

async function asEditor(
  { workspace }: Access,
  user: Access["user"] | undefined,
) {
  if (!user) return undefined;
  try {
    const access = await enterWorkspace(user, workspace.name);
    await requireNeed(access, "editor");
    return access;
  } catch (error) {
    return unlessRefused(error);
  }
}

/** Those who could not approve the plan today. */
async function withoutSay(access: Access, emails: string[], plan: RunPlan) {
  const lapsed = [];
  for (const email of emails) {
    const approver = await asEditor(access, await findUserByEmail(email));
    const counts =
      approver &&
      (await requireSay(approver, { plan }).then(() => true, unlessRefused));
    if (!counts) lapsed.push(email);
  }
  return lapsed;
}

/** Its requester may too, which withdraws it. */
export async function rejectRun(access: Access, name: string, reason?: string) {
  const run = await runIn({ state }, access, name);
  const isOwn = run.actorId === access.user.id;
  if (!isOwn) await requireSay(access, run);
  await inWorkspace(access.workspaceId, async (trx) => {
    const { id } = await runIn({ state, id: run.id }, access, name, trx);
    const failure = `${isOwn ? "Withdrawn" : "Rejected"} by ${access.user.email}${reason ? `: ${reason}` : "."}`;
    await updateRun(trx, id, {
      state: "rejected",
      failure,
      finishedAt: timestamp(),
    });
    await audit(trx, access, {
      action: "deployment.rejected",
      subject: name,
      details: { run: id, reason },
    });
  });
}
