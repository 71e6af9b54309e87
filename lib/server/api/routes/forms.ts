import * as z from "zod";
import { formFor } from "@/forms";
import { plainLine } from "@/forms/account/names";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { inspectSpec } from "@/lib/schema/checks";
import { toJsonSchema } from "@/lib/schema/form";
import { isError, reportIssue } from "@/lib/schema/issue";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageSchema } from "@/lib/server/db/paging";
import { builtInKinds, kindSchema, listKinds } from "@/lib/server/forms/kinds";
import { fieldErrorSchema, notFound } from "@/lib/server/problem";
import { simulate } from "../simulate";
import { userRoute, workspaceRoute } from "../route";

export function getForm(kind: string) {
  const form = formFor(kind);
  if (!form) throw notFound("form", kind);
  return form;
}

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
    summary: "List the kinds of resource, with the workspace's own",
    responses: { 200: pageSchema(kindSchema) },
    handle: async ({ access }) => ({
      items: await listKinds(access.workspaceId),
      next: null,
    }),
  }),
  userRoute({
    method: "GET",
    path: "/forms/{kind}/schema",
    summary: "The JSON Schema of a kind's spec",
    responses: { 200: objectSchema },
    handle: ({ params }) => toJsonSchema(getForm(params.kind).root.schema),
  }),
  userRoute({
    method: "POST",
    path: "/forms/{kind}/validate",
    summary: "Validate a spec, without a provider",
    needs: "read",
    body: z.object({ spec: objectSchema }),
    responses: {
      200: z.object({
        valid: z.boolean(),
        issues: z.array(
          fieldErrorSchema.extend({ severity: z.enum(["error", "warning"]) }),
        ),
      }),
    },
    handle({ params, body }) {
      const spec = applyMergePatch({}, body.spec);
      const form = getForm(params.kind);
      const issues = inspectSpec(form, spec, {});
      return { valid: !issues.some(isError), issues: issues.map(reportIssue) };
    },
  }),
  userRoute({
    method: "POST",
    path: "/forms/{kind}/simulate",
    summary: "Ask what a spec would do",
    needs: "read",
    body: z.object({
      spec: objectSchema,
      query: objectSchema,
      name: plainLine
        .optional()
        .describe("The resource's name at its provider."),
    }),
    responses: { 200: objectSchema },
    handle: ({ params, body }) => simulate(getForm(params.kind), body),
  }),
];
