import * as z from "zod";
import { objectSchema } from "@/lib/schema/json-schema";
import { measureImpact, measureRequest } from "@/lib/server/impact/measure";
import { impactSchema } from "@/lib/server/impact/schemas";
import { flag, workspaceRoute } from "../route";
import { submissionQuery } from "../submission";
import { baseParameter } from "./resources";

const position = z.object({
  plan: z
    .string()
    .optional()
    .describe("Count only for the plan with this fingerprint."),
  cursor: z.string().optional().describe("The last answer's `next`."),
});

export const impactRoutes = [
  workspaceRoute({
    method: "POST",
    path: "/resources/{name}/impact",
    summary: "Count the stored objects that a patch makes due for deletion",
    needs: "viewer",
    query: submissionQuery.pick({ mine: true, theirs: true }).extend({
      base: baseParameter,
      restoring: flag.describe(
        "The patch is from the plan of a restore or a revert, so its faults only warn.",
      ),
      ...position.shape,
    }),
    body: objectSchema,
    responses: { 200: impactSchema },
    handle: ({ access, params, body, query }) =>
      measureImpact(access, params.name, body, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/changes/{id}/impact",
    summary: "Count the same for a change that awaits approval",
    needs: "viewer",
    query: position,
    responses: { 200: impactSchema },
    handle: ({ access, params, query }) =>
      measureRequest(access, params.id, query),
  }),
];
