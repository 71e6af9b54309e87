/** What people decide about a run: to approve, reject, retry or roll it back. */
import { audit } from "../audit/record";
import { findUser } from "../auth/users";
import type { Queries } from "../db/database";
import { timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { requireEdit } from "../members/rights";
import { Problem } from "../problem";
import { findResourceRow } from "../resources/resources";
import { enterWorkspace, type Access } from "../workspaces/access";
import { getEditableDeployment } from "./deploy";
import { asProblem } from "./explain";
import { planRun } from "./plan";
import { getDeploymentRow, latestRun, updateRun, type RunRow } from "./rows";
import { setGoing } from "./run";
import type { RunState } from "./schemas";
import { addTasks, checkConsent, type Consent } from "./submit";
import { readTasks } from "./tasks";

async function runIn(
  state: RunState,
  access: Access,
  name: string,
  trx?: Queries,
): Promise<RunRow> {
  const run = await latestRun(await getDeploymentRow(access, name, trx), trx);
  if (run?.state === state) return run;
  const detail = `That needs a run that is ${state}, and "${name}" is ${run?.state ?? "a draft"}.`;
  throw new Problem("conflict", detail);
}

/** As for a single change, it takes the right to edit what it is about. */
export async function requireSay(access: Access, { plan }: RunRow) {
  for (const { name, kind } of plan.resources) {
    const unborn = { id: "", name, kind, labels: "[]" };
    requireEdit(access, (await findResourceRow(access, name)) ?? unborn);
  }
}

/** Approves the plan as it is now. The last approval needed starts the run. */
export async function approveRun(
  access: Access,
  name: string,
  consent: Consent,
) {
  const deployment = await getDeploymentRow(access, name);
  const run = await runIn("awaiting-approval", access, name);
  const { authors, fingerprint, destructive } = run.plan;
  await requireSay(access, run);
  if (authors.includes(access.user.email)) {
    const detail =
      "You are an author of this deployment, so someone else must approve it.";
    throw new Problem("forbidden", detail);
  }

  const actor = await findUser(run.actorId);
  if (!actor) throw new Problem("conflict", "Whoever asked for this is gone.");
  const asActor = await enterWorkspace(actor, access.workspace.name);
  const fresh = await planRun(asActor, deployment, run.request, authors).catch(
    asProblem,
  );
  const plan = {
    ...fresh,
    approvalsNeeded: Math.max(1, fresh.approvalsNeeded),
  };
  const whileAwaiting = <T>(work: (trx: Queries, now: RunRow) => Promise<T>) =>
    inWorkspace(access.workspaceId, async (trx) => {
      const now = await runIn("awaiting-approval", access, name, trx);
      if (now.id === run.id) return work(trx, now);
      throw new Problem(
        "plan-changed",
        "A later request has replaced this one.",
      );
    });

  if (plan.ready && plan.fingerprint !== fingerprint) {
    const columns = { plan: JSON.stringify(plan), approvers: "[]" };
    await whileAwaiting((trx) => updateRun(trx, run.id, columns));
  }
  checkConsent(name, plan, {
    plan: consent.plan ?? fingerprint,
    confirm: destructive ? name : consent.confirm,
  });

  const started = await whileAwaiting(async (trx, now) => {
    const approvers = [...new Set([...now.approvers, access.user.email])];
    const enough = approvers.length >= plan.approvalsNeeded;
    await updateRun(trx, run.id, {
      approvers: JSON.stringify(approvers),
      state: enough ? "running" : now.state,
    });
    if (enough) await addTasks(trx, run.id, plan);
    await audit(trx, access, {
      action: "deployment.approved",
      subject: name,
      details: { run: run.id, plan: plan.fingerprint },
    });
    return enough;
  });
  if (started) setGoing(run.id);
}

/** Its author may too, which withdraws it. */
export async function rejectRun(access: Access, name: string, reason?: string) {
  const run = await runIn("awaiting-approval", access, name);
  if (run.actorId !== access.user.id) await requireSay(access, run);
  await inWorkspace(access.workspaceId, async (trx) => {
    const { id } = await runIn("awaiting-approval", access, name, trx);
    const failure = `Rejected by ${access.user.email}${reason ? `: ${reason}` : "."}`;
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

export async function retryRun(access: Access, name: string) {
  await goOn(access, name, "deployment.retried", async (run) => {
    if (!run.rollingBack) return { rollingBack: 0, failure: null };
    const detail =
      "This run is partly rolled back. Roll it back again, or deploy anew.";
    throw new Problem("conflict", detail);
  });
}

export async function rollBackRun(
  access: Access,
  name: string,
  confirm?: string,
) {
  await goOn(access, name, "deployment.rolling-back", async (run, trx) => {
    if (run.action === "teardown") {
      throw new Problem(
        "conflict",
        "A teardown cannot be rolled back. Retry it, or deploy anew.",
      );
    }
    const deletes = (await readTasks(run.id, trx)).some(
      ({ state, action }) => state === "done" && action === "create",
    );
    if (!deletes || confirm === name) return { rollingBack: 1 };
    const detail = `This deletes what the run created, with anything stored there since. To go ahead, add ?confirm=${name}.`;
    throw new Problem("confirmation-required", detail);
  });
}

/** A failed run goes on with the rights of whoever sets it going again. */
async function goOn(
  access: Access,
  name: string,
  action: "deployment.retried" | "deployment.rolling-back",
  decide: (
    run: RunRow,
    trx: Queries,
  ) => Promise<{ rollingBack: 0 | 1; failure?: null }>,
) {
  await getEditableDeployment(access, name);
  const id = await inWorkspace(access.workspaceId, async (trx) => {
    const run = await runIn("failed", access, name, trx);
    await updateRun(trx, run.id, {
      ...(await decide(run, trx)),
      state: "running",
      actorId: access.user.id,
      finishedAt: null,
    });
    await audit(trx, access, {
      action,
      subject: name,
      details: { run: run.id },
    });
    return run.id;
  });
  setGoing(id);
}
