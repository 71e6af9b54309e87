import { randomBytes } from "node:crypto";
import * as z from "zod";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, sha256, timestamp } from "../db/values";
import { notFound } from "../problem";
import type { User } from "./users";

const DAY = 24 * 60 * 60_000;

export const tokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: z.string(),
  expiresAt: z.string().nullable(),
  usedAt: z.string().nullable(),
});

export type Token = z.infer<typeof tokenSchema>;

/** Only a hash is stored, so the result is the one chance to see the token. */
export async function createToken(
  trx: Queries,
  user: User,
  { name, expiresInDays }: { name: string; expiresInDays?: number },
  token = `fw_${randomBytes(32).toString("base64url")}`,
): Promise<Token & { token: string }> {
  const shown = {
    id: newId(),
    name,
    createdAt: timestamp(),
    expiresAt: expiresInDays ? timestamp(expiresInDays * DAY) : null,
    usedAt: null,
  };
  await trx
    .insertInto("tokens")
    .values({ ...shown, userId: user.id, hash: sha256(token) })
    .execute();
  return { ...shown, token };
}

export async function listTokens(user: User, page: PageQuery) {
  const rows = await db()
    .selectFrom("tokens")
    .select(["id", "name", "createdAt", "expiresAt", "usedAt"])
    .where("userId", "=", user.id)
    .where("id", ">", page.cursor ?? "")
    .orderBy("id")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows, page, (token) => token.id);
}

export async function revokeToken(user: User, id: string): Promise<void> {
  const { numDeletedRows } = await db()
    .deleteFrom("tokens")
    .where("id", "=", id)
    .where("userId", "=", user.id)
    .executeTakeFirst();
  if (numDeletedRows === 0n) throw notFound("token", id);
}

export async function tokenUserId(token: string) {
  const row = await db()
    .selectFrom("tokens")
    .select(["id", "userId", "expiresAt", "usedAt"])
    .where("hash", "=", sha256(token))
    .executeTakeFirst();
  if (!row || (row.expiresAt && row.expiresAt < timestamp())) return undefined;

  // At most once a minute, so that reading does not mean writing.
  if (!row.usedAt || row.usedAt < timestamp(-60_000)) {
    await db()
      .updateTable("tokens")
      .set({ usedAt: timestamp() })
      .where("id", "=", row.id)
      .execute();
  }
  return row.userId;
}
