import { db, type Queries } from "../db/database";
import { Problem } from "../problem";
import type { Access } from "../workspaces/access";

/** An Idempotency-Key, and the digest of the request that came with it. */
export interface Idempotency {
  key: string;
  digest: string;
}

async function wasAccepted(
  queries: Queries,
  { user }: Access,
  { key, digest }: Idempotency,
): Promise<boolean> {
  const earlier = await queries
    .selectFrom("deploymentRequests")
    .select("digest")
    .where((eb) => eb.and({ userId: user.id, key }))
    .executeTakeFirst();
  if (earlier && earlier.digest !== digest) throw keyUsed();
  return earlier !== undefined;
}

function keyUsed() {
  const detail =
    "This Idempotency-Key was used for a different request. Use a new key.";
  return new Problem("invalid", detail);
}

/** Does `work`, which calls `spendKey`, unless this very request was accepted. */
export async function unlessAccepted<T>(
  access: Access,
  idempotency: Idempotency | undefined,
  work: () => Promise<T>,
): Promise<T | undefined> {
  if (!idempotency) return work();
  if (await wasAccepted(db(), access, idempotency)) return undefined;
  try {
    return await work();
  } catch (error) {
    // A twin of this request may have just got in first.
    if (await wasAccepted(db(), access, idempotency)) return undefined;
    throw error;
  }
}

/** In the transaction that accepts a request, so a refusal uses up no key. */
export async function spendKey(
  trx: Queries,
  { user }: Access,
  deploymentId: string,
  idempotency: Idempotency | undefined,
): Promise<void> {
  if (!idempotency) return;
  const spent = await trx
    .insertInto("deploymentRequests")
    .values({ userId: user.id, deploymentId, ...idempotency })
    .onConflict((conflict) => conflict.doNothing())
    .returning("key")
    .executeTakeFirst();
  if (!spent) throw keyUsed();
}
