/** An application's uploaded `.deploio.yaml`. It is shown, and never sent anywhere. */
import * as z from "zod";
import { readGitFile } from "@/forms/deploio/layers/git-file";
import type { ConfigLayer } from "@/forms/deploio/layers/layer";
import { missingLayer, presentLayer } from "@/forms/deploio/layers/preset";
import { ImportError } from "@/lib/formats/file-error";
import { writeYaml } from "@/lib/formats/yaml";
import { keysOf, type JsonObject } from "@/lib/patch/json";
import { objectSchema } from "@/lib/schema/json-schema";
import { audit } from "../audit/record";
import { db } from "../db/database";
import { timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import type { Access } from "../workspaces/access";

export const gitLayerSchema = z.object({
  config: objectSchema.describe("Without the values of secrets."),
  text: z.string().describe("`config` as YAML. The file itself is not kept."),
  author: z.string(),
  createdAt: z.string(),
});

export type GitLayer = z.infer<typeof gitLayerSchema>;

async function getApplication(access: Access, name: string) {
  const resource = await getResourceRow(access, name);
  if (resource.kind === "application" && !resource.formId) return resource;
  const detail = `"${name}" is not a Deploio application, so it has no .deploio.yaml.`;
  throw new Problem("invalid", detail);
}

const notUploaded = (name: string) =>
  new Problem("not-found", `No .deploio.yaml is uploaded for "${name}".`);

export async function getGitLayer(
  access: Access,
  name: string,
): Promise<GitLayer> {
  const { id } = await getApplication(access, name);
  const row = await db()
    .selectFrom("gitLayers")
    .innerJoin("user", "user.id", "gitLayers.authorId")
    .select(["config", "user.email as author", "gitLayers.createdAt"])
    .where("resourceId", "=", id)
    .executeTakeFirstOrThrow(() => notUploaded(name));
  const config: JsonObject = JSON.parse(row.config);
  return { ...row, config, text: writeYaml(config) };
}

export async function uploadGitLayer(
  access: Access,
  name: string,
  bytes: Uint8Array,
): Promise<GitLayer & { warnings: string[] }> {
  const { id: resourceId } = await getApplication(access, name);
  const { config, warnings } = read(bytes);
  const createdAt = timestamp();
  const row = {
    config: JSON.stringify(config),
    authorId: access.user.id,
    createdAt,
  };
  await inWorkspace(access.workspaceId, async (trx) => {
    await trx
      .insertInto("gitLayers")
      .values({ resourceId, ...row })
      .onConflict((conflict) => conflict.column("resourceId").doUpdateSet(row))
      .execute();
    await audit(trx, access, {
      action: "git-layer.uploaded",
      subject: name,
      details: { settings: keysOf(config) },
    });
  });
  const author = access.user.email;
  return { config, text: writeYaml(config), author, createdAt, warnings };
}

function read(bytes: Uint8Array) {
  try {
    return readGitFile(bytes);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    throw new Problem("invalid", error.message, { ...error.position });
  }
}

export async function removeGitLayer(access: Access, name: string) {
  const { id } = await getApplication(access, name);
  await inWorkspace(access.workspaceId, async (trx) => {
    await trx
      .deleteFrom("gitLayers")
      .where("resourceId", "=", id)
      .returning("resourceId")
      .executeTakeFirstOrThrow(() => notUploaded(name));
    await audit(trx, access, { action: "git-layer.removed", subject: name });
  });
}

/** The git layer of each application on a connection, by its name at the provider. */
export async function gitLayersBeside({
  connectionId,
}: ResourceRow): Promise<(remoteId: string) => ConfigLayer> {
  const rows = await db()
    .selectFrom("gitLayers")
    .innerJoin("resources", "resources.id", "gitLayers.resourceId")
    .select(["remoteId", "config"])
    .where("connectionId", "=", connectionId)
    .where("removedAt", "is", null)
    .execute();
  const configs = new Map(rows.map((row) => [row.remoteId, row.config]));

  return (remoteId) => {
    const config = configs.get(remoteId);
    return config === undefined
      ? missingLayer("git", "absent", "No copy is uploaded.")
      : presentLayer("git", JSON.parse(config), "The uploaded copy.");
  };
}
