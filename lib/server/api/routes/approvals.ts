import * as z from "zod";
import {
  approvalRuleForm,
  commentForm,
  rejectionForm,
} from "@/forms/account/approvals";
import { plainLine } from "@/forms/account/names";
import { approveChange } from "@/lib/server/approvals/approve";
import {
  addComment,
  commentSchema,
  listComments,
} from "@/lib/server/approvals/comments";
import { rejectChange, withdrawChange } from "@/lib/server/approvals/decide";
import { getRule, setRule } from "@/lib/server/approvals/rules";
import { changeSchema } from "@/lib/server/changes/schemas";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { getResourceRow } from "@/lib/server/resources/resources";
import { workspaceRoute } from "../route";
import {
  preferredWait,
  submissionHeaders,
  submissionQuery,
} from "../submission";

const rule = { 200: approvalRuleForm.root.schema };

export const approvalRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/approval-rule",
    summary: "Read which changes need approval in this workspace",
    responses: rule,
    handle: ({ access }) => getRule(access),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/approval-rule",
    summary: "Set which changes need approval in this workspace",
    needs: "owner",
    body: approvalRuleForm.root,
    responses: rule,
    handle: ({ access, body }) => setRule(access, undefined, body),
  }),
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/approval-rule",
    summary: "Read a resource's own approval rule",
    responses: rule,
    handle: async ({ access, params }) =>
      getRule(access, await getResourceRow(access, params.name)),
  }),
  workspaceRoute({
    method: "PUT",
    path: "/resources/{name}/approval-rule",
    summary: "Set a resource's own rule, which holds beside the workspace's",
    needs: "owner",
    body: approvalRuleForm.root,
    responses: rule,
    handle: async ({ access, params, body }) =>
      setRule(access, await getResourceRow(access, params.name), body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/changes/{id}/approve",
    summary:
      "Approve a change, and apply it if that was the last approval needed",
    needs: "participant",
    query: submissionQuery.pick({ plan: true, confirm: true }),
    headers: { Prefer: submissionHeaders.Prefer },
    responses: { 200: changeSchema },
    handle: ({ access, params, query, request }) =>
      approveChange(access, params.id, {
        ...query,
        wait: preferredWait(request),
      }),
  }),
  workspaceRoute({
    method: "POST",
    path: "/changes/{id}/reject",
    summary: "Reject a change",
    needs: "participant",
    body: rejectionForm.root,
    responses: { 200: changeSchema },
    handle: ({ access, params, body }) =>
      rejectChange(access, params.id, body.reason),
  }),
  workspaceRoute({
    method: "POST",
    path: "/changes/{id}/withdraw",
    summary: "Withdraw your own request for a change",
    needs: "participant",
    responses: { 200: changeSchema },
    handle: ({ access, params }) => withdrawChange(access, params.id),
  }),
  workspaceRoute({
    method: "GET",
    path: "/changes/{id}/comments",
    summary: "List a change's comments, oldest first",
    query: pageQuery,
    responses: { 200: pageSchema(commentSchema) },
    handle: ({ access, params, query }) =>
      listComments(access, params.id, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/changes/{id}/comments",
    summary: "Comment on a change, or on one of its differences",
    needs: "participant",
    body: z.object({
      ...commentForm.root.schema.shape,
      pointer: plainLine.optional(),
    }),
    responses: { 201: commentSchema },
    handle: ({ access, params, body }) => addComment(access, params.id, body),
  }),
];
