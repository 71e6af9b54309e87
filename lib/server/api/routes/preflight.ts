import { corsRequestSchema } from "@/forms/bucket/cors/request";
import {
  livePreflight,
  livePreflightSchema,
} from "@/lib/server/resources/preflight";
import { workspaceRoute } from "../route";

export const preflightRoutes = [
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/preflight",
    summary: "Send a CORS preflight to a bucket as it is applied",
    needs: "viewer",
    body: corsRequestSchema,
    responses: { 200: livePreflightSchema },
    handle: ({ access, params, body }) =>
      livePreflight(access, params.name, body),
  }),
];
