import type { JsonObject } from "@/lib/patch/json";
import type { Queries } from "../db/database";
import { newId, timestamp } from "../db/values";
import { publish, workspaceIdsOf } from "../events/publish";
import { queueEvent } from "../webhooks/queue";
import type { AuditAction } from "./actions";

/** Who acted, and where. An `Access` is one. Without a user, it was Formwork. */
interface Actor {
  workspaceId: string;
  user?: { id: string };
}

export interface AuditEntry {
  action: AuditAction;
  /** The name of what it was done to. */
  subject: string;
  /** Never a secret. */
  details?: JsonObject;
}

async function insert(
  trx: Queries,
  { workspaceId, user }: Partial<Actor>,
  entry: AuditEntry,
) {
  const { action, subject, details = {} } = entry;
  return trx
    .insertInto("audit")
    .values({
      id: newId(),
      workspaceId,
      createdAt: timestamp(),
      actor:
        user &&
        trx.selectFrom("user").select("email").where("id", "=", user.id),
      action,
      subject,
      details: JSON.stringify(details),
    })
    .returning(["id", "createdAt", "actor"])
    .executeTakeFirstOrThrow();
}

/** Records an act in the transaction that does it; tells webhooks and open pages. */
export async function audit(
  trx: Queries,
  actor: Actor,
  entry: AuditEntry,
): Promise<void> {
  const stored = await insert(trx, actor, entry);
  await queueEvent(trx, actor.workspaceId, { ...entry, ...stored });
  const aboutResource = /^(change|draft|drift)\./.test(entry.action);
  const resource = aboutResource ? entry.subject : undefined;
  await publish(trx, actor.workspaceId, { type: "changed", resource });
}

/** What happens to an account concerns the instance, and each of its workspaces. */
export async function auditAccount(
  trx: Queries,
  { accountId, user }: { accountId: string | undefined; user?: { id: string } },
  entry: AuditEntry,
): Promise<void> {
  const workspaceIds = accountId ? await workspaceIdsOf(trx, accountId) : [];
  for (const workspaceId of [undefined, ...workspaceIds]) {
    await insert(trx, { workspaceId, user }, entry);
  }
}
