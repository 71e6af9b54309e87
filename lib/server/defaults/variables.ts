import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";

type Names = Record<string, string>;

/** What placeholders can name, besides a document's own keys and the time. */
export interface WorkspaceVariables extends JsonObject {
  env: Names;
  git: Names;
  system: Names;
  workspace: Names;
}

/** All come from the workspace's settings, and none from this process. */
export async function workspaceVariables(
  workspaceId: string,
  queries: Queries = db(),
): Promise<WorkspaceVariables> {
  const { name, provider, region } = await queries
    .selectFrom("workspaces")
    .select(["name", "provider", "region"])
    .where("id", "=", workspaceId)
    .executeTakeFirstOrThrow();
  const row = await queries
    .selectFrom("workspaceDocuments")
    .select("content")
    .where((eb) => eb.and({ workspaceId, name: "variables" }))
    .executeTakeFirst();
  const own: Partial<WorkspaceVariables> = JSON.parse(row?.content ?? "{}");
  const { env = {}, git = {}, system = {}, workspace } = own;
  return {
    env,
    git,
    system,
    workspace: { ...workspace, name, provider, ...(region && { region }) },
  };
}
