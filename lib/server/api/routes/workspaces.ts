import * as z from "zod";
import { workspaceForm } from "@/forms/account/workspace";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { workspaceSchema } from "@/lib/server/workspaces/access";
import {
  createWorkspace,
  listWorkspaces,
  updateWorkspace,
} from "@/lib/server/workspaces/workspaces";
import { userRoute, workspaceRoute } from "../route";

export const workspaceRoutes = [
  userRoute({
    method: "GET",
    path: "/workspaces",
    summary: "List your workspaces",
    query: pageQuery,
    responses: { 200: pageSchema(workspaceSchema) },
    handle: ({ user, query }) => listWorkspaces(user, query),
  }),
  userRoute({
    method: "POST",
    path: "/workspaces",
    summary: "Create a workspace",
    body: workspaceForm.root,
    responses: { 201: workspaceSchema },
    handle: ({ user, body }) => createWorkspace(user, body),
  }),
  workspaceRoute({
    method: "GET",
    path: "",
    summary: "Read a workspace",
    responses: { 200: workspaceSchema },
    handle: ({ access }) => access.workspace,
  }),
  workspaceRoute({
    method: "PATCH",
    path: "",
    summary: "Change a workspace's settings",
    needs: "owner",
    body: z.strictObject({ monitoring: z.boolean().optional() }),
    responses: { 200: workspaceSchema },
    handle: ({ access, body }) => updateWorkspace(access, body),
  }),
];
