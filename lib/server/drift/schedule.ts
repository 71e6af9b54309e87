import { db } from "../db/database";
import { timestamp } from "../db/values";
import { log } from "../log";
import { resourceById } from "../resources/resources";
import { settings } from "../settings";
import { checkDrift } from "./drift";

/** So that one slow provider does not hold up every other resource. */
const WORKERS = 4;

/** Checks the resources of monitored workspaces whose last check is too old. */
export async function checkDueResources(): Promise<void> {
  const dueBefore = timestamp(-settings().driftInterval);
  const due = await db()
    .selectFrom("resources")
    .innerJoin("workspaces", "workspaces.id", "resources.workspaceId")
    .select("resources.id")
    .where("monitoring", "=", 1)
    .where("removedAt", "is", null)
    .where("revision", ">", 0)
    .where("checkedAt", "<", dueBefore)
    .orderBy("checkedAt")
    .execute();

  const queue = due.values();
  async function work() {
    for (const { id } of queue) {
      try {
        if (await claim(id, dueBefore))
          await checkDrift(await resourceById(id));
      } catch (err) {
        log().error({ err, resource: id }, "A drift check failed");
      }
    }
  }
  await Promise.all(Array.from({ length: WORKERS }, work));
}

/** Of all processes that find a check due, only one gets to run it. */
async function claim(id: string, dueBefore: string): Promise<boolean> {
  const { numUpdatedRows } = await db()
    .updateTable("resources")
    .set({ checkedAt: timestamp() })
    .where("id", "=", id)
    .where("checkedAt", "<", dueBefore)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}
