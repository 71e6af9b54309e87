import { auditAccount } from "@/lib/server/audit/record";
import { db, transaction, type Queries } from "@/lib/server/db/database";
import { timestamp } from "@/lib/server/db/values";
import { Problem } from "@/lib/server/problem";
import { hasPassword, type User } from "../users";
import { oidcSettings, type Person } from "./provider";
import { Refusal } from "./refusals";

function identities() {
  return db()
    .selectFrom("identities")
    .where("issuer", "=", oidcSettings().issuer);
}

/** By subject alone: an address can change hands at the provider. */
export async function userIdOf({ subject }: Person) {
  const identity = await identities()
    .select("userId")
    .where("subject", "=", subject)
    .executeTakeFirst();
  return identity?.userId;
}

export function identityOf(user: User) {
  return identities()
    .select("email")
    .where("userId", "=", user.id)
    .executeTakeFirst();
}

export async function linkIdentity(trx: Queries, user: User, person: Person) {
  const { subject, email } = person;
  const identity = { issuer: oidcSettings().issuer, subject, email };
  await trx
    .insertInto("identities")
    .values({ ...identity, userId: user.id, createdAt: timestamp() })
    .onConflict((conflict) => conflict.doNothing())
    .returning("userId")
    .executeTakeFirstOrThrow(() => new Refusal("taken"));
  await auditAccount(
    trx,
    { accountId: user.id, user },
    { action: "account.linked", subject: user.email, details: identity },
  );
}

export async function unlinkIdentity(user: User): Promise<void> {
  const { issuer } = oidcSettings();
  if (!(await hasPassword(user))) {
    throw new Problem(
      "in-use",
      "This is your only way to sign in. Ask an administrator for a password-reset link first.",
    );
  }
  await transaction(async (trx) => {
    const details = await trx
      .deleteFrom("identities")
      .where((eb) => eb.and({ issuer, userId: user.id }))
      .returning(["issuer", "subject", "email"])
      .executeTakeFirst();
    if (!details) return;
    await auditAccount(
      trx,
      { accountId: user.id, user },
      { action: "account.unlinked", subject: user.email, details },
    );
  });
}
