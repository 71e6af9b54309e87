import { mkdirSync } from "node:fs";
import path from "node:path";
import { Kysely, SqliteAdapter, SqliteDialect } from "kysely";
import Sqlite from "libsql";
import { settings, StartupError } from "../settings";
import { singleton } from "../singleton";
import type { Tables } from "./tables";

/** The database, or a transaction on it. */
export type Queries = Kysely<Tables>;

/** SQLite can roll a migration back, although Kysely assumes that it cannot. */
class TransactionalSqlite extends SqliteDialect {
  override createAdapter() {
    return new (class extends SqliteAdapter {
      override get supportsTransactionalDdl() {
        return true;
      }
    })();
  }
}

function openSqlite() {
  const { dataDir, databaseUrl } = settings();
  // Replicas that each fell back to a file of their own would drift apart.
  if (databaseUrl) {
    throw new StartupError(
      "DATABASE_URL is set, but this version stores its data in SQLite only. Unset it.",
    );
  }
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const database = new Sqlite(path.join(dataDir, "formwork.db"));
  database.exec(`
    pragma busy_timeout = 5000;
    pragma journal_mode = wal;
    pragma synchronous = full;
    pragma foreign_keys = on;
  `);
  return new TransactionalSqlite({ database });
}

/** SQLite has one connection: inside a transaction, use only that. */
export const db = singleton(
  "db",
  (): Queries => new Kysely({ dialect: openSqlite() }),
);

const commitHooks = new WeakMap<Queries, (() => void)[]>();

export async function transaction<T>(
  work: (trx: Queries) => Promise<T>,
): Promise<T> {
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
