import type { ColumnDefinitionBuilder, Kysely } from "kysely";

const required = (column: ColumnDefinitionBuilder) => column.notNull();

const belongsTo = (table: string) => (column: ColumnDefinitionBuilder) =>
  column.notNull().references(`${table}.id`).onDelete("cascade");

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("deployments")
    .addColumn("id", "text", (c) => c.primaryKey())
    .addColumn("workspaceId", "text", belongsTo("workspaces"))
    .addColumn("name", "text", required)
    .addColumn("creatorId", "text", required)
    .addColumn("blueprint", "text", required)
    .addColumn("origin", "text", required)
    .addColumn("connection", "text", required)
    .addColumn("environment", "text")
    .addColumn("answers", "text", required)
    .addColumn("revealed", "text", required)
    .addColumn("runId", "text")
    .addColumn("updatedAt", "text", required)
    .addUniqueConstraint("deployments_name", ["workspaceId", "name"])
    .execute();

  await schema
    .createTable("runs")
    .addColumn("id", "text", (c) => c.primaryKey())
    .addColumn("deploymentId", "text", belongsTo("deployments"))
    .addColumn("action", "text", required)
    .addColumn("state", "text", required)
    .addColumn("rollingBack", "integer", required)
    .addColumn("actorId", "text", (c) => c.notNull().references("user.id"))
    .addColumn("request", "text", required)
    .addColumn("plan", "text", required)
    .addColumn("approvers", "text", required)
    .addColumn("allowance", "integer")
    .addColumn("failure", "text")
    .addColumn("createdAt", "text", required)
    .addColumn("approvedAt", "text")
    .addColumn("finishedAt", "text")
    .execute();
  for (const column of ["deploymentId", "state"]) {
    await schema
      .createIndex(`runs_by_${column}`)
      .on("runs")
      .column(column)
      .execute();
  }

  await schema
    .createTable("tasks")
    .addColumn("runId", "text", belongsTo("runs"))
    .addColumn("key", "text", required)
    .addColumn("position", "text", required)
    .addColumn("task", "text", required)
    .addPrimaryKeyConstraint("tasks_key", ["runId", "key"])
    .execute();

  await schema
    .createTable("holdings")
    .addColumn("deploymentId", "text", belongsTo("deployments"))
    .addColumn("resourceId", "text", belongsTo("resources"))
    .addColumn("position", "text", required)
    .addColumn("created", "integer", required)
    .addColumn("spec", "text", required)
    .addColumn("found", "text", required)
    .addPrimaryKeyConstraint("holdings_key", ["deploymentId", "resourceId"])
    .execute();

  await schema
    .createTable("deploymentRequests")
    .addColumn("userId", "text", belongsTo("user"))
    .addColumn("key", "text", required)
    .addColumn("digest", "text", required)
    .addColumn("deploymentId", "text", belongsTo("deployments"))
    .addPrimaryKeyConstraint("deployment_requests_key", ["userId", "key"])
    .execute();
}
