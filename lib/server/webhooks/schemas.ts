import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";

export const TEST_EVENT = "webhook.test";

export const webhookSchema = z.object({
  name: z.string(),
  origin: z.string().describe("The rest of the URL is never returned."),
  events: z.array(z.string()),
  createdAt: z.string(),
  rotatedAt: z.string().nullable(),
});

export type Webhook = z.infer<typeof webhookSchema>;

export const webhookWithSecretSchema = webhookSchema.extend({
  secret: z.string().describe("Verifies signatures. Shown only this once."),
});

export type WebhookWithSecret = z.infer<typeof webhookWithSecretSchema>;

export const deliverySchema = z.object({
  id: z.string(),
  messageId: z.string().describe("Sent as `webhook-id`."),
  event: z.string(),
  payload: objectSchema,
  state: z.enum(["pending", "delivered", "failed"]),
  attempts: z.int(),
  dueAt: z.string().nullable().describe("When it is next tried."),
  status: z.int().nullable().describe("Of the last answer."),
  error: z.string().nullable().describe("Why the last attempt failed."),
  createdAt: z.string(),
});

export type Delivery = z.infer<typeof deliverySchema>;
