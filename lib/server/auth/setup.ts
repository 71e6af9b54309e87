import { timingSafeEqual } from "node:crypto";
import { hashPassword } from "better-auth/crypto";
import { email, newPassword } from "@/forms/account/credentials";
import { validate } from "@/lib/schema/validate";
import { auditAccount } from "../audit/record";
import { db, transaction } from "../db/database";
import { sha256, timestamp } from "../db/values";
import { Problem } from "../problem";
import { keyFor } from "../secrets/key";
import { settings, StartupError } from "../settings";
import { createToken } from "./tokens";
import { insertUser, type User } from "./users";

export async function isSetUp(): Promise<boolean> {
  const user = await db().selectFrom("user").select("id").limit(1).execute();
  return user.length > 0;
}

/** Derived from the secret key, so it needs no storage. It works only once. */
export function setupToken(): string {
  return keyFor("setup").toString("base64url");
}

export function isSetupToken(token: string): boolean {
  const digest = (text: string) => Buffer.from(sha256(text));
  return timingSafeEqual(digest(token), digest(setupToken()));
}

/** Creates the first user, unless there already is one. */
async function createAdministrator(account: {
  email: string;
  password?: string;
  token?: string;
}): Promise<User | undefined> {
  const { email, password, token } = account;
  const passwordHash = password && (await hashPassword(password));

  return transaction(async (trx) => {
    const first = await trx
      .insertInto("instance")
      .values({ key: "set-up-at", value: timestamp() })
      .onConflict((conflict) => conflict.doNothing())
      .returning("key")
      .executeTakeFirst();
    if (!first) return undefined;

    const user = await insertUser(trx, {
      email,
      passwordHash,
      administrator: true,
    });
    await auditAccount(
      trx,
      { accountId: user.id, user },
      { action: "instance.set-up", subject: "Formwork" },
    );
    if (token)
      await createToken(trx, user, { name: "FORMWORK_ADMIN_TOKEN" }, token);
    return user;
  });
}

export async function redeemSetupToken(
  token: string,
  account: { email: string; password: string },
): Promise<User> {
  const user = isSetupToken(token) && (await createAdministrator(account));
  if (user) return user;
  throw new Problem(
    "forbidden",
    "This set-up link is wrong or has been used. Use the link that the server printed, or sign in.",
  );
}

/** Creates the administrator that the FORMWORK_ADMIN_ settings describe. */
export async function setUpFromSettings(): Promise<void> {
  const account = settings().administrator;
  if (!Object.values(account).some(Boolean) || (await isSetUp())) return;

  const refuse = (name: string, message?: string) => {
    if (message) throw new StartupError(`FORMWORK_ADMIN_${name}: ${message}`);
  };
  refuse("EMAIL", validate(email, account.email, {})[0]?.message);
  if (account.password || !account.token) {
    const [issue] = validate(newPassword("Password"), account.password, {});
    refuse("PASSWORD", issue?.message);
  }
  if (account.token && account.token.length < 32) {
    refuse("TOKEN", "Use at least 32 characters.");
  }
  await createAdministrator({ ...account, email: account.email ?? "" });
}
