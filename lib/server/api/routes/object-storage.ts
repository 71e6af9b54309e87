import * as z from "zod";
import { keyPairSchema } from "@/lib/providers/access-keys";
import { connectionSchema } from "@/lib/server/connections/connections";
import {
  openCapability,
  openToWrite,
} from "@/lib/server/object-storage/capability";
import {
  deleteKey,
  setKeyStatus,
} from "@/lib/server/object-storage/change-key";
import {
  connectRequestSchema,
  connectService,
} from "@/lib/server/object-storage/connect";
import { createKey } from "@/lib/server/object-storage/create-key";
import {
  clientConfiguration,
  clientConfigurationSchema,
} from "@/lib/server/object-storage/endpoints";
import {
  keyListSchema,
  listedKeySchema,
  listKeys,
} from "@/lib/server/object-storage/list-keys";
import {
  deleteVersion,
  listVersions,
  versionListSchema,
} from "@/lib/server/object-storage/policy-versions";
import {
  getUsage,
  rangeSchema,
  usageSchema,
} from "@/lib/server/object-storage/usage";
import { workspaceRoute } from "../route";

const confirming = (what: string) =>
  z.object({ confirm: z.string().optional().describe(what) });

export const objectStorageRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/access-keys",
    summary: "List a service's access keys by user, without their secrets",
    responses: { 200: keyListSchema },
    handle: ({ access, params }) => listKeys(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/users/{user}/access-keys",
    summary: "Create an access key. Only this answer has its secret",
    needs: "edit",
    responses: { 201: keyPairSchema },
    handle: async ({ access, params: { name, user } }) =>
      createKey(await openToWrite(access, name, "accessKeys"), user),
  }),
  workspaceRoute({
    method: "PATCH",
    path: "/resources/{name}/users/{user}/access-keys/{key}",
    summary: "Deactivate or reactivate an access key",
    needs: "edit",
    query: confirming("The key's ID, to deactivate one that is in use."),
    body: z.strictObject({ status: z.enum(["Active", "Inactive"]) }),
    responses: { 200: listedKeySchema },
    handle: async ({ access, params: { name, user, key }, query, body }) =>
      setKeyStatus(
        await openToWrite(access, name, "accessKeys"),
        { user, accessKeyId: key },
        { ...query, ...body },
      ),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}/users/{user}/access-keys/{key}",
    summary: "Delete an access key",
    needs: "edit",
    query: confirming("The key's ID."),
    responses: { 204: null },
    handle: async ({ access, params: { name, user, key }, query }) =>
      deleteKey(
        await openToWrite(access, name, "accessKeys"),
        { user, accessKeyId: key },
        query.confirm,
      ),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/s3-connection",
    summary: "Add an S3 connection to a service, with a new key or a given one",
    needs: "owner",
    body: connectRequestSchema,
    responses: { 201: connectionSchema },
    handle: async ({ access, params, body }) =>
      connectService(
        await openToWrite(access, params.name, "accessKeys"),
        body,
      ),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/client-configuration",
    summary: "Settings for the AWS CLI and s3cmd",
    query: z.object({
      endpoint: z.string().optional().describe("One of the service's own."),
      accessKeyId: z
        .string()
        .regex(/^[\w.-]{1,128}$/, "Use letters, digits, dots and hyphens.")
        .optional(),
    }),
    responses: { 200: clientConfigurationSchema },
    handle: async ({ access, params, query }) =>
      clientConfiguration(
        await openCapability(access, params.name, "accessKeys"),
        query,
      ),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/usage",
    summary: "What a service stores and transfers, now and over time",
    query: z.object({ range: rangeSchema.default("30d") }),
    responses: { 200: usageSchema },
    handle: ({ access, params, query }) =>
      getUsage(access, params.name, query.range),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/policies/{policy}/versions",
    summary: "List a policy's versions, with their documents",
    responses: { 200: versionListSchema },
    handle: async ({ access, params: { name, policy } }) =>
      listVersions(
        await openCapability(access, name, "policyVersions"),
        policy,
      ),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}/policies/{policy}/versions/{version}",
    summary: "Delete a version that is not in effect",
    needs: "edit",
    query: confirming("The version's ID."),
    responses: { 204: null },
    handle: async ({ access, params: { name, policy, version }, query }) =>
      deleteVersion(
        await openToWrite(access, name, "policyVersions"),
        { policy, version },
        query.confirm,
      ),
  }),
];
