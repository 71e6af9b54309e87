import type { BetterAuthPlugin } from "better-auth";
import { createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import * as z from "zod";

/** Lets the server open a session for someone whom it has identified itself. */
export const vouchedSession = {
  id: "vouched-session",
  endpoints: {
    openVouchedSession: createAuthEndpoint.serverOnly(
      { method: "POST", body: z.object({ userId: z.string() }) },
      async (call) => {
        const { internalAdapter } = call.context;
        const user = await internalAdapter.findUserById(call.body.userId);
        if (!user) throw new Error("This user does not exist.");
        const session = await internalAdapter.createSession(user.id);
        await setSessionCookie(call, { session, user });
      },
    ),
  },
} satisfies BetterAuthPlugin;
