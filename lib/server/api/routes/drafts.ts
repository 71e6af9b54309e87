import * as z from "zod";
import {
  discardDraft,
  editsAfter,
  getDraft,
  saveEdits,
} from "@/lib/server/drafts/drafts";
import {
  draftSchema,
  draftUpdateSchema,
  editSchema,
} from "@/lib/server/drafts/schemas";
import { getResourceRow } from "@/lib/server/resources/resources";
import { keepSecret } from "@/lib/server/secrets/vault";
import { workspaceRoute } from "../route";
import { draftPositionParameter } from "../submission";

const draftId = z.string().regex(/^\w+$/);
const lastEdit = z.int32().min(0).describe("The last edit that you have.");

export const editsQuery = z.object({
  draft: draftId,
  after: z.coerce.number().pipe(lastEdit),
});

export const editsBody = z.object({
  draft: draftId,
  after: lastEdit,
  edits: z.array(editSchema),
});

export const secretBody = z.object({
  value: z.string().min(1).max(100_000),
  scope: z
    .string()
    .max(4096)
    .optional()
    .describe("For git credentials, the repository's host."),
});

export const discardQuery = z.object({
  draft: draftPositionParameter
    .optional()
    .describe("Keep edits after this one."),
});

export const draftRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/draft",
    summary: "Read a resource's unapplied edits",
    responses: { 200: draftSchema },
    handle: async ({ access, params }) =>
      getDraft(await getResourceRow(access, params.name)),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/draft/edits",
    summary: "Get the edits of a draft that you do not have",
    query: editsQuery,
    responses: { 200: draftUpdateSchema },
    handle: async ({ access, params, query }) =>
      editsAfter(await getResourceRow(access, params.name), query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/draft/edits",
    summary: "Add edits to a draft, and get those that you do not have",
    needs: "edit",
    body: editsBody,
    responses: { 200: draftUpdateSchema },
    handle: ({ access, params, body }) => saveEdits(access, params.name, body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/secrets",
    summary: "Store a secret, and get the reference that a draft can hold",
    needs: "edit",
    body: secretBody,
    responses: { 201: z.object({ reference: z.string() }) },
    async handle({ access, params, body }) {
      const { id } = await getResourceRow(access, params.name);
      return { reference: await keepSecret(id, body) };
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}/draft",
    summary: "Discard a resource's unapplied edits",
    needs: "edit",
    query: discardQuery,
    responses: { 204: null },
    handle: ({ access, params, query }) =>
      discardDraft(access, params.name, query.draft),
  }),
];
