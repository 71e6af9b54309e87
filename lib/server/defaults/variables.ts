import type { JsonObject } from "@/lib/patch/json";
import { db, type Queries } from "../db/database";
import { readDocument } from "./documents";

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
  const { values } = await readDocument(workspaceId, "variables", queries);
  // It passed its form when it was saved.
  const own = values as Partial<WorkspaceVariables>;
  const { env = {}, git = {}, system = {}, workspace } = own;
  return {
    env,
    git,
    system,
    workspace: { ...workspace, name, provider, ...(region && { region }) },
  };
}
