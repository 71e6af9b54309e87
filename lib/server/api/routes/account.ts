import * as z from "zod";
import {
  newPasswordForm,
  passwordChangeForm,
  resetLinkForm,
  signInForm,
  tokenForm,
} from "@/forms/account/credentials";
import { setupForm } from "@/forms/account/workspace";
import { changePassword, signIn, signOut } from "@/lib/server/auth/sessions";
import { issueReset, redeemReset } from "@/lib/server/auth/resets";
import { redeemSetupToken } from "@/lib/server/auth/setup";
import {
  createToken,
  listTokens,
  revokeToken,
  tokenSchema,
} from "@/lib/server/auth/tokens";
import { userSchema } from "@/lib/server/auth/users";
import { transaction } from "@/lib/server/db/database";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { workspaceSchema } from "@/lib/server/workspaces/access";
import { createWorkspace } from "@/lib/server/workspaces/workspaces";
import { publicRoute, userRoute } from "../route";

const withCookies = (headers: Headers) =>
  new Response(null, { status: 204, headers });

export const accountRoutes = [
  publicRoute({
    method: "POST",
    path: "/setup",
    summary: "Create the first administrator and workspace, and sign in",
    query: z.object({ token: z.string().describe("From the set-up link.") }),
    body: setupForm.root,
    responses: { 201: workspaceSchema },
    async handle({ query, body: { email, password, ...workspace } }) {
      const user = await redeemSetupToken(query.token, { email, password });
      const created = await createWorkspace(user, workspace);
      const headers = await signIn({ email, password });
      return Response.json(created, { status: 201, headers });
    },
  }),
  publicRoute({
    method: "POST",
    path: "/session",
    summary: "Sign in",
    body: signInForm.root,
    responses: { 204: null },
    handle: async ({ body: { email, password } }) =>
      withCookies(await signIn({ email, password })),
  }),
  publicRoute({
    method: "DELETE",
    path: "/session",
    summary: "Sign out",
    responses: { 204: null },
    handle: async ({ request }) => withCookies(await signOut(request.headers)),
  }),
  userRoute({
    method: "GET",
    path: "/me",
    summary: "Who is signed in",
    responses: { 200: userSchema },
    handle: ({ user }) => userSchema.parse(user),
  }),
  userRoute({
    method: "PUT",
    path: "/me/password",
    summary: "Change the password, and end all other sessions",
    needs: "unlimited",
    body: passwordChangeForm.root,
    responses: { 204: null },
    handle: async ({ user, body }) =>
      withCookies(await changePassword(user, body)),
  }),
  userRoute({
    method: "POST",
    path: "/password-resets",
    summary: "As an administrator, get a link that sets a user's password",
    needs: "unlimited",
    body: resetLinkForm.root,
    responses: { 201: z.object({ link: z.string(), expiresAt: z.string() }) },
    handle: ({ user, body }) => issueReset(user, body.email),
  }),
  publicRoute({
    method: "PUT",
    path: "/password",
    summary: "Set a password by a reset link, end all sessions, and sign in",
    query: z.object({ token: z.string().describe("From the reset link.") }),
    body: newPasswordForm.root,
    responses: { 204: null },
    async handle({ query, body: { password } }) {
      const email = await redeemReset(query.token, password);
      return withCookies(await signIn({ email, password }));
    },
  }),
  userRoute({
    method: "GET",
    path: "/tokens",
    summary: "List your API tokens",
    query: pageQuery,
    responses: { 200: pageSchema(tokenSchema) },
    handle: ({ user, query }) => listTokens(user, query),
  }),
  userRoute({
    method: "POST",
    path: "/tokens",
    summary: "Create an API token, which is shown only this once",
    needs: "write",
    body: tokenForm().root,
    responses: { 201: tokenSchema.extend({ token: z.string() }) },
    handle: ({ user, body }) =>
      transaction((trx) => createToken(trx, user, body)),
  }),
  userRoute({
    method: "DELETE",
    path: "/tokens/{id}",
    summary: "Revoke an API token",
    needs: "write",
    responses: { 204: null },
    handle: ({ user, params }) => revokeToken(user, params.id),
  }),
];
