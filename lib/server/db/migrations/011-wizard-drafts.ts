import { sql, type ColumnDefinitionBuilder, type Kysely } from "kysely";

const required = (column: ColumnDefinitionBuilder) => column.notNull();

const belongsTo = (table: string) => (column: ColumnDefinitionBuilder) =>
  column.notNull().references(`${table}.id`).onDelete("cascade");

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("wizardDrafts")
    .addColumn("id", "text", (c) => c.primaryKey())
    .addColumn("deploymentId", "text", belongsTo("deployments"))
    .addColumn("blueprint", "text", required)
    .addColumn("base", "text", required)
    .addColumn("sequence", "integer", required)
    .addColumn("closedAt", "text")
    .execute();
  await schema
    .createIndex("wizardDrafts_open")
    .unique()
    .on("wizardDrafts")
    .column("deploymentId")
    .where(sql.ref("closedAt"), "is", null)
    .execute();

  await schema
    .createTable("wizardEdits")
    .addColumn("draftId", "text", belongsTo("wizardDrafts"))
    .addColumn("sequence", "integer", required)
    .addColumn("id", "text", required)
    .addColumn("authorId", "text", (c) => c.notNull().references("user.id"))
    .addColumn("createdAt", "text", required)
    .addColumn("edit", "text", required)
    .addPrimaryKeyConstraint("wizardEdits_key", ["draftId", "sequence"])
    .addUniqueConstraint("wizardEdits_retry", ["draftId", "id"])
    .execute();
}
