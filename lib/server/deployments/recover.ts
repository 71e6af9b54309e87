/** The ways on from a failed run. */
import { audit } from "../audit/record";
import { timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { requireEdit } from "../members/rights";
import { Problem } from "../problem";
import { holdSecrets } from "../secrets/vault";
import type { Access } from "../workspaces/access";
import { getEditableDeployment } from "./deploy";
import { spendKey } from "./idempotency";
import { approvalsFor } from "./rehearsal";
import { rehearseRollback } from "./rollback";
import { runIn, updateRun, type RunRow } from "./rows";
import { setGoing } from "./run";
import type { Consent } from "./submit";

const state = "failed";

/** An approval is for now, and not for whenever its run is taken up again. */
const APPROVAL_LIFETIME = 24 * 60 * 60_000;

function allowanceOf({ approvedAt, approvers }: RunRow): number {
  const counts = approvedAt && approvedAt > timestamp(-APPROVAL_LIFETIME);
  return counts ? approvers.length : 0;
}

async function getFailed(access: Access, name: string) {
  await getEditableDeployment(access, name);
  return runIn({ state }, access, name);
}

export async function retryRun(access: Access, name: string, consent: Consent) {
  const run = await getFailed(access, name);
  if (run.rollingBack) {
    const detail =
      "This run is partly rolled back. Roll it back again, or deploy anew.";
    throw new Problem("conflict", detail);
  }
  if (run.plan.approvalsNeeded > allowanceOf(run)) {
    const detail =
      "This run was approved more than a day ago. Submit it again, to have what is left approved.";
    throw new Problem("conflict", detail);
  }
  await goOn(access, name, run, { rollingBack: 0, failure: null }, consent);
}

export async function rollBackRun(
  access: Access,
  name: string,
  consent: Consent,
) {
  const run = await getFailed(access, name);
  if (run.action === "teardown") {
    const detail =
      "A teardown cannot be rolled back. Retry it, or deploy anew.";
    throw new Problem("conflict", detail);
  }

  const undoing = await holdSecrets().during(() =>
    rehearseRollback(access, run),
  );
  for (const { resource } of undoing) requireEdit(access, resource);
  if ((await approvalsFor(access, undoing)) > allowanceOf(run)) {
    const detail =
      "An approval rule covers what this rollback would do, and the run has too few approvals from the last day. Deploy again or tear down, to ask for them.";
    throw new Problem("conflict", detail);
  }
  const mayDestroy = undoing.some(
    ({ action, plan, problems }) =>
      action === "delete" || plan?.destructive || problems.length > 0,
  );
  if (mayDestroy && consent.confirm !== name) {
    const detail = `This deletes what the run created, or brings back settings that delete data. To go ahead, add ?confirm=${name}.`;
    throw new Problem("confirmation-required", detail);
  }
  const { failure } = run;
  await goOn(access, name, run, { rollingBack: 1, failure }, consent);
}

/** A failed run goes on with the rights of whoever sets it going again. */
async function goOn(
  access: Access,
  name: string,
  run: RunRow,
  columns: Pick<RunRow, "rollingBack" | "failure">,
  { idempotency }: Consent,
) {
  const { id } = run;
  await inWorkspace(access.workspaceId, async (trx) => {
    const { finishedAt } = await runIn({ state, id }, access, name, trx);
    if (finishedAt !== run.finishedAt) {
      const detail =
        "Someone has just taken this run further. Look at it again.";
      throw new Problem("conflict", detail);
    }
    await spendKey(trx, access, run.deploymentId, idempotency);
    await updateRun(trx, id, {
      ...columns,
      state: "running",
      actorId: access.user.id,
      allowance: allowanceOf(run),
      finishedAt: null,
    });
    await audit(trx, access, {
      action: `deployment.${columns.rollingBack ? "rolling-back" : "retried"}`,
      subject: name,
      details: { run: id },
    });
  });
  setGoing(id);
}
