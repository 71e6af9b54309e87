import { db } from "../db/database";
import { timestamp } from "../db/values";
import { Problem } from "../problem";

const MAX_ATTEMPTS = 10;
const WINDOW = 5 * 60_000;

/** Counts one more under `key`, in a window that opens with the first. */
export async function countAttempt(key: string, window: number) {
  await db()
    .deleteFrom("attempts")
    .where("expiresAt", "<", timestamp())
    .execute();
  return db()
    .insertInto("attempts")
    .values({ key, count: 1, expiresAt: timestamp(window) })
    .onConflict((conflict) =>
      conflict
        .column("key")
        .doUpdateSet((eb) => ({ count: eb("attempts.count", "+", 1) })),
    )
    .returning(["count", "expiresAt"])
    .executeTakeFirstOrThrow();
}

/** Counts first, so that parallel guesses cannot slip past the limit. */
export async function limitAttempts<T>(
  key: string,
  attempt: () => Promise<T>,
): Promise<T> {
  const { count, expiresAt } = await countAttempt(key, WINDOW);

  if (count > MAX_ATTEMPTS) {
    const seconds = Math.ceil((Date.parse(expiresAt) - Date.now()) / 1000);
    throw new Problem(
      "rate-limited",
      `Too many wrong passwords. Try again in ${Math.ceil(seconds / 60)} min.`,
      {},
      { "Retry-After": String(seconds) },
    );
  }

  const result = await attempt();
  await db().deleteFrom("attempts").where("key", "=", key).execute();
  return result;
}
