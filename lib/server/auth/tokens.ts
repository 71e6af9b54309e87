import * as z from "zod";
import type { NewToken } from "@/forms/account/credentials";
import { auditAccount } from "../audit/record";
import { db, transaction, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { DAY, newId, newSecret, sha256, timestamp } from "../db/values";
import { endStreamsOf } from "../events/publish";
import { fieldProblem, notFound } from "../problem";
import { workspacesOf } from "../workspaces/access";
import { withinLifetime, type Caller } from "./scope";

export const tokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  scope: z.enum(["read", "write"]),
  workspace: z.string().nullable().describe("The only one that it reaches."),
  createdAt: z.string(),
  expiresAt: z.string().nullable(),
  usedAt: z.string().nullable(),
});

export type Token = z.infer<typeof tokenSchema>;

/** A token that asks for another passes its own workspace on. */
async function workspaceFor(trx: Queries, user: Caller, name?: string) {
  if (name === undefined && !user.limits?.workspaceId) return undefined;
  const reachable = workspacesOf(user, trx);
  const message = `You have no workspace named "${name}".`;
  return (
    name === undefined ? reachable : reachable.where("name", "=", name)
  ).executeTakeFirstOrThrow(() =>
    name === undefined
      ? notFound("workspace", "of this token")
      : fieldProblem("invalid", "/workspace", message),
  );
}

/** Only a hash is stored, so the result is the one chance to see the token. */
export async function createToken(
  trx: Queries,
  user: Caller,
  { name, scope = "write", expiresInDays, ...request }: NewToken,
  token = `fw_${newSecret()}`,
): Promise<Token & { token: string }> {
  const workspace = await workspaceFor(trx, user, request.workspace);
  const expiresAt = expiresInDays
    ? withinLifetime(user, timestamp(expiresInDays * DAY))
    : (user.limits?.expiresAt ?? null);
  const shown = {
    id: newId(),
    name,
    scope,
    createdAt: timestamp(),
    expiresAt,
    usedAt: null,
  };
  await trx
    .insertInto("tokens")
    .values({
      ...shown,
      userId: user.id,
      workspaceId: workspace?.id,
      hash: sha256(token),
    })
    .execute();
  await auditAccount(
    trx,
    { accountId: user.id, user },
    {
      action: "token.created",
      subject: name,
      details: { scope, oneWorkspace: workspace !== undefined, expiresAt },
    },
  );
  return { ...shown, workspace: workspace?.name ?? null, token };
}

/** A token for one workspace knows only of the others for that workspace. */
function tokensOf({ id, limits }: Caller, queries: Queries) {
  const tokens = queries
    .selectFrom("tokens")
    .leftJoin("workspaces", "workspaces.id", "tokens.workspaceId")
    .select([
      "tokens.id",
      "tokens.name",
      "scope",
      "workspaces.name as workspace",
    ])
    .select(["tokens.createdAt", "expiresAt", "usedAt"])
    .where("userId", "=", id);
  return limits?.workspaceId
    ? tokens.where("workspaceId", "=", limits.workspaceId)
    : tokens;
}

export async function listTokens(user: Caller, page: PageQuery) {
  const rows = await tokensOf(user, db())
    .where("tokens.id", ">", page.cursor ?? "")
    .orderBy("tokens.id")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows, page, (token) => token.id);
}

export function revokeToken(user: Caller, id: string): Promise<void> {
  return transaction(async (trx) => {
    // First, so that workspaces are locked before tokens, as in a removal.
    await endStreamsOf(trx, user.id);
    const { name } = await tokensOf(user, trx)
      .where("tokens.id", "=", id)
      .executeTakeFirstOrThrow(() => notFound("token", id));
    await trx.deleteFrom("tokens").where("id", "=", id).execute();
    await auditAccount(
      trx,
      { accountId: user.id, user },
      { action: "token.revoked", subject: name },
    );
  });
}

/** Whose token it is and what it is held to, unless it is unknown or expired. */
export async function findToken(token: string) {
  const row = await db()
    .selectFrom("tokens")
    .select(["id", "userId", "usedAt", "scope", "workspaceId", "expiresAt"])
    .where("hash", "=", sha256(token))
    .executeTakeFirst();
  if (!row || (row.expiresAt && row.expiresAt < timestamp())) return undefined;
  const { id, userId, usedAt, ...limits } = row;

  // At most once a minute, so that reading does not mean writing.
  if (!usedAt || usedAt < timestamp(-60_000)) {
    await db()
      .updateTable("tokens")
      .set({ usedAt: timestamp() })
      .where("id", "=", id)
      .execute();
  }
  return { userId, limits };
}
