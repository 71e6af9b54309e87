import * as z from "zod";
import {
  INVITATION_DAYS,
  roleSchema,
  type NewInvitation,
} from "@/forms/account/members";
import { audit } from "../audit/record";
import { withinLifetime } from "../auth/scope";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { DAY, newId, newSecret, sha256, timestamp } from "../db/values";
import { fieldProblem, notFound } from "../problem";
import { settings } from "../settings";
import type { Access } from "../workspaces/access";
import { asOwner, membersOf } from "./membership";

export const invitationSchema = z.object({
  id: z.string(),
  email: z.string(),
  role: roleSchema,
  editAll: z.boolean().describe("Whether it grants every kind."),
  inviter: z.string(),
  expiresAt: z.string(),
});

export type Invitation = z.infer<typeof invitationSchema>;

export function pendingInvitations(queries: Queries) {
  return queries
    .selectFrom("invitations")
    .innerJoin("user", "user.id", "invitations.inviterId")
    .select([
      "invitations.id",
      "invitations.email",
      "role",
      "editAll",
      "expiresAt",
    ])
    .select("user.email as inviter")
    .where("expiresAt", ">", timestamp());
}

export async function listInvitations(
  { workspaceId }: Access,
  page: PageQuery,
) {
  const rows = await pendingInvitations(db())
    .where("workspaceId", "=", workspaceId)
    .where("invitations.id", ">", page.cursor ?? "")
    .orderBy("invitations.id")
    .limit(page.limit + 1)
    .execute();
  const invitations = rows.map((row) => ({
    ...row,
    editAll: row.editAll === 1,
  }));
  return toPage(invitations, page, ({ id }) => id);
}

/** Only a hash is stored, so the result is the one chance to see the link. */
export function invite(
  access: Access,
  request: NewInvitation,
): Promise<Invitation & { link: string }> {
  const { workspaceId, user } = access;
  const { role, expiresInDays = INVITATION_DAYS } = request;
  const email = request.email.toLowerCase();
  const editAll = role === "editor" && request.editAll !== false;
  const expiresAt = withinLifetime(user, timestamp(expiresInDays * DAY));
  const shown = { id: newId(), email, role, expiresAt };
  const token = newSecret();

  return asOwner(access, async (trx) => {
    if (
      await membersOf(trx, workspaceId)
        .where("email", "=", email)
        .executeTakeFirst()
    ) {
      throw fieldProblem(
        "already-exists",
        "/email",
        `${email} is a member already.`,
      );
    }
    // A new link replaces the last, and expired ones are of no use.
    await trx
      .deleteFrom("invitations")
      .where("workspaceId", "=", workspaceId)
      .where((eb) => eb("email", "=", email).or("expiresAt", "<", timestamp()))
      .execute();
    await trx
      .insertInto("invitations")
      .values({
        ...shown,
        workspaceId,
        inviterId: user.id,
        editAll: editAll ? 1 : 0,
        hash: sha256(token),
      })
      .execute();
    await audit(trx, access, {
      action: "invitation.created",
      subject: email,
      details: { role, editAll, expiresAt },
    });
    const link = `${settings().origin}/join?token=${token}`;
    return { ...shown, editAll, inviter: user.email, link };
  });
}

export function revokeInvitation(access: Access, id: string): Promise<void> {
  return asOwner(access, async (trx) => {
    const { email } = await trx
      .deleteFrom("invitations")
      .where("workspaceId", "=", access.workspaceId)
      .where("id", "=", id)
      .returning("email")
      .executeTakeFirstOrThrow(() => notFound("invitation", id));
    await audit(trx, access, { action: "invitation.revoked", subject: email });
  });
}
