import type { Selectable } from "kysely";
import * as z from "zod";
import type { Role } from "@/forms/account/members";
import type { Caller } from "../auth/scope";
import { db } from "../db/database";
import type { Tables } from "../db/tables";
import type { Right } from "../members/rights";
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
  user: Caller;
  workspaceId: string;
  workspace: Workspace;
  /** With a read-only token, anyone is a viewer without grants. */
  role: Role;
  grants: Right[];
}

export function toWorkspace(row: Selectable<Tables["workspaces"]>): Workspace {
  const { name, provider, region, monitoring, createdAt } = row;
  return { name, provider, region, monitoring: monitoring === 1, createdAt };
}

/** Those that the user belongs to, and that their token reaches. */
export function workspacesOf({ id, limits }: Caller, queries = db()) {
  const all = queries
    .selectFrom("workspaces")
    .innerJoin("members", "members.workspaceId", "workspaces.id")
    .selectAll("workspaces")
    .select("members.role")
    .where("members.userId", "=", id);
  return limits?.workspaceId
    ? all.where("workspaces.id", "=", limits.workspaceId)
    : all;
}

/** To an outsider, a workspace looks exactly like one that does not exist. */
export async function enterWorkspace(
  user: Caller,
  name: string,
): Promise<Access> {
  const row = await workspacesOf(user)
    .where("name", "=", name)
    .executeTakeFirst();
  if (!row) throw notFound("workspace", name);

  const { id: workspaceId, role } = row;
  const entry = { user, workspaceId, workspace: toWorkspace(row) };
  if (user.limits?.scope === "read")
    return { ...entry, role: "viewer", grants: [] };
  if (role === "owner") return { ...entry, role, grants: [] };

  const grants = await db()
    .selectFrom("grants")
    .select(["type", "target", "value"])
    .where("workspaceId", "=", workspaceId)
    .where("userId", "=", user.id)
    .execute();
  return { ...entry, role, grants };
}
