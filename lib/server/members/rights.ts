import { sql } from "kysely";
import { EVERY_KIND } from "@/forms/account/grant";
import type { Role } from "@/forms/account/members";
import type { Label } from "@/lib/schema/form";
import { requireScope } from "../auth/scope";
import { db } from "../db/database";
import type { Tables } from "../db/tables";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";

/** A right to edit one resource, every one of a kind, or those with a label. */
export type Right = Pick<Tables["grants"], "type" | "target" | "value">;

type Resource = Pick<Tables["resources"], "id" | "name" | "kind"> & {
  labels: string;
};

/**
 * What a route asks of a member. A participant has any role, but not a
 * read-only token. `edit` is the right to edit the resource `{name}`.
 */
export type Need = Role | "participant" | "edit";

export function labelsOf(resource: { labels: string }): Label[] {
  return JSON.parse(resource.labels);
}

function covers({ type, target, value }: Right, resource: Resource): boolean {
  switch (type) {
    case "resource":
      return target === resource.id;
    case "kind":
      return target === EVERY_KIND || target === resource.kind;
    case "label":
      return labelsOf(resource).some(
        (label) => label.key === target && label.value === value,
      );
  }
}

export function mayEdit({ role, grants }: Access, resource: Resource): boolean {
  return role === "owner" || grants.some((grant) => covers(grant, resource));
}

export function requireEdit(access: Access, resource: Resource): void {
  requireScope(access.user, "write");
  if (mayEdit(access, resource)) return;
  throw new Problem(
    "forbidden",
    `You may view "${resource.name}", but not edit it. Ask an owner of this workspace for a grant.`,
  );
}

export function hasRole({ role }: Access, least: Role): boolean {
  return role === least || role === "owner" || least === "viewer";
}

export async function requireNeed(
  access: Access,
  need: Need,
  name = "",
): Promise<void> {
  if (need === "viewer") return;
  requireScope(access.user, "write");
  if (need === "edit") return requireEditOf(access, name);
  if (need === "participant" || hasRole(access, need)) return;

  const who = need === "owner" ? "an owner" : "an editor or an owner";
  throw new Problem(
    "forbidden",
    `Only ${who} of this workspace may do this, and your role is ${access.role}.`,
  );
}

/** A removed resource counts too, so that its removal can be retried. */
async function requireEditOf(access: Access, name: string) {
  if (access.role === "owner") return;
  const resource = await db()
    .selectFrom("resources")
    .select(["id", "name", "kind", "labels", "removedAt"])
    .where("workspaceId", "=", access.workspaceId)
    .where("name", "=", name)
    .orderBy(sql`"removedAt" is null`, "desc")
    .orderBy("id", "desc")
    .executeTakeFirst();
  if (!resource || (resource.removedAt && !mayEdit(access, resource))) {
    throw notFound("resource", name);
  }
  requireEdit(access, resource);
}
