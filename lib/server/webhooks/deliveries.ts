import { db } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import type { Tables } from "../db/tables";
import { DAY, newId, timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { notFound } from "../problem";
import type { Access } from "../workspaces/access";
import { newMessage, queueDelivery } from "./queue";
import { TEST_EVENT, type Delivery } from "./schemas";
import { getWebhook } from "./webhooks";

const RETENTION = 30 * DAY;

function toDelivery({ webhookId, ...row }: Tables["deliveries"]): Delivery {
  return { ...row, payload: JSON.parse(row.payload) };
}

export async function listDeliveries(
  access: Access,
  name: string,
  page: PageQuery,
) {
  const { id } = await getWebhook(db(), access, name);
  const rows = await db()
    .selectFrom("deliveries")
    .selectAll()
    .where("webhookId", "=", id)
    .$if(page.cursor !== undefined, (query) =>
      query.where("id", "<", page.cursor ?? ""),
    )
    .orderBy("id", "desc")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toDelivery), page, (delivery) => delivery.id);
}

export function sendTest(access: Access, name: string): Promise<Delivery> {
  const message = newMessage(
    TEST_EVENT,
    { id: newId(), createdAt: timestamp() },
    { workspace: access.workspace.name, actor: access.user.email },
  );
  return inWorkspace(access.workspaceId, async (trx) => {
    const { id } = await getWebhook(trx, access, name);
    return toDelivery(await queueDelivery(trx, id, message));
  });
}

/** The same message, as a new delivery with attempts of its own. */
export function redeliver(
  access: Access,
  name: string,
  deliveryId: string,
): Promise<Delivery> {
  return inWorkspace(access.workspaceId, async (trx) => {
    const { id } = await getWebhook(trx, access, name);
    const message = await trx
      .selectFrom("deliveries")
      .select(["messageId", "event", "payload"])
      .where("webhookId", "=", id)
      .where("id", "=", deliveryId)
      .executeTakeFirst();
    if (!message) throw notFound("delivery", deliveryId);
    return toDelivery(await queueDelivery(trx, id, message));
  });
}

export async function pruneDeliveries(): Promise<void> {
  await db()
    .deleteFrom("deliveries")
    .where("state", "!=", "pending")
    .where("createdAt", "<", timestamp(-RETENTION))
    .execute();
}
