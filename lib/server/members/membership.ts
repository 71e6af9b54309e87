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

/** Checks the role again under the lock: two owners may be removing each other. */
export function asOwner<T>(
  { workspaceId, user }: Access,
  work: (trx: Queries) => Promise<T>,
): Promise<T> {
  return inWorkspace(workspaceId, async (trx) => {
    if ((await roleOf(trx, workspaceId, user.id)) === "owner") return work(trx);
    throw new Problem(
      "forbidden",
      "You are no longer an owner of this workspace.",
    );
  });
}
