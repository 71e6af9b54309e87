import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";
import {
  effectiveDefaults,
  effectiveDefaultsSchema,
  environmentSchema,
} from "@/lib/server/defaults/defaults";
import {
  patchDocument,
  readDocument,
  type DocumentName,
  type Versioned,
} from "@/lib/server/defaults/documents";
import { workspaceRoute } from "../route";

const responses = { 200: z.object({ version: z.int(), values: objectSchema }) };

const withTag = (document: Versioned) =>
  Response.json(document, { headers: { ETag: `"${document.version}"` } });

const documentRoutes = (name: DocumentName) => [
  workspaceRoute({
    method: "GET",
    path: `/${name}`,
    summary: `Read a workspace's ${name}`,
    responses,
    handle: async ({ access }) =>
      withTag(await readDocument(access.workspaceId, name)),
  }),
  workspaceRoute({
    method: "PATCH",
    path: `/${name}`,
    summary: `Apply a merge patch to a workspace's ${name}`,
    needs: "owner",
    headers: { "If-Match": "Refuse unless they still have this ETag." },
    body: objectSchema,
    responses,
    async handle({ access, request, body }) {
      const ifMatch = request.headers.get("if-match") ?? undefined;
      return withTag(await patchDocument(access, name, body, ifMatch));
    },
  }),
];

export const defaultsRoutes = [
  ...documentRoutes("variables"),
  ...documentRoutes("defaults"),
  workspaceRoute({
    method: "GET",
    path: "/defaults/effective",
    summary: "Read an environment's defaults, and the layer that gives each",
    query: z.object({ environment: environmentSchema.default("workspace") }),
    responses: { 200: effectiveDefaultsSchema },
    handle: ({ access, query }) =>
      effectiveDefaults(access.workspaceId, query.environment),
  }),
];
