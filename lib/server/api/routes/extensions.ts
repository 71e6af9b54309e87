import * as z from "zod";
import {
  contentSchema,
  sourceSchema,
  targetSchema,
  typeSchema,
} from "@/lib/extensions/extension";
import { MAX_EXTENSIONS, packageSchema } from "@/lib/extensions/package";
import { pageSchema } from "@/lib/server/db/paging";
import {
  getEntry,
  getExtension,
  listExtensions,
} from "@/lib/server/extensions/catalogue";
import { copyOf, exportPackage } from "@/lib/server/extensions/export";
import { install, uninstall } from "@/lib/server/extensions/install";
import {
  PRECONDITION_HEADERS,
  versionTag,
} from "@/lib/server/extensions/precondition";
import {
  detailSchema,
  installationSchema,
  listingSchema,
  selectionSchema,
  validationSchema,
} from "@/lib/server/extensions/schemas";
import { validateExtension } from "@/lib/server/extensions/validate";
import { moveToFolderForm } from "@/lib/server/forms/folder-forms";
import { effectsSchema } from "@/lib/server/forms/schemas";
import { Problem } from "@/lib/server/problem";
import { flag, workspaceRoute } from "../route";

const ONE = "/extensions/{source}/{type}/{extension}";

type Params = Record<"source" | "type" | "extension", string>;

function addressOf(params: Params) {
  const source = sourceSchema.safeParse(params.source).data;
  const type = typeSchema.safeParse(params.type).data;
  if (source && type) return { source, type, name: params.extension };
  const [what, { options }] = source
    ? ["type", typeSchema]
    : ["source", sourceSchema];
  const detail = `An extension's ${what} is one of: ${options.join(", ")}.`;
  throw new Problem("not-found", detail);
}

function writableAddressOf(params: Params) {
  const address = addressOf(params);
  const source = targetSchema.safeParse(address.source).data;
  if (source) return { ...address, source };
  const detail =
    "What is built in or in the extensions folder cannot be changed here. Copy it to the workspace, or to your own.";
  throw new Problem("forbidden", detail);
}

const rehearsal = z.object({
  dryRun: flag.describe("Only say what it would do."),
});

export const extensionRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/extensions",
    summary: "List the extensions of every source, as you see them",
    query: z.object({ type: typeSchema.optional() }),
    responses: { 200: pageSchema(listingSchema) },
    handle: async ({ access, query }) => ({
      items: await listExtensions(access, query.type),
      next: null,
    }),
  }),
  workspaceRoute({
    method: "POST",
    path: "/extensions/validate",
    summary: "Check an extension without saving it",
    needs: "viewer",
    body: contentSchema.extend({
      type: typeSchema,
      name: z.string().optional(),
      to: targetSchema.default("user"),
    }),
    responses: { 200: validationSchema },
    handle: ({ access, body }) => validateExtension(access, body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/extensions/export",
    summary: "Pack extensions, with those that they need",
    needs: "viewer",
    body: z.object({ extensions: selectionSchema.min(1).max(MAX_EXTENSIONS) }),
    responses: { 200: packageSchema },
    handle: ({ access, body }) => exportPackage(access, body.extensions),
  }),
  workspaceRoute({
    method: "POST",
    path: "/extensions/import",
    summary: "Add every extension of a package, or none",
    needs: "editor",
    query: rehearsal.extend({ to: targetSchema.default("workspace") }),
    body: packageSchema,
    responses: { 200: installationSchema },
    handle: ({ access, query, body }) =>
      install(access, body.extensions, { ...query, from: "package" }),
  }),
  workspaceRoute({
    method: "GET",
    path: ONE,
    summary: "Read an extension, with its files",
    responses: { 200: detailSchema },
    async handle({ access, params }) {
      const detail = await getExtension(access, addressOf(params));
      const headers = detail.revision ? versionTag(detail.revision) : {};
      return Response.json(detail, { headers });
    },
  }),
  workspaceRoute({
    method: "PUT",
    path: ONE,
    summary: "Add an extension, or a new version of one",
    needs: "editor",
    query: rehearsal,
    headers: PRECONDITION_HEADERS,
    body: contentSchema,
    responses: { 200: installationSchema, 201: installationSchema },
    async handle({ access, params, query, body, request: { headers } }) {
      const { source: to, ...named } = writableAddressOf(params);
      const options = { ...query, to, headers };
      const result = await install(access, [{ ...named, ...body }], options);
      const { action, revision } = result.items[0] ?? {};
      return Response.json(result, {
        status: action === "add" && !query.dryRun ? 201 : 200,
        headers: revision ? versionTag(revision) : {},
      });
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: ONE,
    summary: "Remove an extension",
    needs: "editor",
    headers: { "If-Match": "The revision that it must be at." },
    responses: { 204: null },
    handle: ({ access, params, request }) =>
      uninstall(access, writableAddressOf(params), request.headers),
  }),
  workspaceRoute({
    method: "POST",
    path: `${ONE}/copy`,
    summary: "Copy an extension to the workspace, or to your own",
    needs: "editor",
    query: rehearsal.extend({ to: targetSchema }),
    headers: PRECONDITION_HEADERS,
    responses: { 200: installationSchema },
    async handle({ access, params, query, request: { headers } }) {
      const address = addressOf(params);
      const copies = await copyOf(access, address, query.to);
      const from = address.source;
      return install(access, copies, { ...query, headers, from });
    },
  }),
  workspaceRoute({
    method: "POST",
    path: "/extensions/instance/form/{kind}/move-resources",
    summary: "Move resources to the current files of a form in the folder",
    query: rehearsal,
    responses: {
      200: effectsSchema.extend({ resources: z.array(z.string()) }),
    },
    async handle({ access, params: { kind: name }, query }) {
      const address = { source: "instance", type: "form", name } as const;
      const entry = await getEntry(access, address);
      return moveToFolderForm(access, entry, query.dryRun);
    },
  }),
];
