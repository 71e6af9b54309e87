import { hashPassword } from "better-auth/crypto";
import { auditAccount } from "../audit/record";
import { db, transaction } from "../db/database";
import { DAY, newSecret, sha256, timestamp } from "../db/values";
import { endStreamsOf } from "../events/publish";
import { fieldProblem, Problem } from "../problem";
import { settings } from "../settings";
import { requireAdministrator, type Caller } from "./scope";
import { findUserByEmail, setPassword } from "./users";

/** A link that sets a user's password. It replaces any earlier one. */
export async function issueReset(user: Caller, email: string) {
  requireAdministrator(user);
  const account = await findUserByEmail(email);
  if (!account) {
    throw fieldProblem(
      "invalid",
      "/email",
      `Nobody has an account as ${email}.`,
    );
  }
  const token = newSecret();
  const expiresAt = timestamp(DAY);
  const reset = { hash: sha256(token), expiresAt };
  await transaction(async (trx) => {
    await trx
      .insertInto("resets")
      .values({ userId: account.id, ...reset })
      .onConflict((conflict) => conflict.column("userId").doUpdateSet(reset))
      .execute();
    await auditAccount(
      trx,
      { accountId: account.id, user },
      {
        action: "password.reset-issued",
        subject: account.email,
        details: { expiresAt },
      },
    );
  });
  return { link: `${settings().origin}/reset?token=${token}`, expiresAt };
}

/** Whose password a link sets, unless it is wrong, used or expired. */
export function findReset(token: string) {
  return db()
    .selectFrom("resets")
    .innerJoin("user", "user.id", "resets.userId")
    .select(["user.id", "email"])
    .where("hash", "=", sha256(token))
    .where("expiresAt", ">", timestamp())
    .executeTakeFirst();
}

const spent = () =>
  new Problem(
    "not-found",
    "This link has expired or has been used. Ask an administrator for a new one.",
  );

/** Sets the password and ends the user's sessions. Returns their address. */
export async function redeemReset(token: string, password: string) {
  const user = await findReset(token);
  if (!user) throw spent();
  const passwordHash = await hashPassword(password);

  await transaction(async (trx) => {
    await trx
      .deleteFrom("resets")
      .where("hash", "=", sha256(token))
      .returning("userId")
      .executeTakeFirstOrThrow(spent);
    await setPassword(trx, user.id, passwordHash);
    await trx.deleteFrom("session").where("userId", "=", user.id).execute();
    // Whoever forgot a password has probably run out of guesses.
    await trx
      .deleteFrom("attempts")
      .where("key", "=", `password:${user.email}`)
      .execute();
    await endStreamsOf(trx, user.id);
    await auditAccount(
      trx,
      { accountId: user.id, user },
      { action: "password.reset", subject: user.email },
    );
  });
  return user.email;
}
