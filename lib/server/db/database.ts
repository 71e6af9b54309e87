import { Kysely, sql, type Expression } from "kysely";
import { settings } from "../settings";
import { singleton } from "../singleton";
import { replaceNul } from "./portability";
import { isDeadlock, openPostgres } from "./postgres";
import { openSqlite } from "./sqlite";
import type { Tables } from "./tables";
import { timestamp } from "./values";

/** The database, or a transaction on it. */
export type Queries = Kysely<Tables>;

const MAX_ATTEMPTS = 3;

/** If so, other replicas may share the database, and nothing else. */
export const onPostgres = singleton(
  "on-postgres",
  () => settings().databaseUrl !== undefined,
);

/** SQLite has one connection: inside a transaction, use only that. */
export const db = singleton("db", (): Queries => {
  const { dataDir, databaseUrl } = settings();
  const dialect = databaseUrl ? openPostgres(databaseUrl) : openSqlite(dataDir);
  return new Kysely({ dialect, plugins: [replaceNul] });
});

/** Like `timestamp`, but by the one clock that all replicas share. */
export function databaseTime(offset = 0): Expression<string> {
  if (!onPostgres()) return sql.val(timestamp(offset));
  const time = sql`clock_timestamp() + ${offset} * interval '1 millisecond'`;
  return sql`to_char((${time}) at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

const commitHooks = new WeakMap<Queries, (() => void)[]>();

/** `work` runs again after a deadlock, so it must only use the database. */
export async function transaction<T>(
  work: (trx: Queries) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await commit(work);
    } catch (error) {
      if (!isDeadlock(error) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

async function commit<T>(work: (trx: Queries) => Promise<T>): Promise<T> {
  const hooks: (() => void)[] = [];
  const result = await db()
    .transaction()
    .execute((trx) => {
      commitHooks.set(trx, hooks);
      return work(trx);
    });
  for (const hook of hooks) hook();
  return result;
}

export function afterCommit(trx: Queries, hook: () => void): void {
  const hooks = commitHooks.get(trx);
  if (!hooks) throw new Error("This must be called inside a transaction.");
  hooks.push(hook);
}
