import { checkDrift, lastDrift } from "@/lib/server/drift/drift";
import { driftSchema } from "@/lib/server/drift/schemas";
import { getResourceRow } from "@/lib/server/resources/resources";
import { acceptDrift, revertDrift } from "@/lib/server/resources/update";
import { workspaceRoute } from "../route";
import {
  outcomeResponse,
  submissionHeaders,
  submissionQuery,
  toSubmission,
  updateResponses,
} from "../submission";

const resolution = (
  verb: string,
  summary: string,
  resolve: typeof acceptDrift,
) =>
  workspaceRoute({
    method: "POST",
    path: `/resources/{name}/drift/${verb}`,
    summary,
    needs: "edit",
    query: submissionQuery,
    headers: submissionHeaders,
    responses: updateResponses,
    async handle({ access, request, params, query }) {
      const outcome = await resolve(
        access,
        params.name,
        toSubmission(request, query),
      );
      return outcomeResponse(access, outcome);
    },
  });

export const driftRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/resources/{name}/drift",
    summary: "What the last drift check found",
    responses: { 200: driftSchema },
    handle: async ({ access, params }) =>
      lastDrift(await getResourceRow(access, params.name)),
  }),
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/drift",
    summary: "Compare live state with the last revision now",
    needs: "viewer",
    responses: { 200: driftSchema },
    handle: async ({ access, params }) =>
      checkDrift(await getResourceRow(access, params.name)),
  }),
  resolution("accept", "Record live state as a new revision", acceptDrift),
  resolution("revert", "Put live state back to the last revision", revertDrift),
];
