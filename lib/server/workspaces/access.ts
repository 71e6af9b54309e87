import type { Selectable } from "kysely";
import * as z from "zod";
import type { User } from "../auth/users";
import { db } from "../db/database";
import type { Tables } from "../db/tables";
import { notFound } from "../problem";

export const workspaceSchema = z.object({
  name: z.string(),
  provider: z.string(),
  region: z.string().nullable(),
  monitoring: z.boolean(),
  createdAt: z.string(),
});

export type Workspace = z.infer<typeof workspaceSchema>;

/** Proof that a user is a member. Everything inside a workspace takes one. */
export interface Access {
  user: User;
  workspaceId: string;
  workspace: Workspace;
}

export function toWorkspace(row: Selectable<Tables["workspaces"]>): Workspace {
  const { name, provider, region, monitoring, createdAt } = row;
  return { name, provider, region, monitoring: monitoring === 1, createdAt };
}

export function workspacesOf(user: User) {
  return db()
    .selectFrom("workspaces")
    .innerJoin("members", "members.workspaceId", "workspaces.id")
    .selectAll("workspaces")
    .where("members.userId", "=", user.id);
}

/** To an outsider, a workspace looks exactly like one that does not exist. */
export async function enterWorkspace(
  user: User,
  name: string,
): Promise<Access> {
  const row = await workspacesOf(user)
    .where("name", "=", name)
    .executeTakeFirst();
  if (!row) throw notFound("workspace", name);
  return { user, workspaceId: row.id, workspace: toWorkspace(row) };
}
