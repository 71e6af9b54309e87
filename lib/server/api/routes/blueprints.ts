import { objectSchema } from "@/lib/schema/json-schema";
import {
  blueprintSummarySchema,
  getBlueprint,
  listBlueprints,
} from "@/lib/server/blueprints/find";
import { pageSchema } from "@/lib/server/db/paging";
import { workspaceRoute } from "../route";

export const blueprintRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/blueprints",
    summary: "List the blueprints that you can deploy",
    responses: { 200: pageSchema(blueprintSummarySchema) },
    handle: async ({ access }) => ({
      items: await listBlueprints(access),
      next: null,
    }),
  }),
  workspaceRoute({
    method: "GET",
    path: "/blueprints/{blueprint}",
    summary: "Read a blueprint, with the components that it uses",
    responses: { 200: objectSchema },
    handle: ({ access, params }) => getBlueprint(access, params.blueprint),
  }),
];
