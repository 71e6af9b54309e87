import type { Queries } from "../db/database";
import { inWorkspace } from "../events/publish";
import { notFound, Problem } from "../problem";
import type { Access } from "../workspaces/access";

export function membersOf(queries: Queries, workspaceId: string) {
  return queries
    .selectFrom("members")
    .innerJoin("user", "user.id", "members.userId")
    .select(["user.id", "email", "role"])
    .where("workspaceId", "=", workspaceId);
}

export type MemberRow = Awaited<ReturnType<typeof getMember>>;

export function getMember(
  queries: Queries,
  workspaceId: string,
  email: string,
) {
  return membersOf(queries, workspaceId)
    .where("email", "=", email.toLowerCase())
    .executeTakeFirstOrThrow(() => notFound("member", email));
}

export async function roleOf(
  queries: Queries,
  workspaceId: string,
  userId: string,
) {
  const member = await membersOf(queries, workspaceId)
    .where("userId", "=", userId)
    .executeTakeFirst();
  return member?.role;
}

/** For a write that has waited for the workspace, or for a provider. */
export async function confirmRole(
  trx: Queries,
  { workspaceId, user, role }: Access,
): Promise<void> {
  if ((await roleOf(trx, workspaceId, user.id)) === role) return;
  throw new Problem(
    "forbidden",
    "Your role in this workspace has just changed, so nothing was done.",
  );
}

/** For an owner's write: two owners may be removing each other. */
export function asOwner<T>(
  access: Access,
  work: (trx: Queries) => Promise<T>,
): Promise<T> {
  return inWorkspace(access.workspaceId, async (trx) => {
    await confirmRole(trx, access);
    return work(trx);
  });
}
