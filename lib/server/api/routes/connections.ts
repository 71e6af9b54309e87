import * as z from "zod";
import { objectName } from "@/forms/account/names";
import { allConnectionForms } from "@/forms/connections";
import { objectSchema } from "@/lib/schema/json-schema";
import { testResultSchema } from "@/lib/server/connections/client";
import {
  connectionSchema,
  createConnection,
  deleteConnection,
  getConnection,
  listConnections,
  testConnection,
  testNewConnection,
  toConnection,
  updateConnection,
} from "@/lib/server/connections/connections";
import { listOptions, optionSchema } from "@/lib/server/connections/options";
import {
  listProviders,
  providerListingSchema,
} from "@/lib/server/connections/providers";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { discover } from "@/lib/server/resources/discover";
import { flag, workspaceRoute } from "../route";

const settings = objectSchema.default({});
// Modules are loaded after this file is, so their names cannot be an enum.
const providerNames = () => allConnectionForms().map((form) => form.provider);
const provider = z
  .string()
  .refine((name) => providerNames().includes(name), {
    error: () => `Choose one of ${providerNames().join(", ")}.`,
  })
  .describe("One whose settings are the schema `PROVIDER-settings`.");
const unnamed = z.object({ provider, settings });
const patch = z.strictObject({ settings });

export const connectionRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/providers",
    summary: "List the providers, with the modules that are broken",
    responses: { 200: pageSchema(providerListingSchema) },
    handle: async () => ({ items: listProviders(), next: null }),
  }),
  workspaceRoute({
    method: "GET",
    path: "/connections",
    summary: "List connections",
    query: pageQuery,
    responses: { 200: pageSchema(connectionSchema) },
    handle: ({ access, query }) => listConnections(access, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/connections",
    summary: "Add a connection",
    needs: "owner",
    body: unnamed.extend({ name: objectName }),
    responses: { 201: connectionSchema },
    handle: ({ access, body }) => createConnection(access, body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/connection-test",
    summary: "Test settings without saving them",
    needs: "owner",
    body: unnamed,
    responses: { 200: testResultSchema },
    handle: ({ access, body }) => testNewConnection(access, body),
  }),
  workspaceRoute({
    method: "GET",
    path: "/connections/{name}",
    summary: "Read a connection, without its secrets",
    responses: { 200: connectionSchema },
    handle: async ({ access, params }) =>
      toConnection(await getConnection(access, params.name)),
  }),
  workspaceRoute({
    method: "PATCH",
    path: "/connections/{name}",
    summary: "Change a connection's settings, or rotate its credentials",
    needs: "owner",
    query: z.object({
      verify: flag.describe("Save only if the result works."),
    }),
    body: patch,
    responses: { 200: connectionSchema },
    handle: ({ access, params, body, query }) =>
      updateConnection(access, params.name, body.settings, query),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/connections/{name}",
    summary: "Remove a connection that no resource uses",
    needs: "owner",
    responses: { 204: null },
    handle: ({ access, params }) => deleteConnection(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/connections/{name}/test",
    summary: "Test a connection, optionally with unsaved changes",
    needs: "owner",
    body: patch,
    responses: { 200: testResultSchema },
    handle: ({ access, params, body }) =>
      testConnection(access, params.name, body.settings),
  }),
  workspaceRoute({
    method: "GET",
    path: "/connections/{name}/discover/{kind}",
    summary: "List what exists at the provider and could be adopted",
    needs: "editor",
    query: pageQuery.pick({ cursor: true }),
    responses: {
      200: pageSchema(optionSchema),
    },
    handle: ({ access, params, query }) =>
      discover(access, { connection: params.name, kind: params.kind }, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/connections/{name}/options/{list}",
    summary: "List what a picker offers, such as a provider's zones",
    query: z.object({}).catchall(z.string().max(200)),
    responses: { 200: pageSchema(optionSchema) },
    handle: ({ access, params, query }) => listOptions(access, params, query),
  }),
];
