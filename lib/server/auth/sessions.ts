import { betterAuth } from "better-auth";
import { isAPIError } from "better-auth/api";
import { db } from "../db/database";
import { fieldProblem, Problem } from "../problem";
import { keyFor } from "../secrets/key";
import { settings } from "../settings";
import { singleton } from "../singleton";
import { limitAttempts } from "./attempts";
import type { User } from "./users";

const SESSION_SECONDS = 14 * 24 * 60 * 60;

// better-auth's own routes are not mounted: these functions are the only way in.
const auth = singleton("auth", () => {
  const { origin } = settings();
  return betterAuth({
    baseURL: origin,
    secret: keyFor("sessions").toString("hex"),
    database: { db: db(), type: "sqlite" },
    emailAndPassword: { enabled: true, disableSignUp: true },
    // Pages cannot set cookies, so a refresh would outlive its cookie.
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: {
      cookiePrefix: "formwork",
      useSecureCookies: origin.startsWith("https:"),
    },
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
});

export async function sessionUserId(headers: Headers) {
  return (await auth().api.getSession({ headers }))?.user.id;
}

/** Replaces better-auth's refusal of a password with `refusal`. */
async function checkingPassword<T>(call: Promise<T>, refusal: Problem) {
  try {
    return await call;
  } catch (error) {
    throw isAPIError(error) && error.statusCode < 500 ? refusal : error;
  }
}

/** Returns the headers that set the session cookie. */
export function signIn(body: { email: string; password: string }) {
  return limitAttempts(`password:${body.email.toLowerCase()}`, async () => {
    const { headers } = await checkingPassword(
      auth().api.signInEmail({ body, returnHeaders: true }),
      new Problem("unauthenticated", "The e-mail or the password is wrong."),
    );
    return headers;
  });
}

export async function signOut(headers: Headers): Promise<Headers> {
  return (await auth().api.signOut({ headers, returnHeaders: true })).headers;
}

/** Ends the user's other sessions, and returns the headers of a new one. */
export async function changePassword(
  user: User,
  passwords: { currentPassword: string; newPassword: string },
): Promise<Headers> {
  // Signing in proves the password, and gives a token's holder a session.
  const session = await signIn({
    email: user.email,
    password: passwords.currentPassword,
  }).catch((error) => {
    const wrong = error instanceof Problem && error.code === "unauthenticated";
    const message = "This is not your current password.";
    throw wrong ? fieldProblem("invalid", "/currentPassword", message) : error;
  });
  const cookies = session.getSetCookie().map((line) => line.split(";")[0]);
  const { headers } = await auth().api.changePassword({
    body: { ...passwords, revokeOtherSessions: true },
    headers: { cookie: cookies.join("; ") },
    returnHeaders: true,
  });
  return headers;
}
