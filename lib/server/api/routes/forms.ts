import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { inspectSpec } from "@/lib/schema/checks";
import { toJsonSchema } from "@/lib/schema/form";
import { isError, reportIssue } from "@/lib/schema/issue";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageSchema } from "@/lib/server/db/paging";
import { definitionOf } from "@/lib/server/forms/form-of";
import { builtInKinds, kindSchema, listKinds } from "@/lib/server/forms/kinds";
import { fieldErrorSchema } from "@/lib/server/problem";
import { kindRoutes } from "../kind-routes";
import { simulate } from "../simulate";
import { userRoute, workspaceRoute } from "../route";

export const formRoutes = [
  userRoute({
    method: "GET",
    path: "/forms",
    summary: "List the built-in kinds of resource",
    responses: { 200: pageSchema(kindSchema) },
    handle: () => ({ items: builtInKinds, next: null }),
  }),
  workspaceRoute({
    method: "GET",
    path: "/forms",
    summary: "List the kinds of resource, with those of extensions",
    responses: { 200: pageSchema(kindSchema) },
    handle: async ({ access }) => ({
      items: await listKinds(access),
      next: null,
    }),
  }),
  ...kindRoutes({
    method: "GET",
    action: "schema",
    summary: "The JSON Schema of a kind's spec",
    responses: { 200: objectSchema },
    handle: async ({ form, formId }) =>
      formId
        ? (await definitionOf(formId)).schema
        : toJsonSchema(form.root.schema),
  }),
  ...kindRoutes({
    method: "POST",
    action: "validate",
    summary: "Validate a spec, without a provider",
    body: z.object({ spec: objectSchema }),
    responses: {
      200: z.object({
        valid: z.boolean(),
        issues: z.array(
          fieldErrorSchema.extend({ severity: z.enum(["error", "warning"]) }),
        ),
      }),
    },
    handle({ form, body }) {
      const spec = form.format ? body.spec : applyMergePatch({}, body.spec);
      const issues = inspectSpec(form, spec, {});
      return { valid: !issues.some(isError), issues: issues.map(reportIssue) };
    },
  }),
  ...kindRoutes({
    method: "POST",
    action: "simulate",
    summary: "Ask what a spec would do",
    body: z.object({
      spec: objectSchema,
      query: objectSchema,
      name: plainLine
        .optional()
        .describe("The resource's name at its provider."),
    }),
    responses: { 200: objectSchema },
    handle: ({ form, body }) => simulate(form, body),
  }),
];
