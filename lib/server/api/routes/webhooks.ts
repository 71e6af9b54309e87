import { webhookForm } from "@/forms/account/webhook";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import {
  listDeliveries,
  redeliver,
  sendTest,
} from "@/lib/server/webhooks/deliveries";
import {
  deliverySchema,
  webhookSchema,
  webhookWithSecretSchema,
} from "@/lib/server/webhooks/schemas";
import {
  createWebhook,
  deleteWebhook,
  listWebhooks,
  rotateSecret,
} from "@/lib/server/webhooks/webhooks";
import { workspaceRoute } from "../route";

export const webhookRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/webhooks",
    summary: "List webhooks",
    needs: "owner",
    query: pageQuery,
    responses: { 200: pageSchema(webhookSchema) },
    handle: ({ access, query }) => listWebhooks(access, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/webhooks",
    summary: "Add a webhook, whose secret is shown only this once",
    needs: "owner",
    body: webhookForm.root,
    responses: { 201: webhookWithSecretSchema },
    handle: ({ access, body }) => createWebhook(access, body),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/webhooks/{name}",
    summary: "Remove a webhook and its deliveries",
    needs: "owner",
    responses: { 204: null },
    handle: ({ access, params }) => deleteWebhook(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/webhooks/{name}/rotate",
    summary: "Replace a webhook's secret. The old one signs too for a day",
    needs: "owner",
    responses: { 200: webhookWithSecretSchema },
    handle: ({ access, params }) => rotateSecret(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/webhooks/{name}/test",
    summary: "Send a test message",
    needs: "owner",
    responses: { 202: deliverySchema },
    handle: ({ access, params }) => sendTest(access, params.name),
  }),
  workspaceRoute({
    method: "GET",
    path: "/webhooks/{name}/deliveries",
    summary: "List a webhook's deliveries, newest first",
    needs: "owner",
    query: pageQuery,
    responses: { 200: pageSchema(deliverySchema) },
    handle: ({ access, params, query }) =>
      listDeliveries(access, params.name, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/webhooks/{name}/deliveries/{id}/redeliver",
    summary: "Send a delivery's message again",
    needs: "owner",
    responses: { 202: deliverySchema },
    handle: ({ access, params }) => redeliver(access, params.name, params.id),
  }),
];
