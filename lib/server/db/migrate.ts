import { Migrator, type Migration } from "kysely";
import { db, onPostgres } from "./database";
import * as initial from "./migrations/001-initial";
import * as eventsAndAudit from "./migrations/002-events-and-audit";
import * as members from "./migrations/003-members";
import * as approvals from "./migrations/004-approvals";
import * as auditAndWebhooks from "./migrations/005-audit-and-webhooks";
import * as replicasAndIdentities from "./migrations/006-replicas-and-identities";
import * as secrets from "./migrations/007-secrets";
import * as extensions from "./migrations/008-extensions";
import * as layers from "./migrations/009-layers";
import * as deployments from "./migrations/010-deployments";
import * as wizardDrafts from "./migrations/011-wizard-drafts";
import { sqliteColumnTypes } from "./portability";

/** Append only: a released migration never changes. */
const migrations: Record<string, Migration> = {
  "001-initial": initial,
  "002-events-and-audit": eventsAndAudit,
  "003-members": members,
  "004-approvals": approvals,
  "005-audit-and-webhooks": auditAndWebhooks,
  "006-replicas-and-identities": replicasAndIdentities,
  "007-secrets": secrets,
  "008-extensions": extensions,
  "009-layers": layers,
  "010-deployments": deployments,
  "011-wizard-drafts": wizardDrafts,
};

/** Replicas that start together take turns, under Kysely's advisory lock. */
export async function migrate(): Promise<void> {
  const provider = { getMigrations: async () => migrations };
  const migrator = new Migrator({
    db: onPostgres() ? db().withPlugin(sqliteColumnTypes) : db(),
    provider,
  });
  const { error } = await migrator.migrateToLatest();
  if (error) throw error;
}
