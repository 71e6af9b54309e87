import { findUser } from "../auth/users";
import type { Lease } from "../changes/lease";
import { db, type Queries } from "../db/database";
import { inWorkspace, publish } from "../events/publish";
import { requireNeed } from "../members/rights";
import { Problem } from "../problem";
import { enterWorkspace, type Access } from "../workspaces/access";
import type { DeploymentRow, RunRow } from "./rows";
import { logged, readTasks, saveTask, type Task } from "./tasks";

type Write = (trx: Queries) => Promise<unknown>;

/** A run in the hands of the one process that holds its lease. */
export interface Runner {
  deployment: DeploymentRow;
  run: RunRow;
  tasks: Map<string, Task>;
  /** Asked anew for each write, since a run can outlast someone's rights. */
  access(): Promise<Access>;
  guarded(write: Write): Promise<void>;
  task(key: string): Task;
  /** Stores a task's new state, a line of its log, and whatever goes with it. */
  record(
    key: string,
    update: Partial<Task> & { say?: string[] },
    alongside?: Write,
  ): Promise<void>;
}

export async function openRunner(run: RunRow, lease: Lease): Promise<Runner> {
  const { workspace, ...deployment } = await db()
    .selectFrom("deployments")
    .innerJoin("workspaces", "workspaces.id", "deployments.workspaceId")
    .selectAll("deployments")
    .select("workspaces.name as workspace")
    .where("deployments.id", "=", run.deploymentId)
    .executeTakeFirstOrThrow();
  const { workspaceId } = deployment;
  const tasks = new Map((await readTasks(run.id)).map((t) => [t.key, t]));

  const guarded = (write: Write) =>
    inWorkspace(workspaceId, async (trx) => {
      await lease.renew(trx);
      await write(trx);
      await publish(trx, workspaceId, { type: "changed" });
    });

  function task(key: string): Task {
    const found = tasks.get(key);
    if (found) return found;
    const detail = `This run was not reviewed with the step ${key}. Review the deployment again.`;
    throw new Problem("plan-changed", detail);
  }

  return {
    deployment,
    run,
    tasks,
    guarded,
    task,
    async access() {
      const user = await findUser(run.actorId);
      if (!user) throw new Problem("forbidden", "Whoever ran this is gone.");
      const access = await enterWorkspace(user, workspace);
      await requireNeed(access, "editor");
      return access;
    },
    async record(key, { say = [], ...update }, alongside) {
      const next = { ...task(key), ...update, log: logged(task(key), ...say) };
      await guarded(async (trx) => {
        await saveTask(trx, run.id, next);
        await alongside?.(trx);
      });
      tasks.set(key, next);
    },
  };
}
