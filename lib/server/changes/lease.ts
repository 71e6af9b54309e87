import { setTimeout as sleep } from "node:timers/promises";
import { databaseTime, db, type Queries } from "../db/database";
import { newId } from "../db/values";
import { log } from "../log";

/** A crashed holder blocks others for at most this long. */
const DURATION = 10_000;

/** The right to be the only one, across all processes, who works on `key`. */
export interface Lease {
  /** Throws if the lease was lost. In a transaction, it guards its writes. */
  renew(queries: Queries): Promise<void>;
  release(): Promise<void>;
}

/** Waits up to `patience` milliseconds for the current holder. */
export async function acquireLease(
  key: string,
  patience = 0,
): Promise<Lease | undefined> {
  const holder = newId();
  const deadline = Date.now() + patience;
  while (!(await claim(key, holder))) {
    if (Date.now() >= deadline) return undefined;
    await sleep(10 + Math.random() * 40);
  }

  async function renew(queries: Queries) {
    const { numUpdatedRows } = await queries
      .updateTable("leases")
      .set({ expiresAt: databaseTime(DURATION) })
      .where("key", "=", key)
      .where("holder", "=", holder)
      .executeTakeFirst();
    if (numUpdatedRows === 0n) throw new Error(`The lease on ${key} was lost.`);
  }

  const heartbeat = setInterval(() => {
    renew(db()).catch((err) => log().warn({ err }, "Could not renew a lease"));
  }, DURATION / 4).unref();

  async function release() {
    clearInterval(heartbeat);
    await db()
      .deleteFrom("leases")
      .where("key", "=", key)
      .where("holder", "=", holder)
      .execute();
  }

  return { renew, release };
}

async function claim(key: string, holder: string): Promise<boolean> {
  const lease = { holder, expiresAt: databaseTime(DURATION) };
  const claimed = await db()
    .insertInto("leases")
    .values({ key, ...lease })
    .onConflict((conflict) =>
      conflict
        .column("key")
        .doUpdateSet(lease)
        .where("leases.expiresAt", "<", databaseTime()),
    )
    .returning("key")
    .executeTakeFirst();
  return claimed !== undefined;
}
