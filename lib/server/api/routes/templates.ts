import * as z from "zod";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import {
  PRECONDITION_HEADERS,
  versionTag,
} from "@/lib/server/extensions/precondition";
import { previewTemplate, renderTemplate } from "@/lib/server/templates/render";
import {
  subjectSchema,
  templateInputSchema,
  templatePreviewSchema,
  templateSchema,
  templateSummarySchema,
} from "@/lib/server/templates/schemas";
import {
  getTemplate,
  getTemplateVersion,
  listTemplates,
  listTemplateVersions,
  removeTemplate,
  saveTemplate,
} from "@/lib/server/templates/templates";
import { workspaceRoute } from "../route";
import { exportedSchema } from "../transfer";

export const templateRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/templates",
    summary: "List the workspace's templates",
    query: pageQuery,
    responses: { 200: pageSchema(templateSummarySchema) },
    handle: ({ access, query }) => listTemplates(access, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/templates/{template}",
    summary: "Read a template",
    responses: { 200: templateSchema },
    async handle({ access, params }) {
      const template = await getTemplate(access, params.template);
      return Response.json(template, { headers: versionTag(template.version) });
    },
  }),
  workspaceRoute({
    method: "PUT",
    path: "/templates/{template}",
    summary: "Add a template, or a new version of one",
    headers: PRECONDITION_HEADERS,
    body: templateInputSchema,
    responses: { 200: templateSchema, 201: templateSchema },
    async handle({ access, params, body, request }) {
      const { template, created } = await saveTemplate(
        access,
        params.template,
        body,
        request.headers,
      );
      const headers = versionTag(template.version);
      return Response.json(template, { status: created ? 201 : 200, headers });
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/templates/{template}",
    summary: "Remove a template",
    headers: { "If-Match": "The version that it must be at." },
    responses: { 204: null },
    handle: ({ access, params, request }) =>
      removeTemplate(access, params.template, request.headers),
  }),
  workspaceRoute({
    method: "GET",
    path: "/templates/{template}/versions",
    summary: "List a template's versions, newest first",
    query: pageQuery,
    responses: { 200: pageSchema(templateSummarySchema) },
    handle: ({ access, params, query }) =>
      listTemplateVersions(access, params.template, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/templates/{template}/versions/{version}",
    summary: "Read a version of a template",
    responses: { 200: templateSchema },
    handle: ({ access, params }) =>
      getTemplateVersion(access, params.template, params.version),
  }),
  workspaceRoute({
    method: "POST",
    path: "/templates/{template}/render",
    summary: "Render a resource, or a given spec, through a template",
    needs: "viewer",
    body: subjectSchema,
    responses: { 200: exportedSchema },
    handle: ({ access, params, body }) =>
      renderTemplate(access, params.template, body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/template-preview",
    summary: "Render a template without saving it",
    needs: "viewer",
    body: subjectSchema.extend({ content: z.string() }),
    responses: { 200: templatePreviewSchema },
    handle: ({ access, body }) => previewTemplate(access, body),
  }),
];
