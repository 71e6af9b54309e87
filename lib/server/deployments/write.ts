import { setTimeout as sleep } from "node:timers/promises";
import { needsConfirmation } from "@/lib/schema/form";
import { getChange } from "../changes/changes";
import { earlierOutcome } from "../changes/idempotency";
import type { Change, Plan } from "../changes/schemas";
import type { Outcome } from "../changes/submission";
import { newId } from "../db/values";
import { Problem } from "../problem";
import { resourceById } from "../resources/resources";
import type { Access } from "../workspaces/access";
import type { Proposal } from "./proposal";
import type { Runner } from "./runner";
import type { PlannedResource } from "./schemas";

const POLL_INTERVAL = 250;

const idempotency = (key: string) => ({ key, requestHash: "deployment" });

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
  const access = await runner.access();
  const { state, attempt } = runner.task(key);
  const earlier =
    state === "running" && attempt
      ? await earlierOutcome(access, { idempotency: idempotency(attempt) })
      : undefined;
  const outcome =
    earlier ?? (await begin(runner, key, await make(access), reviewed));
  if (outcome.type === "planned") throw new Error("A run is no rehearsal.");

  const { resourceId } = outcome;
  if (outcome.type === "unchanged") {
    await runner.record(key, { say: ["Nothing needed to change."] });
    return { resourceId, revision: (await resourceById(resourceId)).revision };
  }
  const change = await follow(runner, key, access, outcome.change);
  return { resourceId, revision: change.revision ?? undefined };
}

async function begin(
  runner: Runner,
  key: string,
  { action, resource, before, holding, submit }: Proposal,
  reviewed?: PlannedResource,
): Promise<Outcome> {
  const attempt = newId();
  const state = "running";
  await runner.record(key, { state, attempt, action, before, holding });
  if (action === "none" && resource) {
    return { type: "unchanged", resourceId: resource.id };
  }
  return submit({
    idempotency: idempotency(attempt),
    wait: POLL_INTERVAL,
    confirm: resource?.name ?? reviewed?.name,
    note: `${reviewed ? "Deployment" : "Rollback of"} ${runner.deployment.name}`,
    vouch: (plan) => reviewed && requireReviewed(action, plan, reviewed),
  });
}

/** Values that were pending may be filled in. Nothing else may be a surprise. */
function requireReviewed(
  action: Proposal["action"],
  plan: Plan,
  { name, ...reviewed }: PlannedResource,
) {
  const gist = ({ differences, consequences }: Plan) => [
    ...differences.map(({ trail, action, before }) =>
      JSON.stringify([trail, action, before]),
    ),
    ...consequences
      .filter((item) => needsConfirmation(item) || item.effect === "widens")
      .map(({ effect, pointer }) => effect + pointer),
  ];
  const shown = new Set(reviewed.plan && gist(reviewed.plan));
  const asReviewed = reviewed.plan
    ? gist(plan).every((item) => shown.has(item))
    : !plan.destructive;
  if (action === reviewed.action && asReviewed) return;
  const detail = `"${name}" has changed since this run was reviewed. Review the deployment again.`;
  throw new Problem("plan-changed", detail);
}

/** Copies the change's journal into the task's log, until the change has ended. */
async function follow(
  runner: Runner,
  key: string,
  access: Access,
  change: Change,
): Promise<Change> {
  let told: string[] = [];
  for (; ; change = await getChange(access, change.id)) {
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
    await runner.record(key, { state: "stands" });
  }
  throw new Problem(change.failure.code, change.failure.message);
}
