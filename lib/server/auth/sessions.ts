import { betterAuth } from "better-auth";
import { isAPIError } from "better-auth/api";
import { hashPassword, verifyPassword } from "better-auth/crypto";
import { auditAccount, type AuditEntry } from "../audit/record";
import { auditRefusal } from "../audit/refusals";
import { db, onPostgres, transaction, type Queries } from "../db/database";
import { sha256 } from "../db/values";
import { endStreamsOf } from "../events/publish";
import { fieldProblem, Problem } from "../problem";
import { keyFor } from "../secrets/key";
import { settings } from "../settings";
import { singleton } from "../singleton";
import { limitAttempts } from "./attempts";
import type { User } from "./users";
import { vouchedSession } from "./vouched-session";

const SESSION_SECONDS = 14 * 24 * 60 * 60;

// better-auth's own routes are not mounted: these functions are the only way in.
const auth = singleton("auth", () => {
  const { origin } = settings();
  return betterAuth({
    baseURL: origin,
    secret: keyFor("sessions").toString("hex"),
    database: { db: db(), type: onPostgres() ? "postgres" : "sqlite" },
    emailAndPassword: { enabled: true, disableSignUp: true },
    // Pages cannot set cookies, so a refresh would outlive its cookie.
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: {
      cookiePrefix: "formwork",
      useSecureCookies: origin.startsWith("https:"),
    },
    plugins: [vouchedSession],
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
});

export async function sessionUserId(headers: Headers) {
  return (await auth().api.getSession({ headers }))?.user.id;
}

function findCredential(email: string) {
  return db()
    .selectFrom("user")
    .leftJoin("account", (join) =>
      join
        .onRef("account.userId", "=", "user.id")
        .on("account.providerId", "=", "credential"),
    )
    .select(["user.id", "user.email", "account.password as hash"])
    .where("user.email", "=", email.toLowerCase())
    .executeTakeFirst();
}

/** False if the password has been changed since `from` was read. */
async function swapHash(
  trx: Queries,
  userId: string,
  { from, to }: { from: string; to: string },
) {
  const { numUpdatedRows } = await trx
    .updateTable("account")
    .set({ password: to })
    .where("userId", "=", userId)
    .where("password", "=", from)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

function auditOwn(
  trx: Queries,
  user: { id: string; email: string },
  entry: Omit<AuditEntry, "subject">,
) {
  const subject = user.email;
  return auditAccount(trx, { accountId: user.id, user }, { ...entry, subject });
}

/** Nothing, if the address or the password is wrong. */
async function openSession(body: { email: string; password: string }) {
  try {
    return await auth().api.signInEmail({ body, returnHeaders: true });
  } catch (error) {
    if (isAPIError(error) && error.statusCode < 500) return undefined;
    throw error;
  }
}

/** Returns the headers that set the session cookie. */
export async function signIn(body: { email: string; password: string }) {
  const wrong = () =>
    new Problem("unauthenticated", "The e-mail or the password is wrong.");

  const user = await findCredential(body.email);
  // What is not a user's address may be a password in the wrong box.
  const target = user?.email ?? sha256(body.email.toLowerCase());

  return limitAttempts(`password:${target}`, async () => {
    const session = await openSession(body);
    if (!session || !user?.hash) {
      await auditRefusal("account.sign-in-failed", user);
      throw wrong();
    }

    // better-auth has committed the session, but nobody has its cookie yet.
    const unchanged = { from: user.hash, to: user.hash };
    try {
      await transaction(async (trx) => {
        if (!(await swapHash(trx, user.id, unchanged))) throw wrong();
        await auditOwn(trx, user, {
          action: "account.signed-in",
          details: { method: "password" },
        });
      });
    } catch (error) {
      await deleteSession(db(), session.response.token);
      throw error;
    }
    return session.headers;
  });
}

/** Signs in someone for whom the OpenID Connect provider has vouched. */
export async function signInVouched(user: User): Promise<Headers> {
  // Recorded first, so that no session exists without its entry.
  await transaction((trx) =>
    auditOwn(trx, user, {
      action: "account.signed-in",
      details: { method: "oidc" },
    }),
  );
  const { headers } = await auth().api.openVouchedSession({
    body: { userId: user.id },
    returnHeaders: true,
  });
  return headers;
}

async function deleteSession(queries: Queries, token: string) {
  const { numDeletedRows } = await queries
    .deleteFrom("session")
    .where("token", "=", token)
    .executeTakeFirst();
  return numDeletedRows > 0n;
}

/** Returns the headers that clear the session cookie. */
export async function signOut(headers: Headers): Promise<Headers> {
  const current = await auth().api.getSession({ headers });
  if (current) {
    const { session, user } = current;
    await transaction(async (trx) => {
      if (!(await deleteSession(trx, session.token))) return;
      await auditOwn(trx, user, { action: "account.signed-out" });
      await endStreamsOf(trx, user.id);
    });
  }
  return (await auth().api.signOut({ headers, returnHeaders: true })).headers;
}

/** Ends all of the user's sessions, and returns the headers of a new one. */
export async function changePassword(
  user: User,
  passwords: { currentPassword: string; newPassword: string },
): Promise<Headers> {
  const { currentPassword, newPassword } = passwords;
  const message = "This is not your current password.";
  const wrong = () => fieldProblem("invalid", "/currentPassword", message);

  const from = await limitAttempts(`password:${user.email}`, async () => {
    const hash = (await findCredential(user.email))?.hash;
    if (hash && (await verifyPassword({ hash, password: currentPassword }))) {
      return hash;
    }
    await auditRefusal("account.password-change-failed", user);
    throw wrong();
  });

  const to = await hashPassword(newPassword);
  await transaction(async (trx) => {
    if (!(await swapHash(trx, user.id, { from, to }))) throw wrong();
    await trx.deleteFrom("session").where("userId", "=", user.id).execute();
    await auditOwn(trx, user, { action: "account.password-changed" });
    await endStreamsOf(trx, user.id);
  });

  const body = { email: user.email, password: newPassword };
  return (await openSession(body))?.headers ?? new Headers();
}
