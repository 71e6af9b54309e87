import { createHmac, randomBytes } from "node:crypto";
import * as z from "zod";
import type { Tables } from "../db/tables";
import { DAY, timestamp } from "../db/values";
import { unseal } from "../secrets/cipher";

const PREFIX = "whsec_";
/** A replaced secret signs too for this long, so the receiver misses nothing. */
const OVERLAP = DAY;

export type WebhookRow = Tables["webhooks"];

const secretsSchema = z.object({
  url: z.string(),
  secret: z.string(),
  previous: z.string().optional(),
});

export function openSecrets({ id, secrets }: WebhookRow) {
  return secretsSchema.parse(unseal(secrets, id));
}

export function newSigningSecret(): string {
  return PREFIX + randomBytes(32).toString("base64");
}

/** The headers that the Standard Webhooks specification defines. */
export function signatureHeaders(
  webhook: WebhookRow,
  { messageId, payload }: { messageId: string; payload: string },
): Record<string, string> {
  const { secret, previous } = openSecrets(webhook);
  const overlaps = (webhook.rotatedAt ?? "") > timestamp(-OVERLAP);
  const secrets = previous && overlaps ? [secret, previous] : [secret];
  const seconds = String(Math.floor(Date.now() / 1000));

  const signatures = secrets.map((text) => {
    const key = Buffer.from(text.slice(PREFIX.length), "base64");
    const hmac = createHmac("sha256", key);
    return `v1,${hmac.update(`${messageId}.${seconds}.${payload}`).digest("base64")}`;
  });
  return {
    "webhook-id": messageId,
    "webhook-timestamp": seconds,
    "webhook-signature": signatures.join(" "),
  };
}
