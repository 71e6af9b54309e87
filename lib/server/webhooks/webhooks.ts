import type { NewWebhook } from "@/forms/account/webhook";
import {
  hostOf,
  leavesPublicInternet,
  permittedAddresses,
} from "@/lib/providers/network/guard";
import { ProviderError } from "@/lib/providers/provider-error";
import { audit } from "../audit/record";
import type { User } from "../auth/users";
import { db, type Queries } from "../db/database";
import { toPage, type PageQuery } from "../db/paging";
import { newId, timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { fieldProblem, notFound, Problem } from "../problem";
import { seal } from "../secrets/cipher";
import type { Access } from "../workspaces/access";
import type { Webhook, WebhookWithSecret } from "./schemas";
import { newSigningSecret, openSecrets, type WebhookRow } from "./signing";

/** Each one adds a row to the transaction of every change. */
const MAX_WEBHOOKS = 20;

function toWebhook(row: WebhookRow): Webhook {
  const { name, createdAt, rotatedAt } = row;
  const { origin } = new URL(openSecrets(row).url);
  return { name, origin, events: JSON.parse(row.events), createdAt, rotatedAt };
}

function webhooksIn(queries: Queries, { workspaceId }: Access) {
  return queries
    .selectFrom("webhooks")
    .selectAll()
    .where("workspaceId", "=", workspaceId);
}

export async function getWebhook(
  queries: Queries,
  access: Access,
  name: string,
) {
  const row = await webhooksIn(queries, access)
    .where("name", "=", name)
    .executeTakeFirst();
  if (!row) throw notFound("webhook", name);
  return row;
}

export async function listWebhooks(access: Access, page: PageQuery) {
  const rows = await webhooksIn(db(), access)
    .where("name", ">", page.cursor ?? "")
    .orderBy("name")
    .limit(page.limit + 1)
    .execute();
  return toPage(rows.map(toWebhook), page, (webhook) => webhook.name);
}

/** Whether the URL is private. Every attempt is held to this answer. */
async function checkDestination(user: User, url: URL): Promise<boolean> {
  if (!(await leavesPublicInternet(url))) return false;
  await permittedAddresses(hostOf(url), { allowPrivate: true }).catch(
    (error) => {
      if (!(error instanceof ProviderError)) throw error;
      throw fieldProblem("invalid", "/url", error.message);
    },
  );
  if (user.administrator) return true;
  const message =
    "Only an instance administrator may send to this host or its private network.";
  throw fieldProblem("forbidden", "/url", message);
}

export async function createWebhook(
  access: Access,
  { name, url, events }: NewWebhook,
): Promise<WebhookWithSecret> {
  const allowPrivate = await checkDestination(access.user, new URL(url));
  const id = newId();
  const secret = newSigningSecret();

  return inWorkspace(access.workspaceId, async (trx) => {
    const others = await webhooksIn(trx, access).execute();
    if (others.some((other) => other.name === name)) {
      const message = `A webhook named "${name}" exists. Choose another name.`;
      throw fieldProblem("already-exists", "/name", message);
    }
    if (others.length >= MAX_WEBHOOKS) {
      const detail = `A workspace can have ${MAX_WEBHOOKS} webhooks. Remove one first.`;
      throw new Problem("invalid", detail);
    }

    const row = await trx
      .insertInto("webhooks")
      .values({
        id,
        workspaceId: access.workspaceId,
        name,
        events: JSON.stringify(events),
        secrets: seal({ url, secret }, id),
        allowPrivate: allowPrivate ? 1 : 0,
        createdAt: timestamp(),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    await audit(trx, access, {
      action: "webhook.created",
      subject: name,
      details: { events, private: allowPrivate },
    });
    return { ...toWebhook(row), secret };
  });
}

export function rotateSecret(
  access: Access,
  name: string,
): Promise<WebhookWithSecret> {
  return inWorkspace(access.workspaceId, async (trx) => {
    const row = await getWebhook(trx, access, name);
    const { url, secret: previous } = openSecrets(row);
    const secret = newSigningSecret();
    const columns = {
      secrets: seal({ url, secret, previous }, row.id),
      rotatedAt: timestamp(),
    };
    await trx
      .updateTable("webhooks")
      .set(columns)
      .where("id", "=", row.id)
      .execute();
    await audit(trx, access, { action: "webhook.rotated", subject: name });
    return { ...toWebhook({ ...row, ...columns }), secret };
  });
}

/** Its deliveries go with it, including those that are still waiting. */
export function deleteWebhook(access: Access, name: string): Promise<void> {
  return inWorkspace(access.workspaceId, async (trx) => {
    const { id } = await getWebhook(trx, access, name);
    await trx.deleteFrom("webhooks").where("id", "=", id).execute();
    await audit(trx, access, { action: "webhook.deleted", subject: name });
  });
}
