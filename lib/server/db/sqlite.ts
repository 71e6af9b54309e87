import { mkdirSync } from "node:fs";
import path from "node:path";
import { SqliteAdapter, SqliteDialect, type Dialect } from "kysely";
import Sqlite from "libsql";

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

export function openSqlite(dataDir: string): Dialect {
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
