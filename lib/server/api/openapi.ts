import { STATUS_CODES } from "node:http";
import type * as z from "zod";
import { toJsonSchema } from "@/lib/schema/form";
import { resourceForms } from "@/forms";
import { allConnectionForms } from "@/forms/connections";
import { version } from "@/package.json";
import { problemSchema } from "../problem";
import type { Route } from "./route";

function embed(schema: z.ZodType) {
  const { $schema, ...embedded } = toJsonSchema(schema);
  return embedded;
}

function parameters({ path, query, headers = {} }: Route) {
  const text = { type: "string" };
  const { properties = {}, required = [] } = query ? embed(query) : {};
  return [
    ...[...path.matchAll(/{(\w+)}/g)].map(([, name]) => ({
      in: "path",
      name,
      required: true,
      schema: text,
    })),
    ...Object.entries(properties).map(([name, schema]) => ({
      in: "query",
      name,
      required: required.includes(name),
      schema,
    })),
    ...Object.entries(headers).map(([name, description]) => ({
      in: "header",
      name,
      description,
      schema: text,
    })),
  ];
}

function requestBody({ body, upload, method }: Route) {
  if (upload) return { description: upload, content: { "*/*": {} } };
  if (!body) return undefined;
  const media = { schema: embed("widget" in body ? body.schema : body) };
  const mergePatch = method === "PATCH" && {
    "application/merge-patch+json": media,
  };
  return { content: { "application/json": media, ...mergePatch } };
}

function operation(route: Route) {
  const responses = Object.entries(route.responses).map(([status, schema]) => [
    status,
    {
      description: route.download ?? STATUS_CODES[status],
      content: schema
        ? { "application/json": { schema: embed(schema) } }
        : route.download && { "application/octet-stream": {} },
    },
  ]);
  return {
    summary: route.summary,
    security: route.audience === "anyone" ? [] : undefined,
    parameters: parameters(route),
    requestBody: requestBody(route),
    responses: {
      ...Object.fromEntries(responses),
      default: { $ref: "#/components/responses/Problem" },
    },
  };
}

/** `tables` are by the path that they are served under. */
export function openApiDocument(tables: Record<string, Route[]>) {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [root, routes] of Object.entries(tables)) {
    for (const route of routes) {
      const methods = (paths[root + route.path] ??= {});
      methods[route.method.toLowerCase()] = operation(route);
    }
  }
  const schemas = [
    ...resourceForms.map(({ kind, root }) => [
      `${kind}-spec`,
      embed(root.schema),
    ]),
    ...allConnectionForms().map(({ provider, settings }) => [
      `${provider}-settings`,
      embed(settings.schema),
    ]),
  ];
  const problem = {
    "application/problem+json": { schema: embed(problemSchema) },
  };

  return {
    openapi: "3.1.0",
    info: {
      title: "Formwork",
      version,
      license: { name: "MIT", identifier: "MIT" },
    },
    security: [{ token: [] }, { session: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(schemas),
      responses: {
        Problem: { description: "An RFC 9457 problem", content: problem },
      },
      securitySchemes: {
        token: { type: "http", scheme: "bearer" },
        session: {
          type: "apiKey",
          in: "cookie",
          name: "formwork.session_token",
        },
      },
    },
  };
}
