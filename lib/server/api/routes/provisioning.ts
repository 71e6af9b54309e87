import * as z from "zod";
import {
  comparisonOf,
  comparisonSchema,
  configurationOf,
  configurationSchema,
  environmentSchema,
  traceSchema,
} from "@/forms/provisioning/report";
import { objectSchema } from "@/lib/schema/json-schema";
import { workspaceVariables } from "@/lib/server/defaults/variables";
import {
  appliedSubject,
  givenSubject,
  traceIn,
} from "@/lib/server/provisioning/subject";
import { workspaceRoute } from "../route";

const body = z.object({ spec: objectSchema });
const inEnvironment = z.object({ environment: environmentSchema });
const forKey = inEnvironment.extend({
  key: z.string().describe("A dotted key, such as `http.timeout`."),
});

export const provisioningRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/provisioning",
    summary: "An environment's effective and resolved keys, with their origins",
    query: inEnvironment,
    responses: { 200: configurationSchema },
    async handle({ access, params, query }) {
      const { spec, sources } = await appliedSubject(access, params.name);
      return configurationOf(spec, query.environment, sources);
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/provisioning/trace",
    summary: "Where one key's value comes from, and what it overrides",
    query: forKey,
    responses: { 200: traceSchema },
    handle: async ({ access, params, query }) =>
      traceIn(await appliedSubject(access, params.name), query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/provisioning/comparison",
    summary: "The environments side by side",
    responses: { 200: comparisonSchema },
    async handle({ access, params }) {
      const { spec, sources } = await appliedSubject(access, params.name);
      return comparisonOf(spec, sources);
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/provisioning/variables",
    summary: "What placeholders can name under env, git, system and workspace",
    responses: { 200: z.record(z.string(), objectSchema) },
    handle: ({ access }) => workspaceVariables(access.workspaceId),
  }),
  workspaceRoute({
    method: "POST",
    path: "/provisioning",
    summary: "An environment's keys in a given provisioning spec",
    needs: "viewer",
    body: body.extend(inEnvironment.shape),
    responses: { 200: configurationSchema },
    async handle({ access, body }) {
      const { spec, sources } = await givenSubject(access, body.spec);
      return configurationOf(spec, body.environment, sources);
    },
  }),
  workspaceRoute({
    method: "POST",
    path: "/provisioning/trace",
    summary: "One key's trace in a given provisioning spec",
    needs: "viewer",
    body: body.extend(forKey.shape),
    responses: { 200: traceSchema },
    handle: async ({ access, body }) =>
      traceIn(await givenSubject(access, body.spec), body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/provisioning/comparison",
    summary: "A given provisioning spec's environments side by side",
    needs: "viewer",
    body,
    responses: { 200: comparisonSchema },
    async handle({ access, body }) {
      const { spec, sources } = await givenSubject(access, body.spec);
      return comparisonOf(spec, sources);
    },
  }),
];
