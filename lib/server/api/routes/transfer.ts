import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageSchema } from "@/lib/server/db/paging";
import { readBytes } from "../body";
import { kindRoutes } from "../kind-routes";
import {
  exportedSchema,
  exportFormatSchema,
  exportSpec,
  importUpload,
  listExportFormats,
} from "../transfer";

export const transferRoutes = [
  ...kindRoutes({
    method: "POST",
    action: "import",
    summary: "Read a file as the parts of a spec",
    query: z.object({
      filename: z.string().default("").describe("A hint at the format."),
      into: plainLine
        .optional()
        .describe("Where rows go if the file does not say: a share's path."),
    }),
    upload: "The file's bytes.",
    responses: {
      200: z.object({
        spec: objectSchema,
        warnings: z.array(z.string()),
        into: z.string().optional(),
      }),
    },
    handle: async ({ form, query, request }) =>
      importUpload(form, {
        ...query,
        bytes: await readBytes(request),
      }),
  }),
  ...kindRoutes({
    method: "GET",
    action: "export",
    summary: "List the formats that a spec can be exported to",
    responses: { 200: pageSchema(exportFormatSchema) },
    handle: async ({ form }) => ({
      items: await listExportFormats(form),
      next: null,
    }),
  }),
  ...kindRoutes({
    method: "POST",
    action: "export",
    summary: "Write a spec as a file",
    query: z.object({ format: z.string().default("json") }),
    body: z.object({
      spec: objectSchema,
      name: plainLine
        .optional()
        .describe("The resource's name at its provider."),
    }),
    responses: { 200: exportedSchema },
    handle: ({ form, query, body }) => exportSpec(form, query.format, body),
  }),
];
