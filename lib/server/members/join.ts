import { hashPassword } from "better-auth/crypto";
import { audit } from "../audit/record";
import { findUserByEmail, insertUser, type User } from "../auth/users";
import { db, type Queries } from "../db/database";
import { sha256 } from "../db/values";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import { pendingInvitations } from "./invitations";
import { insertMember } from "./members";

/** What a link invites to, unless it is wrong, used, revoked or expired. */
export function findInvitation(token: string, queries = db()) {
  return pendingInvitations(queries)
    .innerJoin("workspaces", "workspaces.id", "invitations.workspaceId")
    .select(["workspaceId", "workspaces.name as workspace"])
    .where("hash", "=", sha256(token))
    .executeTakeFirst();
}

async function getInvitation(token: string, queries = db()) {
  const invitation = await findInvitation(token, queries);
  if (invitation) return invitation;
  throw new Problem(
    "not-found",
    "This invitation has expired, or has been used or revoked. Ask for a new link.",
  );
}

/**
 * Uses a link up. `arrive` finds or creates the user in the same transaction,
 * so a refusal leaves neither an account nor a spent link behind.
 */
export async function redeemInvitation(
  token: string,
  arrive: (trx: Queries, invitedEmail: string) => Promise<User>,
): Promise<{ workspace: string; user: User }> {
  const { workspaceId } = await getInvitation(token);
  return inWorkspace(workspaceId, async (trx) => {
    const { id, email, role, editAll, inviter, workspace } =
      await getInvitation(token, trx);
    const user = await arrive(trx, email);
    if (user.email !== email) {
      throw new Problem(
        "forbidden",
        `This invitation is for ${email}, but you are signed in as ${user.email}.`,
      );
    }
    await trx.deleteFrom("invitations").where("id", "=", id).execute();
    await insertMember(trx, workspaceId, user.id, {
      role,
      editAll: editAll === 1,
    });
    await audit(
      trx,
      { workspaceId, user },
      { action: "member.joined", subject: email, details: { role, inviter } },
    );
    return { workspace, user };
  });
}

export async function joinWithPassword(token: string, password: string) {
  // Hashing is slow on purpose, so a stranger must not be able to ask for it.
  await getInvitation(token);
  const passwordHash = await hashPassword(password);
  return redeemInvitation(token, async (trx, email) => {
    // Whoever invites sees the link, so it must not open an existing account.
    if (await findUserByEmail(email, trx)) {
      throw new Problem(
        "already-exists",
        `${email} has an account. Sign in, then open the link again.`,
      );
    }
    return insertUser(trx, { email, passwordHash, administrator: false });
  });
}
