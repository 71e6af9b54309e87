import type { Kysely } from "kysely";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .alterTable("workspaces")
    .addColumn("sequence", "bigint", (c) => c.notNull().defaultTo(0))
    .execute();
  await schema
    .createTable("events")
    .addColumn("workspaceId", "text", (c) => c.notNull())
    .addColumn("sequence", "bigint", (c) => c.notNull())
    .addColumn("createdAt", "text", (c) => c.notNull())
    .addColumn("event", "text", (c) => c.notNull())
    .addPrimaryKeyConstraint("events_key", ["workspaceId", "sequence"])
    .execute();

  // No foreign keys: an entry outlives whatever it is about.
  await schema
    .createTable("audit")
    .addColumn("id", "text", (c) => c.primaryKey().notNull())
    .addColumn("workspaceId", "text")
    .addColumn("createdAt", "text", (c) => c.notNull())
    .addColumn("actor", "text")
    .addColumn("action", "text", (c) => c.notNull())
    .addColumn("subject", "text", (c) => c.notNull())
    .addColumn("details", "text", (c) => c.notNull())
    .execute();
  await schema
    .createIndex("audit_workspace")
    .on("audit")
    .columns(["workspaceId", "id"])
    .execute();
}
