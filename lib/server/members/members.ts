import * as z from "zod";
import { EVERY_KIND } from "@/forms/account/grant";
import { roleSchema, type RoleChange } from "@/forms/account/members";
import { withdrawChangesOf } from "../approvals/withdraw";
import { audit } from "../audit/record";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { inWorkspace, publish } from "../events/publish";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { grantSchema, grantsIn, insertGrant, toGrant } from "./grants";
import { asOwner, getMember, membersOf, type MemberRow } from "./membership";

export const memberSchema = z.object({
  email: z.string(),
  role: roleSchema,
  grants: z
    .array(grantSchema)
    .describe("An owner edits everything regardless."),
});

export type Member = z.infer<typeof memberSchema>;

async function toMember(
  queries: Queries,
  workspaceId: string,
  { id, email, role }: MemberRow,
): Promise<Member> {
  const grants = await grantsIn(queries, workspaceId)
    .where("userId", "=", id)
    .execute();
  return { email, role, grants: grants.map(toGrant) };
}

export async function listMembers({ workspaceId }: Access, page: PageQuery) {
  const rows = await membersOf(db(), workspaceId)
    .where("user.id", ">", page.cursor ?? "")
    .orderBy("user.id")
    .limit(page.limit + 1)
    .execute();
  const { items, next } = toPage(rows, page, ({ id }) => id);
  const members = items.map((row) => toMember(db(), workspaceId, row));
  return { items: await Promise.all(members), next };
}

export async function insertMember(
  trx: Queries,
  workspaceId: string,
  userId: string,
  change: RoleChange,
): Promise<void> {
  await trx
    .insertInto("members")
    .values({ workspaceId, userId, role: change.role })
    .execute();
  await fitGrants(trx, workspaceId, userId, change);
}

/** What taking up a role does to someone's grants. */
async function fitGrants(
  trx: Queries,
  workspaceId: string,
  userId: string,
  { role, editAll = true }: RoleChange,
) {
  const theirs = trx
    .deleteFrom("grants")
    .where("workspaceId", "=", workspaceId)
    .where("userId", "=", userId);
  const everything = { type: "kind", target: EVERY_KIND, value: "" } as const;

  if (role === "viewer") await theirs.execute();
  if (role !== "editor") return;
  if (editAll) await insertGrant(trx, workspaceId, userId, everything);
  else await theirs.where((eb) => eb.and(everything)).execute();
}

/** Ends someone's ownership, unless nobody else has it. */
async function stepDown(
  trx: Queries,
  workspaceId: string,
  { id, email, role }: MemberRow,
) {
  if (role !== "owner") return;
  const other = await membersOf(trx, workspaceId)
    .where("role", "=", "owner")
    .where("userId", "<>", id)
    .executeTakeFirst();
  if (!other) {
    throw new Problem(
      "last-owner",
      `${email} is the only owner of this workspace. Make someone else an owner first.`,
    );
  }
  // They have seen these links, and could let themselves back in with one.
  await trx
    .deleteFrom("invitations")
    .where("workspaceId", "=", workspaceId)
    .where("inviterId", "=", id)
    .execute();
}

export function changeRole(
  access: Access,
  email: string,
  change: RoleChange,
): Promise<Member> {
  const { workspaceId } = access;
  const { role } = change;
  return asOwner(access, async (trx) => {
    const member = await getMember(trx, workspaceId, email);
    const regrants = role === "editor" && change.editAll !== undefined;
    if (member.role !== role || regrants) {
      await stepDown(trx, workspaceId, member);
      await trx
        .updateTable("members")
        .set({ role })
        .where("workspaceId", "=", workspaceId)
        .where("userId", "=", member.id)
        .execute();
      await fitGrants(trx, workspaceId, member.id, change);
      await audit(trx, access, {
        action: "member.role-changed",
        subject: member.email,
        details: { from: member.role, ...change },
      });
    }
    return toMember(trx, workspaceId, { ...member, role });
  });
}

async function takeOut(trx: Queries, access: Access, email: string) {
  const { workspaceId, user } = access;
  const member = await getMember(trx, workspaceId, email);
  await stepDown(trx, workspaceId, member);
  // One stream covers all their workspaces, so this one event ends it.
  await publish(trx, workspaceId, { type: "access", userId: member.id });
  await withdrawChangesOf(trx, workspaceId, member.id);
  for (const table of ["grants", "tokens", "members"] as const) {
    await trx
      .deleteFrom(table)
      .where("workspaceId", "=", workspaceId)
      .where("userId", "=", member.id)
      .execute();
  }
  await audit(trx, access, {
    action: member.id === user.id ? "member.left" : "member.removed",
    subject: member.email,
    details: { role: member.role },
  });
}

export function removeMember(access: Access, email: string): Promise<void> {
  return asOwner(access, (trx) => takeOut(trx, access, email));
}

export function leaveWorkspace(access: Access): Promise<void> {
  return inWorkspace(access.workspaceId, (trx) =>
    takeOut(trx, access, access.user.email),
  );
}
