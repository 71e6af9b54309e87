import { checkDrift } from "../drift/drift";
import { Problem } from "../problem";
import { resourceById, type ResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";
import { attempt, TaskFailure } from "./attempt";
import { otherHolders, setHolding } from "./holdings";
import {
  proposeDeletion,
  proposeNothing,
  proposeReversal,
  type Proposal,
} from "./proposal";
import { rehearse } from "./rehearsal";
import type { RunRow } from "./rows";
import type { Runner } from "./runner";
import { readTasks, saveTask, taskKeys, type Task } from "./tasks";
import { write } from "./write";

/** The tasks that are left to take back, dependants first. */
async function leftToUndo({ plan }: RunRow, tasks: Task[]) {
  const left = [];
  for (const { name } of plan.resources.toReversed()) {
    const task = tasks.find(({ key }) => key === taskKeys.resource(name));
    if (task?.state === "done" && task.resourceId && task.action !== "delete") {
      left.push({ task, resource: await resourceById(task.resourceId) });
    }
  }
  return left;
}

export async function rehearseRollback(access: Access, run: RunRow) {
  const rehearsals = [];
  const left = await leftToUndo(run, await readTasks(run.id));
  for (const { task, resource } of left) {
    if (task.action === "none" || resource.removedAt) continue;
    const rehearsal = await rehearse("update", () =>
      reversal(access, task, resource),
    );
    rehearsals.push({ ...rehearsal, resource });
  }
  return rehearsals;
}

/** Takes back what this run made or changed, last first, and nothing else. */
export async function rollBack(runner: Runner): Promise<void> {
  const { run, tasks } = runner;
  for (const { task, resource } of await leftToUndo(run, [...tasks.values()])) {
    await undo(runner, task, await resourceById(resource.id));
  }

  const standing = run.plan.resources
    .map(({ name }) => runner.task(taskKeys.resource(name)))
    .find(
      ({ state, action, stood }) =>
        state === "stands" ||
        (stood && action === "update") ||
        (state === "done" && action === "delete"),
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
  const isMoot = task.action === "none" || resource.removedAt !== null;
  if (isMoot && !runner.tasks.has(key)) return finish();

  if (!runner.tasks.has(key)) {
    const title = `${task.action === "create" ? "Delete" : "Restore"} ${name}`;
    const { component } = task;
    const added: Task = { key, component, title, state: "pending", log: [] };
    await runner.guarded((trx) => saveTask(trx, runner.run.id, added));
    runner.tasks.set(key, added);
  }
  await attempt(runner, key, async () => {
    await write(runner, key, async (access) => {
      if (isMoot) return proposeNothing(resource);
      if (task.action === "create")
        await refuseIfEdited(runner, task, resource);
      return reversal(access, task, resource);
    });
    await runner.record(key, { state: "done" });
  });
  await finish();
}

async function reversal(
  access: Access,
  { action, before: from = {}, after: to = from }: Task,
  resource: ResourceRow,
): Promise<Proposal> {
  if (action !== "create") {
    return proposeReversal(access, resource, { from, to }, { reviewed: false });
  }
  // An edit may still get in while the deletion waits for its turn.
  const ifMatch = `"${resource.revision}"`;
  const { submit, ...deletion } = proposeDeletion(access, resource);
  return { ...deletion, submit: (given) => submit({ ...given, ifMatch }) };
}

async function refuseIfEdited(
  { deployment }: Runner,
  { revision }: Task,
  resource: ResourceRow,
) {
  const { state, message } = await checkDrift(resource);
  if (state === "unreadable") {
    throw new Problem("provider-failed", message ?? "It could not be read.");
  }
  const edited =
    state === "drifted" ||
    resource.revision !== revision ||
    Boolean(resource.draftEdits) ||
    (await otherHolders(deployment.id, resource.id)).length > 0;
  if (!edited) return;
  const detail = `Someone has edited "${resource.name}" since this run made it, so it was kept. Delete it or stop managing it, then roll back again.`;
  throw new Problem("conflict", detail);
}
