import { PostgresAdapter, sql, type Kysely } from "kysely";

const REFUSAL = "'The audit log is append-only.'";

const SQLITE_TRIGGERS = [
  `create trigger audit_no_update before update on audit
   begin select raise(abort, ${REFUSAL}); end`,
  `create trigger audit_no_delete before delete on audit
   begin select raise(abort, ${REFUSAL}); end`,
  // `insert or replace` deletes a row without firing the trigger above.
  `create trigger audit_no_replace before insert on audit
   when exists (select 1 from audit where id = new.id)
   begin select raise(abort, ${REFUSAL}); end`,
];

const POSTGRES_TRIGGERS = [
  `create function audit_refuse() returns trigger language plpgsql
   as $$ begin raise exception ${REFUSAL}; end $$`,
  `create trigger audit_append_only before update or delete or truncate on audit
   for each statement execute function audit_refuse()`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  const postgres = db.getExecutor().adapter instanceof PostgresAdapter;
  for (const statement of postgres ? POSTGRES_TRIGGERS : SQLITE_TRIGGERS) {
    await sql.raw(statement).execute(db);
  }
  await indexAudit(db);
  await createWebhooks(db);
}

/**
 * Each combination of filters finds its entries already in order. With fewer
 * indexes, two common values that seldom meet scan most of the log.
 */
async function indexAudit({ schema }: Kysely<unknown>) {
  await schema.dropIndex("audit_workspace").execute();
  for (const filters of [[], ["actor"], ["subject"], ["actor", "subject"]]) {
    for (const columns of [filters, [...filters, "action"]]) {
      await schema
        .createIndex(["audit", ...columns, "time"].join("_"))
        .on("audit")
        .columns(["workspaceId", ...columns, "createdAt", "id"])
        .execute();
    }
  }
}

async function createWebhooks({ schema }: Kysely<unknown>) {
  await schema
    .createTable("webhooks")
    .addColumn("id", "text", (c) => c.primaryKey().notNull())
    .addColumn("workspaceId", "text", (c) =>
      c.notNull().references("workspaces.id").onDelete("cascade"),
    )
    .addColumn("name", "text", (c) => c.notNull())
    .addColumn("events", "text", (c) => c.notNull())
    .addColumn("secrets", "text", (c) => c.notNull())
    .addColumn("allowPrivate", "integer", (c) => c.notNull())
    .addColumn("createdAt", "text", (c) => c.notNull())
    .addColumn("rotatedAt", "text")
    .addUniqueConstraint("webhooks_name", ["workspaceId", "name"])
    .execute();
  await schema
    .createTable("deliveries")
    .addColumn("id", "text", (c) => c.primaryKey().notNull())
    .addColumn("webhookId", "text", (c) =>
      c.notNull().references("webhooks.id").onDelete("cascade"),
    )
    .addColumn("messageId", "text", (c) => c.notNull())
    .addColumn("event", "text", (c) => c.notNull())
    .addColumn("state", "text", (c) => c.notNull())
    .addColumn("attempts", "integer", (c) => c.notNull())
    .addColumn("dueAt", "text")
    .addColumn("status", "integer")
    .addColumn("error", "text")
    .addColumn("createdAt", "text", (c) => c.notNull())
    .addColumn("payload", "text", (c) => c.notNull())
    .execute();
  await schema
    .createIndex("deliveries_webhook")
    .on("deliveries")
    .columns(["webhookId", "id"])
    .execute();
  await schema
    .createIndex("deliveries_due")
    .on("deliveries")
    .columns(["webhookId", "dueAt"])
    .where(sql.ref("dueAt"), "is not", null)
    .execute();
}
