import * as z from "zod";
import { readFormSource } from "@/forms/custom/sources";
import {
  formSourceSchema,
  type FormSource,
} from "@/forms/custom/sources/source";
import { writeJson } from "@/lib/formats/json";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import {
  PRECONDITION_HEADERS,
  versionTag,
} from "@/lib/server/extensions/precondition";
import { getDefinitionInUse } from "@/lib/server/forms/kinds";
import {
  getFormVersion,
  getOwnForm,
  listFormVersions,
  removeForm,
} from "@/lib/server/forms/own-forms";
import { saveForm } from "@/lib/server/forms/save";
import {
  definitionSchema,
  formSummarySchema,
  formVersionSchema,
  ownFormSchema,
  previewSchema,
  savedFormSchema,
} from "@/lib/server/forms/schemas";
import { flag, workspaceRoute } from "../route";

const sourceBody = formSourceSchema
  .partial()
  .extend({
    schema: objectSchema
      .optional()
      .describe("A JSON Schema, in place of files."),
  })
  .refine(
    ({ files, schema }) => (files === undefined) !== (schema === undefined),
    { message: "Give either `files` or `schema`." },
  );

function toSource({
  schema,
  files = {},
  ...choices
}: z.infer<typeof sourceBody>): FormSource {
  if (!schema) return { ...choices, files };
  const text = writeJson(schema);
  return { type: "json-schema", ...choices, files: { "schema.json": text } };
}

const saving = {
  query: z.object({
    dryRun: flag.describe("Only say what saving would do."),
  }),
  headers: PRECONDITION_HEADERS,
  responses: { 200: savedFormSchema, 201: savedFormSchema },
};

function savedResponse({
  created,
  ...saved
}: Awaited<ReturnType<typeof saveForm>>) {
  const headers = saved.version ? versionTag(saved.version) : {};
  return Response.json(saved, { status: created ? 201 : 200, headers });
}

export const ownFormRoutes = [
  workspaceRoute({
    method: "POST",
    path: "/form-preview",
    summary: "Read a form's source, without saving it",
    query: z.object({ kind: z.string().min(1).max(63).default("form") }),
    body: sourceBody,
    responses: { 200: previewSchema },
    handle: ({ query, body }) =>
      readFormSource({ ...query, ...toSource(body) }),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/forms/{kind}",
    summary: "Add a form, or a new version of one",
    ...saving,
    body: sourceBody,
    async handle({ access, params, query, body, request: { headers } }) {
      const options = { ...query, headers };
      return savedResponse(
        await saveForm(access, params.kind, toSource(body), options),
      );
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/forms/{kind}",
    summary: "Read one of the workspace's own forms, with its source",
    responses: { 200: ownFormSchema },
    async handle({ access, params }) {
      const form = await getOwnForm(access, params.kind);
      return Response.json(form, { headers: versionTag(form.version) });
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/forms/{kind}",
    summary: "Remove a form that no resource uses",
    headers: { "If-Match": "The version that it must be at." },
    responses: { 204: null },
    handle: ({ access, params, request }) =>
      removeForm(access, params.kind, request.headers),
  }),
  workspaceRoute({
    method: "GET",
    path: "/forms/{kind}/definition",
    summary: "What a form's source was read as",
    responses: { 200: definitionSchema },
    handle: ({ access, params }) => getDefinitionInUse(access, params.kind),
  }),
  workspaceRoute({
    method: "GET",
    path: "/forms/{kind}/versions",
    summary: "List a form's versions, newest first",
    query: pageQuery,
    responses: { 200: pageSchema(formSummarySchema) },
    handle: ({ access, params, query }) =>
      listFormVersions(access, params.kind, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/forms/{kind}/versions/{version}",
    summary: "Read a version of a form, with its source",
    responses: { 200: formVersionSchema },
    handle: ({ access, params }) =>
      getFormVersion(access, params.kind, params.version),
  }),
  workspaceRoute({
    method: "POST",
    path: "/forms/{kind}/versions/{version}/restore",
    summary: "Save a past version's source as a new version",
    ...saving,
    async handle({ access, params, query, request: { headers } }) {
      const past = await getFormVersion(access, params.kind, params.version);
      const options = { ...query, headers, restores: past.version };
      return savedResponse(
        await saveForm(access, params.kind, past.source, options),
      );
    },
  }),
];
