import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";
import {
  configurationSchema,
  getConfiguration,
} from "@/lib/server/deploio/configuration";
import {
  getGitLayer,
  gitLayerSchema,
  removeGitLayer,
  uploadGitLayer,
} from "@/lib/server/deploio/git-layer";
import { readBytes } from "../body";
import { workspaceRoute } from "../route";

export const deploioRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/configuration",
    summary: "Read a Deploio resource's layers and effective configuration",
    responses: { 200: configurationSchema },
    handle: ({ access, params }) => getConfiguration(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/configuration",
    summary: "Work out the effective configuration that a spec would have",
    needs: "viewer",
    body: z.object({ spec: objectSchema }),
    responses: { 200: configurationSchema },
    handle: ({ access, params, body }) =>
      getConfiguration(access, params.name, body.spec),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/git-layer",
    summary: "Read the settings of an application's uploaded .deploio.yaml",
    responses: { 200: gitLayerSchema },
    handle: ({ access, params }) => getGitLayer(access, params.name),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/resources/{name}/git-layer",
    summary: "Upload a copy of an application's .deploio.yaml",
    needs: "edit",
    upload: "The file's bytes.",
    responses: {
      200: gitLayerSchema.extend({ warnings: z.array(z.string()) }),
    },
    handle: async ({ access, params, request }) =>
      uploadGitLayer(access, params.name, await readBytes(request)),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}/git-layer",
    summary: "Remove an application's uploaded .deploio.yaml",
    needs: "edit",
    responses: { 204: null },
    handle: ({ access, params }) => removeGitLayer(access, params.name),
  }),
];
