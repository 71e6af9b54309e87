import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";
import type { RunRow } from "./rows";

/** See the `holdings` table. */
export type Holding = {
  position: string;
  created: boolean;
  spec: JsonObject;
  found: JsonObject;
};

/** Of resources that are still managed, those that others depend on first. */
export async function holdingsOf(
  deploymentId: string,
  queries: Queries = db(),
) {
  const rows = await queries
    .selectFrom("holdings")
    .innerJoin("resources", "resources.id", "holdings.resourceId")
    .select(["resources.id", "name", "kind", "labels"])
    .select(["position", "created", "spec", "found"])
    .where("deploymentId", "=", deploymentId)
    .where("removedAt", "is", null)
    .orderBy("position")
    .execute();
  return rows.map(({ position, created, spec, found, ...resource }) => {
    const holding: Holding = {
      position,
      created: created === 1,
      spec: JSON.parse(spec),
      found: JSON.parse(found),
    };
    return { resource, holding };
  });
}

/** Without a holding, the deployment lets go of the resource. */
export async function setHolding(
  trx: Queries,
  key: { deploymentId: string; resourceId: string },
  holding: Holding | undefined,
): Promise<void> {
  await trx
    .deleteFrom("holdings")
    .where((eb) => eb.and(key))
    .execute();
  if (!holding) return;
  await trx
    .insertInto("holdings")
    .values({
      ...key,
      position: holding.position,
      created: holding.created ? 1 : 0,
      spec: JSON.stringify(holding.spec),
      found: JSON.stringify(holding.found),
    })
    .execute();
}

/** By the plan's order, since tasks that run side by side end in any. */
export function positionIn({ id, plan }: RunRow, name: string): string {
  const index = plan.resources.findIndex((resource) => resource.name === name);
  return id + String(index).padStart(5, "0");
}

/** Once a run has succeeded, its dependencies are the ones that hold. */
export async function reorderHoldings(trx: Queries, run: RunRow) {
  const { deploymentId } = run;
  for (const { resource } of await holdingsOf(deploymentId, trx)) {
    await trx
      .updateTable("holdings")
      .set({ position: positionIn(run, resource.name) })
      .where((eb) => eb.and({ deploymentId, resourceId: resource.id }))
      .execute();
  }
}

/** With those that someone has since stopped managing, or deleted by hand. */
export async function namesHeldBy(deploymentId: string): Promise<string[]> {
  const rows = await db()
    .selectFrom("holdings")
    .innerJoin("resources", "resources.id", "holdings.resourceId")
    .select("name")
    .where("deploymentId", "=", deploymentId)
    .execute();
  return rows.map(({ name }) => name);
}

export function otherHolders(deploymentId: string, resourceId: string) {
  return db()
    .selectFrom("holdings")
    .innerJoin("deployments", "deployments.id", "holdings.deploymentId")
    .select("deployments.name")
    .where("resourceId", "=", resourceId)
    .where("deploymentId", "<>", deploymentId)
    .execute();
}

/** The names of the deployments that made a resource, or added to it. */
export async function holdersOf(resourceId: string): Promise<string[]> {
  const rows = await db()
    .selectFrom("holdings")
    .innerJoin("deployments", "deployments.id", "holdings.deploymentId")
    .select("deployments.name")
    .where("resourceId", "=", resourceId)
    .orderBy("deployments.name")
    .execute();
  return rows.map(({ name }) => name);
}
