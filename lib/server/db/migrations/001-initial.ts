import { sql, type ColumnDefinitionBuilder, type Kysely } from "kysely";

type Column = ColumnDefinitionBuilder;

const key = (column: Column) => column.primaryKey().notNull();
const required = (column: Column) => column.notNull();
const unique = (column: Column) => column.notNull().unique();
const partOf = (table: string) => (column: Column) =>
  column.notNull().references(`${table}.id`).onDelete("cascade");
const refersTo = (table: string) => (column: Column) =>
  column.notNull().references(`${table}.id`);

export async function up(db: Kysely<unknown>): Promise<void> {
  await createAccounts(db);
  await createWorkspaces(db);
  await createResources(db);
  await createChanges(db);
  await createDrafts(db);
}

async function createAccounts({ schema }: Kysely<unknown>) {
  const authTable = (name: string) =>
    schema
      .createTable(name)
      .addColumn("id", "text", key)
      .addColumn("createdAt", "timestamptz", required)
      .addColumn("updatedAt", "timestamptz", required);

  await schema
    .createTable("instance")
    .addColumn("key", "text", key)
    .addColumn("value", "text", required)
    .execute();
  await authTable("user")
    .addColumn("name", "text", required)
    .addColumn("email", "text", unique)
    .addColumn("emailVerified", "boolean", required)
    .addColumn("image", "text")
    .addColumn("administrator", "integer", (c) => c.notNull().defaultTo(0))
    .execute();
  await authTable("session")
    .addColumn("userId", "text", partOf("user"))
    .addColumn("token", "text", unique)
    .addColumn("expiresAt", "timestamptz", required)
    .addColumn("ipAddress", "text")
    .addColumn("userAgent", "text")
    .execute();
  await authTable("account")
    .addColumn("userId", "text", partOf("user"))
    .addColumn("accountId", "text", required)
    .addColumn("providerId", "text", required)
    .addColumn("password", "text")
    .addColumn("accessToken", "text")
    .addColumn("refreshToken", "text")
    .addColumn("idToken", "text")
    .addColumn("accessTokenExpiresAt", "timestamptz")
    .addColumn("refreshTokenExpiresAt", "timestamptz")
    .addColumn("scope", "text")
    .execute();
  await authTable("verification")
    .addColumn("identifier", "text", required)
    .addColumn("value", "text", required)
    .addColumn("expiresAt", "timestamptz", required)
    .execute();
  await schema
    .createTable("tokens")
    .addColumn("id", "text", key)
    .addColumn("userId", "text", partOf("user"))
    .addColumn("name", "text", required)
    .addColumn("hash", "text", unique)
    .addColumn("createdAt", "text", required)
    .addColumn("expiresAt", "text")
    .addColumn("usedAt", "text")
    .execute();
  await schema
    .createTable("attempts")
    .addColumn("key", "text", key)
    .addColumn("count", "integer", required)
    .addColumn("expiresAt", "text", required)
    .execute();
}

async function createWorkspaces({ schema }: Kysely<unknown>) {
  await schema
    .createTable("workspaces")
    .addColumn("id", "text", key)
    .addColumn("name", "text", unique)
    .addColumn("provider", "text", required)
    .addColumn("region", "text")
    .addColumn("monitoring", "integer", required)
    .addColumn("createdAt", "text", required)
    .execute();
  await schema
    .createTable("members")
    .addColumn("workspaceId", "text", partOf("workspaces"))
    .addColumn("userId", "text", partOf("user"))
    .addColumn("role", "text", required)
    .addPrimaryKeyConstraint("members_key", ["userId", "workspaceId"])
    .execute();
  await schema
    .createTable("connections")
    .addColumn("id", "text", key)
    .addColumn("workspaceId", "text", partOf("workspaces"))
    .addColumn("name", "text", required)
    .addColumn("provider", "text", required)
    .addColumn("settings", "text", required)
    .addColumn("secrets", "text", required)
    .addColumn("allowPrivate", "integer", required)
    .addColumn("createdAt", "text", required)
    .addColumn("secretsChangedAt", "text", required)
    .addUniqueConstraint("connections_name", ["workspaceId", "name"])
    .execute();
}

async function createResources({ schema }: Kysely<unknown>) {
  await schema
    .createTable("resources")
    .addColumn("id", "text", key)
    .addColumn("workspaceId", "text", partOf("workspaces"))
    // Not a foreign key: a removed resource outlives its connection.
    .addColumn("connectionId", "text", required)
    .addColumn("name", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("remoteId", "text", required)
    .addColumn("revision", "integer", required)
    .addColumn("summary", "text", required)
    .addColumn("warnings", "integer", (c) => c.notNull().defaultTo(0))
    .addColumn("drift", "text", (c) => c.notNull().defaultTo("none"))
    .addColumn("driftDetails", "text")
    .addColumn("checkedAt", "text", required)
    .addColumn("lastChangeId", "text")
    .addColumn("updatedAt", "text", required)
    .addColumn("removedAt", "text")
    .execute();
  for (const [name, columns] of Object.entries({
    resources_name: ["workspaceId", "name"],
    resources_remote: ["connectionId", "kind", "remoteId"],
  })) {
    await schema
      .createIndex(name)
      .unique()
      .on("resources")
      .columns(columns)
      .where(sql.ref("removedAt"), "is", null)
      .execute();
  }
  await schema
    .createTable("revisions")
    .addColumn("resourceId", "text", partOf("resources"))
    .addColumn("revision", "integer", required)
    .addColumn("authorId", "text", refersTo("user"))
    .addColumn("note", "text")
    .addColumn("changeId", "text", required)
    .addColumn("createdAt", "text", required)
    .addColumn("spec", "text", required)
    .addColumn("patch", "text", required)
    .addPrimaryKeyConstraint("revisions_key", ["resourceId", "revision"])
    .execute();
}

async function createChanges({ schema }: Kysely<unknown>) {
  await schema
    .createTable("changes")
    .addColumn("id", "text", key)
    .addColumn("workspaceId", "text", partOf("workspaces"))
    .addColumn("resourceId", "text", partOf("resources"))
    .addColumn("action", "text", required)
    .addColumn("state", "text", required)
    .addColumn("authorId", "text", refersTo("user"))
    .addColumn("note", "text")
    .addColumn("revision", "integer")
    .addColumn("idempotencyKey", "text")
    .addColumn("requestHash", "text")
    .addColumn("createdAt", "text", required)
    .addColumn("finishedAt", "text")
    .addColumn("failure", "text")
    .addColumn("plan", "text", required)
    .addColumn("work", "text")
    .addUniqueConstraint("changes_retry", ["authorId", "idempotencyKey"])
    .execute();
  for (const [name, columns] of Object.entries({
    changes_workspace: ["workspaceId", "id"],
    changes_resource: ["resourceId", "id"],
    changes_state: ["state", "resourceId"],
  })) {
    await schema.createIndex(name).on("changes").columns(columns).execute();
  }
  await schema
    .createTable("journal")
    .addColumn("changeId", "text", partOf("changes"))
    .addColumn("position", "integer", required)
    .addColumn("state", "text", required)
    .addColumn("remark", "text")
    .addPrimaryKeyConstraint("journal_key", ["changeId", "position"])
    .execute();
  await schema
    .createTable("leases")
    .addColumn("key", "text", key)
    .addColumn("holder", "text", required)
    .addColumn("expiresAt", "text", required)
    .execute();
}

async function createDrafts({ schema }: Kysely<unknown>) {
  await schema
    .createTable("drafts")
    .addColumn("id", "text", key)
    .addColumn("resourceId", "text", partOf("resources"))
    .addColumn("baseRevision", "integer", required)
    .addColumn("sequence", "integer", required)
    .addColumn("closedAt", "text")
    .execute();
  await schema
    .createIndex("drafts_open")
    .unique()
    .on("drafts")
    .column("resourceId")
    .where(sql.ref("closedAt"), "is", null)
    .execute();
  await schema
    .createTable("edits")
    .addColumn("draftId", "text", partOf("drafts"))
    .addColumn("sequence", "integer", required)
    .addColumn("id", "text", required)
    .addColumn("authorId", "text", refersTo("user"))
    .addColumn("createdAt", "text", required)
    .addColumn("edit", "text", required)
    .addPrimaryKeyConstraint("edits_key", ["draftId", "sequence"])
    .addUniqueConstraint("edits_retry", ["draftId", "id"])
    .execute();
}
