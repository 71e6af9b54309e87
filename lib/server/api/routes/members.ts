import * as z from "zod";
import { newPasswordForm } from "@/forms/account/credentials";
import { invitationForm, roleForm } from "@/forms/account/members";
import { signIn } from "@/lib/server/auth/sessions";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import {
  addGrant,
  grantSchema,
  newGrantSchema,
  revokeGrant,
} from "@/lib/server/members/grants";
import {
  invitationSchema,
  invite,
  listInvitations,
  revokeInvitation,
} from "@/lib/server/members/invitations";
import { joinWithPassword, redeemInvitation } from "@/lib/server/members/join";
import {
  changeRole,
  leaveWorkspace,
  listMembers,
  memberSchema,
  removeMember,
} from "@/lib/server/members/members";
import { publicRoute, userRoute, workspaceRoute } from "../route";

const invitationLink = z.object({
  token: z.string().describe("From the invitation's link."),
});
const joined = z.object({ workspace: z.string() });

export const memberRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/members",
    summary: "List members, with their roles and grants",
    query: pageQuery,
    responses: { 200: pageSchema(memberSchema) },
    handle: ({ access, query }) => listMembers(access, query),
  }),
  workspaceRoute({
    method: "PATCH",
    path: "/members/{email}",
    summary: "Change a member's role",
    needs: "owner",
    body: roleForm().root,
    responses: { 200: memberSchema },
    handle: ({ access, params, body: { role, editAll } }) =>
      changeRole(access, params.email, { role, editAll }),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/members/{email}",
    summary: "Remove a member",
    needs: "owner",
    responses: { 204: null },
    handle: ({ access, params }) => removeMember(access, params.email),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/membership",
    summary: "Leave a workspace",
    needs: "participant",
    responses: { 204: null },
    handle: ({ access }) => leaveWorkspace(access),
  }),
  workspaceRoute({
    method: "POST",
    path: "/members/{email}/grants",
    summary: "Let a member edit a resource, a kind, or what has a label",
    needs: "owner",
    body: newGrantSchema,
    responses: { 200: grantSchema },
    handle: ({ access, params, body }) => addGrant(access, params.email, body),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/members/{email}/grants/{id}",
    summary: "Revoke a grant",
    needs: "owner",
    responses: { 204: null },
    handle: ({ access, params }) =>
      revokeGrant(access, params.email, params.id),
  }),
  workspaceRoute({
    method: "GET",
    path: "/invitations",
    summary: "List the invitations that can still be accepted",
    needs: "owner",
    query: pageQuery,
    responses: { 200: pageSchema(invitationSchema) },
    handle: ({ access, query }) => listInvitations(access, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/invitations",
    summary: "Invite someone, by a link that is shown only this once",
    needs: "owner",
    body: invitationForm.root,
    responses: { 201: invitationSchema.extend({ link: z.string() }) },
    handle: ({ access, body }) => invite(access, body),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/invitations/{id}",
    summary: "Revoke an invitation",
    needs: "owner",
    responses: { 204: null },
    handle: ({ access, params }) => revokeInvitation(access, params.id),
  }),
  publicRoute({
    method: "POST",
    path: "/join",
    summary: "Accept an invitation with a new account, and sign in",
    query: invitationLink,
    body: newPasswordForm.root,
    responses: { 201: joined },
    async handle({ query, body: { password } }) {
      const { workspace, user } = await joinWithPassword(query.token, password);
      const headers = await signIn({ email: user.email, password });
      return Response.json({ workspace }, { status: 201, headers });
    },
  }),
  userRoute({
    method: "POST",
    path: "/me/memberships",
    summary: "Accept an invitation to your own address",
    query: invitationLink,
    responses: { 201: joined },
    async handle({ user, query }) {
      const { workspace } = await redeemInvitation(
        query.token,
        async () => user,
      );
      return { workspace };
    },
  }),
];
