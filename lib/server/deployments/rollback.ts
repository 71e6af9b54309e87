import { db } from "../db/database";
import { checkDrift } from "../drift/drift";
import { Problem } from "../problem";
import { resourceById, type ResourceRow } from "../resources/resources";
import { specAt } from "../resources/revisions";
import type { Access } from "../workspaces/access";
import { attempt, TaskFailure } from "./attempt";
import { otherHolders, setHolding } from "./holdings";
import { proposeDeletion, proposeReversal } from "./proposal";
import type { Runner } from "./runner";
import { saveTask, taskKeys, type Task } from "./tasks";
import { write } from "./write";

/** Takes back what this run made or changed, last first, and nothing else. */
export async function rollBack(runner: Runner): Promise<void> {
  for (const { name } of runner.run.plan.resources.toReversed()) {
    const task = runner.task(taskKeys.resource(name));
    if (task.state === "done" && task.resourceId && task.action !== "delete") {
      await undo(runner, task, await resourceById(task.resourceId));
    }
  }

  const standing = [...runner.tasks.values()].find(
    ({ state, action, key }) =>
      state === "stands" ||
      (state === "done" && action === "delete" && !key.startsWith("undo:")),
  );
  if (standing) {
    const message = `All else was rolled back, but "${standing.title}" could not be, or not wholly. Its log says what is in effect.`;
    throw new TaskFailure(message);
  }
}

async function undo(runner: Runner, task: Task, resource: ResourceRow) {
  const { name, id: resourceId } = resource;
  const key = taskKeys.undo(name);
  const holder = { deploymentId: runner.deployment.id, resourceId };
  const finish = () =>
    runner.record(task.key, { state: "undone" }, (trx) =>
      setHolding(trx, holder, task.holding),
    );
  const begun = runner.tasks.get(key)?.state === "running";
  if (task.action === "none" || (resource.removedAt && !begun)) return finish();

  if (!runner.tasks.has(key)) {
    const title = `${task.action === "create" ? "Delete" : "Restore"} ${name}`;
    const { component } = task;
    const added: Task = { key, component, title, state: "pending", log: [] };
    await runner.guarded((trx) => saveTask(trx, runner.run.id, added));
    runner.tasks.set(key, added);
  }
  await attempt(runner, key, async () => {
    await write(runner, key, (access) =>
      reversal(runner, access, task, resource),
    );
    await runner.record(key, { state: "done" });
  });
  await finish();
}

async function reversal(
  { deployment }: Runner,
  access: Access,
  { action, before = {}, revision = 0 }: Task,
  resource: ResourceRow,
) {
  if (action !== "create") {
    const to = await specAt(db(), resource.id, revision);
    return proposeReversal(access, resource, { from: before, to });
  }

  const touched =
    resource.revision !== revision ||
    Boolean(resource.draftEdits) ||
    (await otherHolders(deployment.id, resource.id)).length > 0 ||
    (await checkDrift(resource)).state === "drifted";
  if (!touched) return proposeDeletion(access, resource);
  const detail = `Someone has edited "${resource.name}" since this run made it, so it was kept. Delete it or stop managing it, then roll back again.`;
  throw new Problem("conflict", detail);
}
