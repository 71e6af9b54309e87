import type { ColumnDefinitionBuilder, Kysely } from "kysely";

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const refersTo = (table: string) => (column: ColumnDefinitionBuilder) =>
  column.notNull().references(`${table}.id`);

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  for (const table of ["workspaces", "resources"]) {
    await schema.alterTable(table).addColumn("approvalRule", "text").execute();
  }
  await schema.alterTable("changes").addColumn("request", "text").execute();

  await schema
    .createTable("approvals")
    .addColumn("changeId", "text", refersTo("changes"))
    .addColumn("userId", "text", refersTo("user"))
    .addColumn("fingerprint", "text", required)
    .addColumn("createdAt", "text", required)
    .addPrimaryKeyConstraint("approvals_key", ["changeId", "userId"])
    .execute();
  await schema
    .createTable("comments")
    .addColumn("id", "text", (column) => column.primaryKey().notNull())
    .addColumn("changeId", "text", refersTo("changes"))
    .addColumn("authorId", "text", refersTo("user"))
    .addColumn("pointer", "text")
    .addColumn("text", "text", required)
    .addColumn("createdAt", "text", required)
    .execute();
  await schema
    .createIndex("comments_change")
    .on("comments")
    .columns(["changeId", "id"])
    .execute();
}
