import {
  applicationAmong,
  projectConfigAmong,
  type NamedConfig,
} from "@/forms/deploio/layers/files";
import { rankOf, type Inheritance } from "@/forms/deploio/layers/layer";
import type { JsonObject } from "@/lib/patch/json";
import { db } from "../db/database";
import { Problem } from "../problem";
import type { ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import { gitLayersBeside } from "./git-layer";

/** From the provider if it can tell, or else from the connection's resources. */
export async function inheritanceOf(
  resource: ResourceRow,
): Promise<Inheritance> {
  const { name, kind, formId, remoteId } = resource;
  if (formId || !["application", "project-config"].includes(kind)) {
    const detail = `"${name}" is neither a Deploio application nor a project configuration, so it inherits nothing.`;
    throw new Problem("invalid", detail);
  }
  const { driver } = await targetOf(resource);
  const found = await (driver.inheritance?.() ?? amongResources(resource));
  const gitLayerOf = await gitLayersBeside(resource);

  const { below, heirs } = found;
  if (!heirs) return { ...found, below: [...below, gitLayerOf(remoteId)] };
  const applications =
    heirs.applications?.map(({ name, above }) => ({
      name,
      above: [...above, gitLayerOf(name)].sort(
        (a, b) => rankOf(a.id) - rankOf(b.id),
      ),
    })) ?? null;
  return { ...found, heirs: { ...heirs, applications } };
}

async function amongResources(resource: ResourceRow): Promise<Inheritance> {
  const shared = await configsBeside(resource, "project-config");
  if (resource.kind === "application") return applicationAmong(shared);
  const applications = await configsBeside(resource, "application");
  return projectConfigAmong(resource.remoteId, shared, applications);
}

/** As they were last applied, by their names at the provider. */
async function configsBeside(
  { connectionId }: ResourceRow,
  kind: string,
): Promise<NamedConfig[]> {
  const rows = await db()
    .selectFrom("resources")
    .innerJoin("revisions", (join) =>
      join
        .onRef("revisions.resourceId", "=", "resources.id")
        .onRef("revisions.revision", "=", "resources.revision"),
    )
    .select(["remoteId", "spec"])
    .where((eb) => eb.and({ connectionId, kind }))
    .where("formId", "is", null)
    .where("removedAt", "is", null)
    .orderBy("remoteId")
    .execute();
  return rows.map((row) => {
    const { config }: JsonObject = JSON.parse(row.spec);
    return { name: row.remoteId, config };
  });
}
