import { getChange, listChanges } from "@/lib/server/changes/changes";
import {
  changeSchema,
  changeSummarySchema,
} from "@/lib/server/changes/schemas";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { workspaceRoute } from "../route";

export const changeRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/changes",
    summary: "List changes, newest first",
    query: pageQuery.extend({
      state: changeSummarySchema.shape.state.optional(),
    }),
    responses: { 200: pageSchema(changeSummarySchema) },
    handle: ({ access, query }) => listChanges(access, query),
  }),
  workspaceRoute({
    method: "GET",
    path: "/changes/{id}",
    summary: "Read a change, with its plan and journal",
    responses: { 200: changeSchema },
    handle: ({ access, params }) => getChange(access, params.id),
  }),
];
