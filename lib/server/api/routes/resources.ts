import * as z from "zod";
import { objectName, plainLine } from "@/forms/account/names";
import { observationSchema } from "@/lib/providers/observation";
import { objectSchema } from "@/lib/schema/json-schema";
import { planSchema } from "@/lib/server/changes/schemas";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { environmentSchema, prefilled } from "@/lib/server/defaults/defaults";
import { Problem } from "@/lib/server/problem";
import { adoptResource, createResource } from "@/lib/server/resources/create";
import { observeResource } from "@/lib/server/resources/observation";
import {
  concernSchema,
  getOverview,
  overviewSchema,
} from "@/lib/server/resources/overview";
import { removeResource } from "@/lib/server/resources/remove";
import {
  getResourceRow,
  listResources,
  resourceSchema,
  resourceSummarySchema,
} from "@/lib/server/resources/resources";
import {
  getRevision,
  listRevisions,
  MAX_REVISION,
  revisionSchema,
} from "@/lib/server/resources/revisions";
import { patchResource, restoreRevision } from "@/lib/server/resources/update";
import { flag, workspaceRoute } from "../route";
import {
  draftPositionParameter,
  outcomeResponse,
  resourceResponse,
  stillRunning,
  submissionHeaders,
  submissionQuery,
  toSubmission,
  updateResponses,
} from "../submission";

const newResource = z
  .object({
    name: objectName,
    kind: z.string(),
    connection: objectName,
    spec: objectSchema.optional().describe("To create it."),
    file: z
      .object({
        name: plainLine.describe(
          "Gives its format, and on a `file` connection its path.",
        ),
        text: z.string(),
      })
      .optional()
      .describe("To create it from a file, if its kind is your own form."),
    adopt: plainLine
      .min(1)
      .max(255)
      .optional()
      .describe("Its name or ID at the provider."),
    environment: environmentSchema
      .optional()
      .describe("Prefill `spec` with this environment's defaults."),
  })
  .refine(
    ({ spec, file, adopt }) =>
      [spec, file, adopt].filter((given) => given !== undefined).length === 1,
    {
      message: "Give either `spec` or `file`, to create it, or `adopt`.",
    },
  )
  .refine(({ spec, environment }) => spec || !environment, {
    path: ["environment"],
    message: "Only a `spec` is prefilled with defaults. Leave this out.",
  });

const revisionNumber = z.coerce.number().int().min(1).max(MAX_REVISION);

export const baseParameter = z
  .union([z.literal("live"), revisionNumber])
  .optional()
  .describe("The revision that the patch was written against, or `live`.");

function parseRevision(text: string): number {
  const { data } = revisionNumber.safeParse(text);
  if (data) return data;
  throw new Problem("not-found", `"${text}" is not a revision number.`);
}

export const resourceRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/overview",
    summary: "Count the resources with drift, a failed change or warnings",
    responses: { 200: overviewSchema },
    handle: ({ access }) => getOverview(access),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources",
    summary: "List resources by name, without their specs",
    query: pageQuery.extend({
      search: plainLine.optional(),
      concern: concernSchema.optional(),
    }),
    responses: { 200: pageSchema(resourceSummarySchema) },
    handle: ({ access, query }) => listResources(access, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources",
    summary: "Create a resource, or adopt one that exists",
    needs: "editor",
    query: submissionQuery,
    headers: submissionHeaders,
    body: newResource,
    responses: { 200: planSchema, 201: resourceSchema, ...stillRunning },
    async handle({ access, request, query, body }) {
      const submission = toSubmission(request, query, body);
      const { spec: given = {}, adopt, environment } = body;
      const spec = environment
        ? await prefilled(access, body, given, environment)
        : given;
      const outcome = await (adopt === undefined
        ? createResource(access, { ...body, spec }, submission)
        : adoptResource(access, { ...body, adopt }, submission));
      return outcomeResponse(access, outcome);
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}",
    summary: "Read a resource",
    responses: { 200: resourceSchema },
    handle: async ({ access, params }) =>
      resourceResponse(access, await getResourceRow(access, params.name)),
  }),
  workspaceRoute({
    method: "PATCH",
    path: "/resources/{name}",
    summary: "Apply a merge patch to a resource's spec",
    needs: "edit",
    query: submissionQuery.extend({
      base: baseParameter,
      draft: draftPositionParameter
        .optional()
        .describe("The draft edits that it applies."),
    }),
    headers: submissionHeaders,
    body: objectSchema,
    responses: updateResponses,
    async handle({ access, request, params, query, body }) {
      const edit = { patch: body, base: query.base };
      const submission = toSubmission(request, query, body);
      const outcome = await patchResource(
        access,
        params.name,
        edit,
        submission,
      );
      return outcomeResponse(access, outcome);
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/resources/{name}",
    summary: "Stop managing a resource, or delete it at its provider",
    needs: "edit",
    query: submissionQuery.extend({
      destroy: flag.describe("Delete it at the provider too."),
    }),
    headers: submissionHeaders,
    responses: { 200: planSchema, ...stillRunning, 204: null },
    async handle({ access, request, params, query }) {
      const submission = toSubmission(request, query);
      const outcome = await removeResource(
        access,
        params.name,
        query,
        submission,
      );
      return outcomeResponse(access, outcome);
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/observation",
    summary: "Ask its provider how a resource is doing",
    responses: { 200: observationSchema },
    handle: ({ access, params }) => observeResource(access, params.name),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/revisions",
    summary: "List a resource's revisions, newest first",
    query: pageQuery,
    responses: { 200: pageSchema(revisionSchema) },
    handle: async ({ access, params, query }) =>
      listRevisions((await getResourceRow(access, params.name)).id, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/revisions/{revision}",
    summary: "Read a revision",
    responses: { 200: revisionSchema },
    async handle({ access, params }) {
      const { id } = await getResourceRow(access, params.name);
      return getRevision(id, parseRevision(params.revision));
    },
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/revisions/{revision}/restore",
    summary: "Apply a past revision's spec again",
    needs: "edit",
    query: submissionQuery,
    headers: submissionHeaders,
    responses: updateResponses,
    async handle({ access, request, params, query }) {
      const revision = parseRevision(params.revision);
      const submission = toSubmission(request, query);
      const outcome = await restoreRevision(
        access,
        params.name,
        revision,
        submission,
      );
      return outcomeResponse(access, outcome);
    },
  }),
];
