import * as z from "zod";
import { deploymentName, objectName, plainLine } from "@/forms/account/names";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { objectSchema } from "@/lib/schema/json-schema";
import { pageQuery, pageSchema } from "@/lib/server/db/paging";
import { approveRun, rejectRun } from "@/lib/server/deployments/approve";
import {
  beginDeployment,
  createDeployment,
  forgetDeployment,
  redeploy,
  tearDown,
} from "@/lib/server/deployments/deploy";
import { healthOf } from "@/lib/server/deployments/health";
import {
  getDeployment,
  getRun,
  listDeployments,
  listRuns,
} from "@/lib/server/deployments/read";
import { retryRun, rollBackRun } from "@/lib/server/deployments/recover";
import { revealResults } from "@/lib/server/deployments/results";
import {
  deploymentSchema,
  deploymentSummarySchema,
  healthSchema,
  resultsSchema,
  runPlanSchema,
  runSchema,
  runSummarySchema,
} from "@/lib/server/deployments/schemas";
import { flag, workspaceRoute } from "../route";
import { startRun, startHeaders } from "../start-run";

const confirm = z.string().optional().describe("Its name, to destroy data.");
const plan = z
  .string()
  .optional()
  .describe("Run only the plan with this fingerprint.");
export const consent = z.object({
  dryRun: flag.describe("Return the plan, and change nothing."),
  confirm,
  plan,
});

const target = z.strictObject({
  name: deploymentName,
  blueprint: z.string().max(100),
  connection: objectName,
  environment: z.enum(["dev", "test", "prod"]).nullish(),
});

export const answered = z.strictObject({
  answers: objectSchema
    .default({})
    .describe("Those left out take their defaults."),
  onFailure: z.enum(["stop", "roll-back"]).default("stop"),
});

export const planOrAccepted = { 200: runPlanSchema, 202: deploymentSchema };

export const deploymentRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/deployments",
    summary: "List deployments by name",
    query: pageQuery,
    responses: { 200: pageSchema(deploymentSummarySchema) },
    handle: ({ access, query }) => listDeployments(access, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments",
    summary: "Deploy a blueprint",
    needs: "editor",
    query: consent,
    body: target.extend(answered.shape),
    responses: planOrAccepted,
    headers: startHeaders,
    handle: ({ body, ...call }) =>
      startRun({ ...call, body }, body.name, (consent) => {
        const answers = applyMergePatch({}, body.answers);
        return createDeployment(call.access, { ...body, answers }, consent);
      }),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployment-drafts",
    summary: "Begin a deployment, to answer its questions later",
    needs: "editor",
    body: target,
    responses: { 201: deploymentSchema },
    async handle({ access, body }) {
      await beginDeployment(access, body);
      return getDeployment(access, body.name);
    },
  }),
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}",
    summary: "Read a deployment, with its latest run and its outputs",
    responses: { 200: deploymentSchema },
    handle: ({ access, params }) => getDeployment(access, params.name),
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/deployments/{name}",
    summary: "Forget a deployment, and keep its resources",
    needs: "editor",
    responses: { 204: null },
    handle: ({ access, params }) => forgetDeployment(access, params.name),
  }),
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}/runs",
    summary: "List a deployment's runs, newest first",
    query: pageQuery,
    responses: { 200: pageSchema(runSummarySchema) },
    handle: ({ access, params, query }) => listRuns(access, params.name, query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/runs",
    summary: "Deploy again, with a merge patch on the answers",
    needs: "editor",
    query: consent,
    body: answered,
    responses: planOrAccepted,
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) =>
        redeploy(call.access, name, call.body, consent),
      ),
  }),
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}/runs/{id}",
    summary: "Read a run, with its plan and each task's log",
    responses: { 200: runSchema },
    handle: ({ access, params }) => getRun(access, params.name, params.id),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/teardown",
    summary: "Take away what a deployment made, in reverse order",
    needs: "editor",
    query: consent,
    responses: planOrAccepted,
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) => tearDown(call.access, name, consent)),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/approve",
    summary: "Approve a deployment's run",
    needs: "participant",
    query: z.object({ confirm, plan }),
    responses: { 202: deploymentSchema },
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) => approveRun(call.access, name, consent)),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/reject",
    summary: "Reject or withdraw a deployment's run",
    needs: "participant",
    body: z.object({ reason: plainLine.max(500).optional() }),
    responses: { 200: deploymentSchema },
    async handle({ access, params: { name }, body }) {
      await rejectRun(access, name, body.reason);
      return getDeployment(access, name);
    },
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/retry",
    summary: "Go on with a failed run, from where it stopped",
    needs: "editor",
    responses: { 202: deploymentSchema },
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) => retryRun(call.access, name, consent)),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/rollback",
    summary: "Take back what a failed run made or changed",
    needs: "editor",
    query: z.object({ confirm }),
    responses: { 202: deploymentSchema },
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) =>
        rollBackRun(call.access, name, consent),
      ),
  }),
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}/health",
    summary: "Check a deployment's resources at their providers",
    responses: { 200: healthSchema },
    handle: ({ access, params }) => healthOf(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/reveal",
    summary: "Show the secrets in a deployment's outputs and files, once",
    needs: "editor",
    responses: { 200: resultsSchema },
    handle: ({ access, params }) => revealResults(access, params.name),
  }),
];
