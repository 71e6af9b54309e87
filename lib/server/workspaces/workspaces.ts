import { resourceForms } from "@/forms";
import type { NewWorkspace } from "@/forms/account/workspace";
import { BUILT_IN, connectionFormFor } from "@/forms/connections";
import { audit } from "../audit/record";
import type { User } from "../auth/users";
import { insertConnection } from "../connections/connections";
import { transaction } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { fieldProblem } from "../problem";
import { createResource } from "../resources/create";
import {
  enterWorkspace,
  toWorkspace,
  workspacesOf,
  type Access,
  type Workspace,
} from "./access";

export async function createWorkspace(
  user: User,
  { name, provider, region, monitoring = true, samples }: NewWorkspace,
): Promise<Workspace> {
  await transaction(async (trx) => {
    const workspace = await trx
      .insertInto("workspaces")
      .values({
        id: newId(),
        name,
        provider,
        region: region ?? connectionFormFor(provider).regions[0]?.value ?? null,
        monitoring: monitoring ? 1 : 0,
        createdAt: timestamp(),
      })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst();
    if (!workspace) {
      const message = `A workspace named "${name}" exists. Choose another name.`;
      throw fieldProblem("already-exists", "/name", message);
    }

    await trx
      .insertInto("members")
      .values({ workspaceId: workspace.id, userId: user.id, role: "owner" })
      .execute();
    await insertConnection(trx, workspace.id, {
      name: BUILT_IN,
      provider: BUILT_IN,
      settings: {},
      allowPrivate: false,
    });
    await audit(
      trx,
      { workspaceId: workspace.id, user },
      { action: "workspace.created", subject: name },
    );
  });

  const access = await enterWorkspace(user, name);
  if (samples) await addSamples(access);
  return access.workspace;
}

async function addSamples(access: Access) {
  for (const { kind, sample } of resourceForms) {
    if (!sample) continue;
    const resource = { ...sample, kind, connection: BUILT_IN };
    await createResource(access, resource, { note: "Sample" });
  }
}

export async function listWorkspaces(user: User, page: PageQuery) {
  const rows = await workspacesOf(user)
    .where("name", ">", page.cursor ?? "")
    .orderBy("name")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toWorkspace), page, (workspace) => workspace.name);
}

export function updateWorkspace(
  access: Access,
  { monitoring = access.workspace.monitoring }: { monitoring?: boolean },
): Promise<Workspace> {
  const { workspaceId, workspace } = access;
  return inWorkspace(workspaceId, async (trx) => {
    await trx
      .updateTable("workspaces")
      .set({ monitoring: monitoring ? 1 : 0 })
      .where("id", "=", workspaceId)
      .execute();
    await audit(trx, access, {
      action: "workspace.updated",
      subject: workspace.name,
      details: { monitoring },
    });
    return { ...workspace, monitoring };
  });
}
