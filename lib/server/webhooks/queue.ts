import { WEBHOOK_EVENTS } from "@/forms/account/webhook";
import type { JsonObject } from "@/lib/patch/json";
import { afterCommit, databaseTime, type Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { newId, timestamp } from "../db/values";
import { settings } from "../settings";
import { sendTo } from "./send";

type Message = Pick<Tables["deliveries"], "messageId" | "event" | "payload">;

export function newMessage(
  event: string,
  { id, createdAt }: { id: string; createdAt: string },
  data: JsonObject,
): Message {
  const payload = JSON.stringify({ type: event, timestamp: createdAt, data });
  return { messageId: `msg_${id}`, event, payload };
}

/** It is sent if, and as soon as, the transaction commits. */
export function queueDelivery(
  trx: Queries,
  webhookId: string,
  message: Message,
) {
  afterCommit(trx, () => void sendTo(webhookId));
  return trx
    .insertInto("deliveries")
    .values({
      ...message,
      id: newId(),
      webhookId,
      state: "pending",
      attempts: 0,
      dueAt: databaseTime(),
      createdAt: timestamp(),
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Queues an audit entry for each webhook that follows its action. */
export async function queueEvent(
  trx: Queries,
  workspaceId: string,
  entry: Omit<Tables["audit"], "workspaceId" | "details"> & {
    details?: JsonObject;
  },
): Promise<void> {
  const { action, actor, subject: resource, details = {} } = entry;
  if (!WEBHOOK_EVENTS.some((event) => event === action)) return;

  const webhooks = await trx
    .selectFrom("webhooks")
    .innerJoin("workspaces", "workspaces.id", "webhooks.workspaceId")
    .select(["webhooks.id", "webhooks.events", "workspaces.name as workspace"])
    .where("workspaceId", "=", workspaceId)
    .execute();
  const page = details.change
    ? `changes/${details.change}`
    : `resources/${resource}`;

  for (const { id, events, workspace } of webhooks) {
    if (!JSON.parse(events).includes(action)) continue;
    const url = `${settings().origin}/w/${workspace}/${page}`;
    const data = { ...details, workspace, resource, actor, url };
    await queueDelivery(trx, id, newMessage(action, entry, data));
  }
}
