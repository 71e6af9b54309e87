import * as z from "zod";
import { exportEntries } from "@/lib/server/audit/export";
import { instanceLog, listEntries } from "@/lib/server/audit/list";
import {
  auditEntrySchema,
  auditFilter,
  auditQuery,
} from "@/lib/server/audit/schemas";
import { pageSchema } from "@/lib/server/db/paging";
import { userRoute, workspaceRoute } from "../route";

const listing = {
  method: "GET",
  path: "/audit",
  query: auditQuery,
  responses: { 200: pageSchema(auditEntrySchema) },
} as const;

const exporting = {
  method: "GET",
  path: "/audit/export",
  query: auditFilter.extend({
    format: z.enum(["json", "csv"]).default("json"),
  }),
  responses: { 200: z.array(auditEntrySchema) },
} as const;

export const auditRoutes = [
  workspaceRoute({
    ...listing,
    summary: "List the audit log, newest first",
    needs: "owner",
    handle: ({ access, query }) => listEntries(access, query),
  }),
  workspaceRoute({
    ...exporting,
    summary: "Download the audit log as JSON or CSV",
    needs: "owner",
    handle: ({ access, query }) =>
      exportEntries(access, access.workspace.name, query),
  }),
  userRoute({
    ...listing,
    summary: "List the instance's audit log, as an administrator",
    handle: ({ user, query }) => listEntries(instanceLog(user), query),
  }),
  userRoute({
    ...exporting,
    summary: "Download the instance's audit log, as an administrator",
    handle: ({ user, query }) =>
      exportEntries(instanceLog(user), "instance", query),
  }),
];
