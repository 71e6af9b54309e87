import { objectSchema } from "@/lib/schema/json-schema";
import { openApiDocument } from "../openapi";
import { publicRoute, type Route } from "../route";
import { accountRoutes } from "./account";
import { approvalRoutes } from "./approvals";
import { auditRoutes } from "./audit";
import { blueprintRoutes } from "./blueprints";
import { changeRoutes } from "./changes";
import { connectionRoutes } from "./connections";
import { credentialRoutes } from "./credentials";
import { daemonRoutes } from "./daemon";
import { defaultsRoutes } from "./defaults";
import { deploioRoutes } from "./deploio";
import { deploymentRoutes } from "./deployments";
import { draftRoutes } from "./drafts";
import { driftRoutes } from "./drift";
import { eventRoutes } from "./events";
import { extensionRoutes } from "./extensions";
import { fileRoutes } from "./files";
import { formRoutes } from "./forms";
import { groupMemberRoutes } from "./group-members";
import { impactRoutes } from "./impact";
import { memberRoutes } from "./members";
import { nctlRoutes } from "./nctl";
import { objectStorageRoutes } from "./object-storage";
import { oidcRoutes } from "./oidc";
import { ownFormRoutes } from "./own-forms";
import { preflightRoutes } from "./preflight";
import { provisioningRoutes } from "./provisioning";
import { resourceRoutes } from "./resources";
import { templateRoutes } from "./templates";
import { transferRoutes } from "./transfer";
import { webhookRoutes } from "./webhooks";
import { wizardRoutes } from "./wizard";
import { workspaceRoutes } from "./workspaces";

export const routes: Route[] = [
  publicRoute({
    method: "GET",
    path: "/openapi.json",
    summary: "This description of the API",
    responses: { 200: objectSchema },
    handle: () => openApiDocument({ "/api/v1": routes, "": daemonRoutes }),
  }),
  ...accountRoutes,
  ...oidcRoutes,
  ...workspaceRoutes,
  ...defaultsRoutes,
  ...memberRoutes,
  ...connectionRoutes,
  ...resourceRoutes,
  ...fileRoutes,
  ...preflightRoutes,
  ...impactRoutes,
  ...objectStorageRoutes,
  ...groupMemberRoutes,
  ...credentialRoutes,
  ...deploioRoutes,
  ...draftRoutes,
  ...eventRoutes,
  ...driftRoutes,
  ...changeRoutes,
  ...approvalRoutes,
  ...blueprintRoutes,
  ...deploymentRoutes,
  ...wizardRoutes,
  ...auditRoutes,
  ...webhookRoutes,
  ...formRoutes,
  ...ownFormRoutes,
  ...nctlRoutes,
  ...provisioningRoutes,
  ...transferRoutes,
  ...templateRoutes,
  ...extensionRoutes,
];
