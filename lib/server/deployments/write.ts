import { setTimeout as sleep } from "node:timers/promises";
import { getChange } from "../changes/changes";
import type { Change } from "../changes/schemas";
import type { Outcome, Planned } from "../changes/submission";
import { db } from "../db/database";
import { newId } from "../db/values";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import type { Proposal } from "./proposal";
import { isAsReviewed } from "./review";
import type { Runner } from "./runner";
import type { PlannedResource } from "./schemas";

const POLL_INTERVAL = 250;

/**
 * Makes one task's change through the write path, exactly once: after a crash
 * it finds the change again by its key. Without `reviewed`, it is an undo.
 */
export async function write(
  runner: Runner,
  key: string,
  make: (access: Access) => Promise<Proposal>,
  reviewed?: PlannedResource,
): Promise<{ resourceId: string; revision?: number }> {
  const outcome =
    (await earlierOutcome(runner, key)) ??
    (await begin(runner, key, await make(await runner.access()), reviewed));
  if (outcome.type === "planned") throw new Error("A run is no rehearsal.");

  const { resourceId } = outcome;
  if (outcome.type === "unchanged") {
    await runner.record(key, { say: ["Nothing needed to change."] });
    return { resourceId, revision: (await resourceById(resourceId)).revision };
  }
  const change = await follow(runner, key, outcome.change);
  return { resourceId, revision: change.revision ?? undefined };
}

/** Whoever made it, and whatever has become of their rights since. */
async function earlierOutcome(
  { deployment, task }: Runner,
  key: string,
): Promise<Outcome | undefined> {
  const { attempt, state } = task(key);
  if (!attempt) return undefined;
  const row = await db()
    .selectFrom("changes")
    .select(["id", "resourceId", "state"])
    .where("workspaceId", "=", deployment.workspaceId)
    .where("idempotencyKey", "=", attempt)
    .executeTakeFirst();
  // A failure that the task has taken in is what a retry is for.
  if (!row || (row.state === "failed" && state !== "running")) return undefined;
  const change = await getChange(deployment, row.id);
  return { type: "submitted", resourceId: row.resourceId, change };
}

async function begin(
  runner: Runner,
  key: string,
  proposal: Proposal,
  reviewed?: PlannedResource,
): Promise<Outcome> {
  const { action, resource, before, holding, remarks: say } = proposal;
  const attempt = newId();
  const known = { attempt, action, resourceId: resource?.id, before, holding };
  await runner.record(key, { state: "running", ...known, say });
  if (action === "none" && resource) {
    return { type: "unchanged", resourceId: resource.id };
  }

  const name = resource?.name ?? reviewed?.name ?? "";
  async function vouch({ plan, current, spec }: Planned, approvals: number) {
    if (reviewed && !isAsReviewed({ ...proposal, plan }, reviewed)) {
      const detail = `"${name}" has changed since this run was reviewed. Review the deployment again.`;
      throw new Problem("plan-changed", detail);
    }
    if (approvals > (runner.run.allowance ?? Infinity)) {
      const detail = `An approval rule covers this change to "${name}", and the run has too few approvals that still count. Deploy again or tear down, to ask for them.`;
      throw new Problem("conflict", detail);
    }
    if (!current) return;
    // A change takes in edits from outside, which undoing it must leave alone.
    const say = reviewed ? [] : plan.warnings.map(({ message }) => message);
    await runner.record(key, { before: current, after: spec, say });
  }
  return proposal.submit({
    idempotency: { key: attempt, requestHash: "deployment" },
    wait: POLL_INTERVAL,
    confirm: name,
    note: `${reviewed ? "Deployment" : "Rollback of"} ${runner.deployment.name}`,
    vouch,
  });
}

/** Copies the change's journal into the task's log, until the change has ended. */
async function follow(
  runner: Runner,
  key: string,
  change: Change,
): Promise<Change> {
  let told: string[] = [];
  for (; ; change = await getChange(runner.deployment, change.id)) {
    const lines = change.journal.map(({ title, state, remark }) =>
      ["pending", "written"].includes(state)
        ? ""
        : `${title}: ${state}. ${remark ?? ""}`.trim(),
    );
    const say = lines.filter((line, index) => line && line !== told[index]);
    if (say.length > 0 || runner.task(key).change !== change.id) {
      await runner.record(key, { change: change.id, say });
    }
    told = lines;
    if (change.finishedAt !== null) break;
    await sleep(POLL_INTERVAL);
  }
  if (!change.failure) return change;

  if (
    change.journal.some(({ state }) => ["stands", "unknown"].includes(state))
  ) {
    await runner.record(key, { stood: true });
  }
  throw new Problem(change.failure.code, change.failure.message);
}
