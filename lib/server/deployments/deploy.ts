import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { audit } from "../audit/record";
import { blueprintOf, newOrigin, withSnapshot } from "../blueprints/origin";
import { newId, timestamp } from "../db/values";
import { inWorkspace } from "../events/publish";
import { Problem } from "../problem";
import { holdSecrets } from "../secrets/vault";
import { editorsIfRepeated } from "../wizard/authors";
import type { Access } from "../workspaces/access";
import { asProblem } from "./explain";
import { forget, requireFree, takeName } from "./names";
import { concealAnswers, scopeOf, toRequest } from "./request";
import { requireEditable } from "./rights";
import {
  getDeploymentRow,
  isTornDown,
  latestRun,
  type DeploymentRow,
  type RunRequest,
} from "./rows";
import type { RunPlan } from "./schemas";
import { submitRun, type Consent, type Submitted } from "./submit";

interface Answered {
  answers: JsonObject;
  onFailure: RunRequest["onFailure"];
}

interface NewDeployment {
  name: string;
  blueprint: string;
  connection: string;
  environment?: DeploymentRow["environment"];
}

export async function getEditableDeployment(access: Access, name: string) {
  const deployment = await getDeploymentRow(access, name);
  await requireEditable(access, deployment);
  return deployment;
}

async function newRow(access: Access, given: NewDeployment) {
  const { name, blueprint, connection, environment = null } = given;
  await requireFree(access, name);
  return {
    id: newId(),
    workspaceId: access.workspaceId,
    name,
    creatorId: access.user.id,
    blueprint,
    origin: await newOrigin(access, blueprint),
    connection,
    environment,
    answers: "{}",
    revealed: "[]",
    runId: null,
    updatedAt: timestamp(),
  };
}

export async function deployWith(
  access: Access,
  row: DeploymentRow,
  { answers: given, onFailure }: Answered,
  consent: Consent,
  fromDraft?: Pick<Submitted, "editors" | "alongside">,
): Promise<RunPlan> {
  const blueprint = await blueprintOf(access, row);
  const scope = await scopeOf(access, blueprint, row);
  const secrets = holdSecrets();
  const { answers, request } = await secrets
    .during(async () => {
      const answers = await concealAnswers(row, blueprint, scope, given);
      return {
        answers,
        request: toRequest(blueprint, scope, answers, onFailure),
      };
    })
    .catch(asProblem);
  const origin = withSnapshot(row.origin, blueprint);
  const deployment = { ...row, origin, answers: JSON.stringify(answers) };
  const editors = fromDraft?.editors ?? (await editorsIfRepeated(row, answers));
  const run = { ...fromDraft, editors, deployment, request, secrets };
  return submitRun(access, { ...run, action: "deploy" }, consent);
}

export async function createDeployment(
  access: Access,
  given: NewDeployment & Answered,
  consent: Consent,
): Promise<RunPlan> {
  return deployWith(access, await newRow(access, given), given, consent);
}

/** A deployment with no answers yet, for the wizard to fill in. */
export async function beginDeployment(access: Access, given: NewDeployment) {
  const row = await newRow(access, given);
  await scopeOf(access, await blueprintOf(access, row), row);
  await inWorkspace(access.workspaceId, async (trx) => {
    await takeName(trx, access, row.name);
    await trx.insertInto("deployments").values(row).execute();
    await audit(trx, access, { action: "deployment.begun", subject: row.name });
  });
}

/** `answers` is a merge patch on the last ones. Only the difference is planned. */
export async function redeploy(
  access: Access,
  name: string,
  { answers: patch, onFailure }: Answered,
  consent: Consent,
): Promise<RunPlan> {
  const row = await getEditableDeployment(access, name);
  const answers = applyMergePatch(JSON.parse(row.answers), patch);
  return deployWith(access, row, { answers, onFailure }, consent);
}

export async function tearDown(access: Access, name: string, consent: Consent) {
  const deployment = await getEditableDeployment(access, name);
  const last = await latestRun(deployment);
  if (!last) throw new Problem("conflict", `"${name}" was never deployed.`);
  if (isTornDown(last)) {
    throw new Problem("conflict", `"${name}" is torn down already.`);
  }
  const request: RunRequest = {
    blueprint: { ...last.request.blueprint, components: [], nextSteps: [] },
    scope: {},
    onFailure: "stop",
  };
  return submitRun(
    access,
    { deployment, action: "teardown", request },
    consent,
  );
}

/** Its resources stay, and are managed as any others are. */
export async function forgetDeployment(access: Access, name: string) {
  await getEditableDeployment(access, name);
  await inWorkspace(access.workspaceId, async (trx) => {
    const row = await getDeploymentRow(access, name, trx);
    if ((await latestRun(row, trx))?.state === "running") {
      throw new Problem(
        "conflict",
        `"${name}" is running. Wait for it to end.`,
      );
    }
    await forget(trx, access, row);
  });
}
