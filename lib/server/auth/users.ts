import { sql } from "kysely";
import * as z from "zod";
import { db, type Queries } from "../db/database";
import { newId, timestamp } from "../db/values";

export const userSchema = z.object({
  id: z.string(),
  email: z.string(),
  administrator: z
    .boolean()
    .describe("May reach private addresses and the host's files."),
});

export type User = z.infer<typeof userSchema>;

export async function findUser(id: string): Promise<User | undefined> {
  const row = await db()
    .selectFrom("user")
    .select(["id", "email", "administrator"])
    .where("id", "=", id)
    .executeTakeFirst();
  return row && { ...row, administrator: row.administrator === 1 };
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
    .execute();
  if (passwordHash) {
    await trx
      .insertInto("account")
      .values({
        id: newId(),
        userId: id,
        accountId: id,
        providerId: "credential",
        password: passwordHash,
        ...times,
      })
      .execute();
  }
  return { id, email, administrator };
}
