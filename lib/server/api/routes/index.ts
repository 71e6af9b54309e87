import { objectSchema } from "@/lib/schema/json-schema";
import { openApiDocument } from "../openapi";
import { publicRoute, type Route } from "../route";
import { accountRoutes } from "./account";
import { changeRoutes } from "./changes";
import { connectionRoutes } from "./connections";
import { draftRoutes } from "./drafts";
import { driftRoutes } from "./drift";
import { eventRoutes } from "./events";
import { formRoutes } from "./forms";
import { impactRoutes } from "./impact";
import { preflightRoutes } from "./preflight";
import { resourceRoutes } from "./resources";
import { transferRoutes } from "./transfer";
import { workspaceRoutes } from "./workspaces";

export const routes: Route[] = [
  publicRoute({
    method: "GET",
    path: "/openapi.json",
    summary: "This description of the API",
    responses: { 200: objectSchema },
    handle: () => openApiDocument(routes),
  }),
  ...accountRoutes,
  ...workspaceRoutes,
  ...connectionRoutes,
  ...resourceRoutes,
  ...preflightRoutes,
  ...impactRoutes,
  ...draftRoutes,
  ...eventRoutes,
  ...driftRoutes,
  ...changeRoutes,
  ...formRoutes,
  ...transferRoutes,
];
