import { db, onPostgres } from "../db/database";
import { StartupError } from "../settings";
import { keyFor } from "./key";

/** Refuses to start with a key that cannot open the stored secrets. */
export async function checkKey(): Promise<void> {
  const value = keyFor("check").toString("hex");
  await db()
    .insertInto("instance")
    .values({ key: "key-check", value })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const stored = await db()
    .selectFrom("instance")
    .select("value")
    .where("key", "=", "key-check")
    .executeTakeFirstOrThrow();
  if (stored.value !== value) {
    const remedy = onPostgres()
      ? "Set FORMWORK_SECRET_KEY to that key on every replica."
      : "Restore secret.key in the data folder, or set FORMWORK_SECRET_KEY to that key.";
    throw new StartupError(
      `This database was created with another secret key. ${remedy}`,
    );
  }
}
