import type { JsonObject } from "@/lib/patch/json";
import { createsResource } from "../changes/place";
import type { Work } from "../changes/submission";
import { db } from "../db/database";
import { fieldProblem } from "../problem";
import type { Target } from "./target";

/**
 * An assigned ID is recorded when its creation ends. If it had been adopted by
 * then, the creation would fail, and undoing it would delete what was adopted.
 */
export async function refuseIfBeingCreated(
  { driver, id, form }: Target,
  connectionId: string,
  spec: JsonObject,
) {
  if (!driver.identify) return;
  const running = await db()
    .selectFrom("changes")
    .innerJoin("resources", "resources.id", "changes.resourceId")
    .select(["resources.name", "changes.work"])
    .where("changes.state", "=", "running")
    .where("resources.connectionId", "=", connectionId)
    .where("resources.kind", "=", form.kind)
    .execute();

  const wanted = driver.idOfNew?.(id, spec);
  for (const { name, work } of running) {
    const { steps, spec = {} }: Work = JSON.parse(work ?? "");
    if (!steps.some(createsResource)) continue;
    if (driver.idOfNew?.(name, spec) !== wanted) continue;
    const message = `"${wanted}" is still being created, as the resource "${name}".`;
    throw fieldProblem("already-exists", "/adopt", message);
  }
}
