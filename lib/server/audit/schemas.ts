import * as z from "zod";
import { plainLine } from "@/forms/account/names";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageQuery } from "../db/paging";
import { AUDIT_ACTIONS } from "./actions";

export const auditEntrySchema = z.object({
  id: z.string(),
  createdAt: z.string(),
  actor: z.string().nullable().describe("Null when Formwork itself acted."),
  action: z.string(),
  subject: z.string(),
  summary: z.string().describe("What the actor did, in words."),
  details: objectSchema,
});

export type LoggedEntry = z.infer<typeof auditEntrySchema>;

/** The actions of each group, which is the part of their name before the dot. */
export const ACTION_GROUPS: Record<string, string[]> = {};
for (const action of Object.keys(AUDIT_ACTIONS).sort()) {
  (ACTION_GROUPS[action.replace(/\..*/, "")] ??= []).push(action);
}

const time = z.union([z.iso.date(), z.iso.datetime({ offset: true })], {
  error:
    "Use a day such as 2026-01-31, or a time such as 2026-01-31T09:00:00Z. In a URL, write + as %2B.",
});

export const auditFilter = z.object({
  action: z
    .enum(
      Object.entries(ACTION_GROUPS).flat(2),
      `Use an action such as change.applied, or one of these groups: ${Object.keys(ACTION_GROUPS).join(", ")}.`,
    )
    .optional()
    .describe("An action, or a group such as `change`."),
  actor: plainLine.max(254).optional().describe("An e-mail address."),
  subject: plainLine.max(254).optional().describe("A whole name."),
  from: time.optional().describe("The first UTC day or time to include."),
  to: time.optional().describe("The last UTC day or time to include."),
});

export type AuditFilter = z.infer<typeof auditFilter>;

export const auditQuery = auditFilter.extend({
  limit: pageQuery.shape.limit,
  cursor: z
    .string()
    .regex(/^\d{1,14}\.\w+$/, "Use the `next` of the previous page.")
    .optional()
    .describe("The `next` of the previous page."),
});

export type AuditQuery = z.infer<typeof auditQuery>;
