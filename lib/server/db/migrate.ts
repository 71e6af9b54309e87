import { Migrator, type Migration } from "kysely";
import { db } from "./database";
import * as initial from "./migrations/001-initial";
import * as eventsAndAudit from "./migrations/002-events-and-audit";

/** Append only: a released migration never changes. */
const migrations: Record<string, Migration> = {
  "001-initial": initial,
  "002-events-and-audit": eventsAndAudit,
};

export async function migrate(): Promise<void> {
  const provider = { getMigrations: async () => migrations };
  const migrator = new Migrator({ db: db(), provider });
  const { error } = await migrator.migrateToLatest();
  if (error) throw error;
}
