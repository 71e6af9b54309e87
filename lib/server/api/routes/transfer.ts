import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageSchema } from "@/lib/server/db/paging";
import { readBytes } from "../body";
import { userRoute } from "../route";
import {
  exportedSchema,
  exportFormatSchema,
  exportSpec,
  importUpload,
  listExportFormats,
} from "../transfer";
import { getForm } from "./forms";

export const transferRoutes = [
  userRoute({
    method: "POST",
    path: "/forms/{kind}/import",
    summary: "Read a file as the parts of a spec",
    needs: "read",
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
    handle: async ({ params, query, request }) =>
      importUpload(getForm(params.kind), {
        ...query,
        bytes: await readBytes(request),
      }),
  }),
  userRoute({
    method: "GET",
    path: "/forms/{kind}/export",
    summary: "List the formats that a spec can be exported to",
    responses: { 200: pageSchema(exportFormatSchema) },
    handle: async ({ params }) => ({
      items: await listExportFormats(getForm(params.kind)),
      next: null,
    }),
  }),
  userRoute({
    method: "POST",
    path: "/forms/{kind}/export",
    summary: "Write a spec as a file",
    needs: "read",
    query: z.object({ format: z.string().default("json") }),
    body: z.object({
      spec: objectSchema,
      name: plainLine
        .optional()
        .describe("The resource's name at its provider."),
    }),
    responses: { 200: exportedSchema },
    handle: ({ params, query, body }) =>
      exportSpec(getForm(params.kind), query.format, body),
  }),
];
