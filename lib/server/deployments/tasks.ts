/** A run's journal: each task is stored before it writes, and after. */
import type { Unfolded } from "@/lib/blueprints/unfold";
import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import type { Holding } from "./holdings";
import type { Proposal } from "./proposal";
import type { RunPlan, TaskView } from "./schemas";

export interface Task extends TaskView {
  /** Its change's Idempotency-Key, which lets a new process find that change. */
  attempt?: string;
  action?: Proposal["action"];
  resourceId?: string;
  /** What undoing it needs: live state on both sides, and the holding before. */
  before?: JsonObject;
  after?: JsonObject;
  holding?: Holding;
  revision?: number;
  /** Whether an attempt that failed left something in effect. */
  stood?: boolean;
  /** What a component's last task worked out. */
  unfolded?: Unfolded;
}

export const taskKeys = {
  resource: (name: string) => `resource:${name}`,
  check: (component: string) => `check:${component}`,
  undo: (name: string) => `undo:${name}`,
};

const VERBS = {
  create: "Create",
  update: "Change",
  delete: "Delete",
  none: "Keep",
};

/** In an order in which they could run one by one. */
export function tasksFor({ components, resources }: RunPlan): Task[] {
  const pending = { state: "pending" as const, log: [] };
  const writesOf = (component: string | null) =>
    resources
      .filter((resource) => resource.component === component)
      .map(({ name, action }) => ({
        ...pending,
        key: taskKeys.resource(name),
        component,
        title: `${VERBS[action]} ${name}`,
      }));
  return [
    ...components.flatMap(({ name }) => [
      ...writesOf(name),
      {
        ...pending,
        key: taskKeys.check(name),
        component: name,
        // Health checks are put to resources, so without any there are none.
        title:
          writesOf(name).length > 0
            ? "Check its health"
            : "Prepare its results",
      },
    ]),
    ...writesOf(null),
  ];
}

export async function readTasks(runId: string, queries: Queries = db()) {
  const rows = await queries
    .selectFrom("tasks")
    .select("task")
    .where("runId", "=", runId)
    .orderBy("position")
    .execute();
  return rows.map((row): Task => JSON.parse(row.task));
}

export async function saveTask(trx: Queries, runId: string, task: Task) {
  const columns = { task: JSON.stringify(task) };
  await trx
    .insertInto("tasks")
    .values({ runId, key: task.key, position: newId(), ...columns })
    .onConflict((conflict) =>
      conflict.columns(["runId", "key"]).doUpdateSet(columns),
    )
    .execute();
}

export function logged({ log }: Task, ...lines: string[]): Task["log"] {
  return [...log, ...lines.map((text) => ({ at: timestamp(), text }))];
}
