import * as z from "zod";
import { revealedKeysSchema } from "@/lib/providers/credentials";
import {
  credentialRights,
  credentialRightsSchema,
  resetCredentials,
  revealCredentials,
} from "@/lib/server/resources/credentials";
import { workspaceRoute } from "../route";

export const credentialRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/credentials",
    summary: "Whether the caller may reveal and reset a bucket user's keys",
    responses: { 200: credentialRightsSchema },
    handle: ({ access, params }) => credentialRights(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/credentials/reveal",
    summary: "Read a bucket user's keys from the provider. This is audited",
    needs: "edit",
    responses: { 200: revealedKeysSchema },
    handle: ({ access, params }) => revealCredentials(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/credentials/reset",
    summary: "Ask the provider to replace a bucket user's keys for good",
    needs: "edit",
    query: z.object({
      confirm: z.string().optional().describe("The resource's name."),
    }),
    responses: { 204: null },
    handle: ({ access, params, query }) =>
      resetCredentials(access, params.name, query.confirm),
  }),
];
