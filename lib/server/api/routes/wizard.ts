import * as z from "zod";
import { getEditableDeployment } from "@/lib/server/deployments/deploy";
import { getDeploymentRow } from "@/lib/server/deployments/rows";
import {
  draftUpdateSchema,
  openDraftSchema,
} from "@/lib/server/drafts/schemas";
import { inWorkspace, publish } from "@/lib/server/events/publish";
import { presenceSchema } from "@/lib/server/events/schemas";
import { keepSecret } from "@/lib/server/secrets/vault";
import {
  discardDraft,
  editsAfter,
  openDraft,
  saveEdits,
  toOpenDraft,
  updateBlueprint,
} from "@/lib/server/wizard/drafts";
import { submitDraft } from "@/lib/server/wizard/submit";
import { workspaceRoute } from "../route";
import { startHeaders, startRun } from "../start-run";
import { draftPositionParameter } from "../submission";
import { answered, consent, planOrAccepted } from "./deployments";
import { discardQuery, editsBody, editsQuery, secretBody } from "./drafts";

export const wizardRoutes = [
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}/draft",
    summary: "Read the edits to a deployment's answers",
    responses: { 200: openDraftSchema },
    async handle({ access, params }) {
      const deployment = await getDeploymentRow(access, params.name);
      return toOpenDraft(await openDraft(access, deployment));
    },
  }),
  workspaceRoute({
    method: "DELETE",
    path: "/deployments/{name}/draft",
    summary: "Discard the edits to a deployment's answers",
    needs: "editor",
    query: discardQuery,
    responses: { 204: null },
    handle: ({ access, params, query }) =>
      discardDraft(access, params.name, query.draft),
  }),
  workspaceRoute({
    method: "GET",
    path: "/deployments/{name}/draft/edits",
    summary: "Get the edits of a deployment's draft that you do not have",
    query: editsQuery,
    responses: { 200: draftUpdateSchema },
    handle: async ({ access, params, query }) =>
      editsAfter(await getDeploymentRow(access, params.name), query),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/draft/edits",
    summary: "Add edits to a deployment's draft, and get those of others",
    needs: "editor",
    body: editsBody,
    responses: { 200: draftUpdateSchema },
    handle: ({ access, params, body }) => saveEdits(access, params.name, body),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/draft/blueprint",
    summary: "Move a deployment's draft to its blueprint's current version",
    needs: "editor",
    responses: { 200: openDraftSchema },
    handle: ({ access, params }) => updateBlueprint(access, params.name),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/draft/runs",
    summary: "Deploy a draft as it was after one of its edits",
    needs: "editor",
    query: consent,
    body: z.strictObject({
      draft: draftPositionParameter,
      onFailure: answered.shape.onFailure,
    }),
    responses: planOrAccepted,
    headers: startHeaders,
    handle: ({ params: { name }, ...call }) =>
      startRun(call, name, (consent) =>
        submitDraft(call.access, name, call.body, consent),
      ),
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/secrets",
    summary: "Store a secret, and get the reference that an answer can hold",
    needs: "editor",
    body: secretBody.pick({ value: true }),
    responses: { 201: z.object({ reference: z.string() }) },
    async handle({ access, params, body }) {
      const { id } = await getEditableDeployment(access, params.name);
      return { reference: await keepSecret(id, body) };
    },
  }),
  workspaceRoute({
    method: "POST",
    path: "/deployments/{name}/presence",
    summary: "Tell others that you have a wizard open, and where",
    needs: "participant",
    body: presenceSchema,
    responses: { 204: null },
    async handle({ access, params, body }) {
      const { name } = await getDeploymentRow(access, params.name);
      const { workspaceId, user } = access;
      const event = {
        ...body,
        type: "presence",
        deployment: name,
        user: user.email,
      } as const;
      await inWorkspace(workspaceId, (trx) => publish(trx, workspaceId, event));
    },
  }),
];
