import { sql } from "kysely";
import * as z from "zod";
import { db, type Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import { Problem } from "../problem";

export const userSchema = z.object({
  id: z.string(),
  email: z.string(),
  administrator: z
    .boolean()
    .describe("May reach private addresses and the host's files."),
});

export type User = z.infer<typeof userSchema>;

async function findBy(
  queries: Queries,
  column: "id" | "email",
  value: string,
): Promise<User | undefined> {
  const row = await queries
    .selectFrom("user")
    .select(["id", "email", "administrator"])
    .where(column, "=", value)
    .executeTakeFirst();
  return row && { ...row, administrator: row.administrator === 1 };
}

export function findUser(id: string) {
  return findBy(db(), "id", id);
}

export function findUserByEmail(email: string, queries = db()) {
  return findBy(queries, "email", email.toLowerCase());
}

/** Writes better-auth's rows directly, so that they join a wider transaction. */
export async function insertUser(
  trx: Queries,
  account: { email: string; passwordHash?: string; administrator: boolean },
): Promise<User> {
  const { passwordHash, administrator } = account;
  const id = newId();
  const email = account.email.toLowerCase();
  const times = { createdAt: timestamp(), updatedAt: timestamp() };

  await trx
    .insertInto("user")
    .values({
      id,
      email,
      name: email,
      emailVerified: sql`true`,
      administrator: administrator ? 1 : 0,
      ...times,
    })
    // Two workspaces' invitations may be accepted at the same moment.
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirstOrThrow(
      () => new Problem("already-exists", `${email} has an account. Sign in.`),
    );
  if (passwordHash) await setPassword(trx, id, passwordHash);
  return { id, email, administrator };
}

export async function hasPassword(user: User): Promise<boolean> {
  const credential = await db()
    .selectFrom("account")
    .select("id")
    .where("userId", "=", user.id)
    .executeTakeFirst();
  return credential !== undefined;
}

export async function setPassword(
  trx: Queries,
  userId: string,
  passwordHash: string,
): Promise<void> {
  const credential = { userId, providerId: "credential" };
  await trx
    .deleteFrom("account")
    .where((eb) => eb.and(credential))
    .execute();
  await trx
    .insertInto("account")
    .values({
      ...credential,
      id: newId(),
      accountId: userId,
      password: passwordHash,
      createdAt: timestamp(),
      updatedAt: timestamp(),
    })
    .execute();
}
