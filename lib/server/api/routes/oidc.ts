import * as z from "zod";
import { localPath } from "@/lib/server/auth/local-path";
import { beginAttempt, finishAttempt } from "@/lib/server/auth/oidc/flow";
import { unlinkIdentity } from "@/lib/server/auth/oidc/identities";
import { Problem } from "@/lib/server/problem";
import { publicRoute, userRoute } from "../route";

const next = z.string().optional().describe("The page to go to afterwards.");
const departure = z.object({
  url: z.string().describe("Where to send the browser."),
});

export const oidcRoutes = [
  publicRoute({
    method: "POST",
    path: "/oidc/sign-in",
    summary: "Begin to sign in, or to accept an invitation, by OpenID Connect",
    body: z.strictObject({
      next,
      invitation: z
        .string()
        .regex(/^[\w-]{1,100}$/, "Use the token of the invitation's link.")
        .optional(),
    }),
    responses: { 200: departure },
    handle({ request, body: { invitation, ...body } }) {
      const next = localPath(body.next);
      return beginAttempt(
        request,
        invitation
          ? {
              from: `/join?token=${invitation}`,
              purpose: { type: "join", invitation },
            }
          : {
              from: `/sign-in?${new URLSearchParams({ next })}`,
              purpose: { type: "sign-in", next },
            },
      );
    },
  }),
  publicRoute({
    method: "GET",
    path: "/oidc/callback",
    summary: "Where the OpenID Connect provider sends the browser back to",
    responses: { 303: null },
    handle: ({ request }) => finishAttempt(request),
  }),
  userRoute({
    method: "POST",
    path: "/me/identity",
    summary: "Begin to link an OpenID Connect identity to your account",
    needs: "unlimited",
    body: z.strictObject({ next }),
    responses: { 200: departure },
    handle({ request, user, body }) {
      if (user.limits) {
        const detail = "An API token cannot link an identity. Sign in instead.";
        throw new Problem("forbidden", detail);
      }
      return beginAttempt(request, {
        from: localPath(body.next),
        purpose: { type: "link", userId: user.id },
      });
    },
  }),
  userRoute({
    method: "DELETE",
    path: "/me/identity",
    summary: "Unlink your OpenID Connect identity",
    needs: "unlimited",
    responses: { 204: null },
    handle: ({ user }) => unlinkIdentity(user),
  }),
];
