import { audit } from "../audit/record";
import { acquireLease } from "../changes/lease";
import { db } from "../db/database";
import { timestamp } from "../db/values";
import { log } from "../log";
import { reasonFor } from "./attempt";
import { goForward } from "./forward";
import { reorderHoldings } from "./holdings";
import { rollBack } from "./rollback";
import { runById, updateRun } from "./rows";
import { openRunner, type Runner } from "./runner";

/**
 * Brings a run to its end, unless another process is doing so. A new run, a
 * retry and one that a crash interrupted take the same path, led by the journal.
 */
export async function carryOut(runId: string, patience = 0): Promise<void> {
  try {
    const lease = await acquireLease(runId, patience);
    if (!lease) return;
    try {
      const run = await runById(runId);
      if (run.state === "running") await toItsEnd(await openRunner(run, lease));
    } finally {
      await lease.release();
    }
  } catch (err) {
    log().error({ err, run: runId }, "A deployment broke off");
  }
}

async function toItsEnd(runner: Runner): Promise<void> {
  const { run } = runner;
  let { failure } = run;
  if (!run.rollingBack) {
    failure = await goForward(runner).then(() => null, reasonFor);
    if (failure === null) return end(runner, "succeeded", null);
    if (run.request.onFailure === "stop") return end(runner, "failed", failure);
    const columns = { rollingBack: 1 as const, allowance: null, failure };
    await runner.guarded((trx) => updateRun(trx, run.id, columns));
    Object.assign(run, columns);
  }

  const obstacle = await rollBack(runner).then(() => null, reasonFor);
  return end(runner, obstacle ? "failed" : "rolled-back", obstacle ?? failure);
}

function end(
  { guarded, run, deployment }: Runner,
  state: "succeeded" | "failed" | "rolled-back",
  failure: string | null,
) {
  return guarded(async (trx) => {
    const now = timestamp();
    await updateRun(trx, run.id, { state, failure, finishedAt: now });
    if (state === "succeeded") await reorderHoldings(trx, run);
    await trx
      .updateTable("deployments")
      .set({ updatedAt: now })
      .where("id", "=", deployment.id)
      .execute();
    await audit(
      trx,
      { workspaceId: deployment.workspaceId, user: { id: run.actorId } },
      {
        action: `deployment.${state}`,
        subject: deployment.name,
        details: { run: run.id, type: run.action, failure },
      },
    );
  });
}

/** Takes over the runs whose process died, once their leases have lapsed. */
export async function resumeInterruptedRuns(): Promise<void> {
  const running = await db()
    .selectFrom("runs")
    .select("id")
    .where("state", "=", "running")
    .execute();
  await Promise.all(running.map(({ id }) => carryOut(id)));
}

/** The run outlives the request. Its last holder may still be letting go. */
export function setGoing(runId: string): void {
  void carryOut(runId, 2_000);
}
