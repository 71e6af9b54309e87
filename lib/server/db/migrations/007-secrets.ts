import type { Kysely } from "kysely";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("secrets")
    .addColumn("owner", "text", (c) => c.notNull())
    .addColumn("reference", "text", (c) => c.notNull())
    .addColumn("digest", "text", (c) => c.notNull())
    .addColumn("sealed", "text", (c) => c.notNull())
    .addPrimaryKeyConstraint("secrets_key", ["owner", "reference"])
    .addUniqueConstraint("secrets_digest", ["owner", "digest"])
    .execute();
}
