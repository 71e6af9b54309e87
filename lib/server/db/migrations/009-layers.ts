import type { Kysely } from "kysely";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("workspaceDocuments")
    .addColumn("workspaceId", "text", (c) =>
      c.notNull().references("workspaces.id").onDelete("cascade"),
    )
    .addColumn("name", "text", (c) => c.notNull())
    .addColumn("version", "integer", (c) => c.notNull())
    .addColumn("content", "text", (c) => c.notNull())
    .addPrimaryKeyConstraint("workspaceDocuments_key", ["workspaceId", "name"])
    .execute();

  await schema
    .createTable("gitLayers")
    .addColumn("resourceId", "text", (c) =>
      c.primaryKey().references("resources.id").onDelete("cascade"),
    )
    .addColumn("config", "text", (c) => c.notNull())
    .addColumn("authorId", "text", (c) => c.notNull().references("user.id"))
    .addColumn("createdAt", "text", (c) => c.notNull())
    .execute();
}
