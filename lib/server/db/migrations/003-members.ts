import type { ColumnDefinitionBuilder, Kysely } from "kysely";

type Column = ColumnDefinitionBuilder;

const required = (column: Column) => column.notNull();
const partOf = (table: string) => (column: Column) =>
  column.notNull().references(`${table}.id`).onDelete("cascade");

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .alterTable("resources")
    .addColumn("labels", "text", (c) => c.notNull().defaultTo("[]"))
    .execute();
  await schema
    .alterTable("tokens")
    .addColumn("scope", "text", (c) => c.notNull().defaultTo("write"))
    .execute();
  await schema
    .alterTable("tokens")
    .addColumn("workspaceId", "text", (c) =>
      c.references("workspaces.id").onDelete("cascade"),
    )
    .execute();
  await schema
    .createIndex("members_workspace")
    .on("members")
    .column("workspaceId")
    .execute();

  await schema
    .createTable("grants")
    .addColumn("id", "text", (c) => c.primaryKey().notNull())
    .addColumn("workspaceId", "text", partOf("workspaces"))
    .addColumn("userId", "text", partOf("user"))
    .addColumn("type", "text", required)
    .addColumn("target", "text", required)
    .addColumn("value", "text", required)
    .addUniqueConstraint("grants_once", [
      "workspaceId",
      "userId",
      "type",
      "target",
      "value",
    ])
    .execute();
  await schema
    .createTable("invitations")
    .addColumn("id", "text", (c) => c.primaryKey().notNull())
    .addColumn("workspaceId", "text", partOf("workspaces"))
    .addColumn("inviterId", "text", partOf("user"))
    .addColumn("email", "text", required)
    .addColumn("role", "text", required)
    .addColumn("editAll", "integer", required)
    .addColumn("hash", "text", (c) => c.notNull().unique())
    .addColumn("expiresAt", "text", required)
    .addUniqueConstraint("invitations_email", ["workspaceId", "email"])
    .execute();
  await schema
    .createTable("resets")
    .addColumn("userId", "text", (c) => partOf("user")(c).primaryKey())
    .addColumn("hash", "text", (c) => c.notNull().unique())
    .addColumn("expiresAt", "text", required)
    .execute();
}
