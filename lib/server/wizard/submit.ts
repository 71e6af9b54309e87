import * as z from "zod";
import { answersIn, ENVIRONMENT_KEY } from "@/forms/wizard/form";
import { member, type JsonObject } from "@/lib/patch/json";
import { blueprintOf } from "../blueprints/origin";
import { db, type Queries } from "../db/database";
import { deployWith, getEditableDeployment } from "../deployments/deploy";
import {
  getDeploymentRow,
  latestRun,
  type DeploymentRow,
  type RunRequest,
} from "../deployments/rows";
import type { RunPlan } from "../deployments/schemas";
import type { Consent } from "../deployments/submit";
import type { DraftPosition } from "../drafts/advance";
import { editorsOf } from "../drafts/edit-log";
import { fieldProblem, Problem } from "../problem";
import type { Access } from "../workspaces/access";
import { openDraft } from "./drafts";
import {
  digestOf,
  drawnFrom,
  getDraftRow,
  logOf,
  nextDraft,
  replay,
} from "./log";

const environmentSchema = z.enum(["dev", "test", "prod"]).nullable();

/** Plans or runs a draft as it was at a position. Later edits stay in the draft. */
export async function submitDraft(
  access: Access,
  name: string,
  given: { draft: DraftPosition; onFailure: RunRequest["onFailure"] },
  consent: Consent,
): Promise<RunPlan> {
  const { draft: position, onFailure } = given;
  const deployment = await getEditableDeployment(access, name);
  // This closes a draft that began on answers which are no longer the latest.
  await openDraft(access, deployment);
  const draft = await getOpenAt(db(), deployment, position);
  const blueprint = drawnFrom(draft);
  if (digestOf(blueprint) !== digestOf(await blueprintOf(access, deployment))) {
    const detail =
      "The blueprint has changed since this draft began. Move the draft to its current version, then review again.";
    throw new Problem("conflict", detail);
  }

  const { value, submitted } = await replay(db(), draft, position.through);
  const spec = submitted(value);
  const row = { ...deployment, environment: environmentIn(spec) };
  const answers = answersIn(blueprint, spec);
  const editors = [
    ...(await editorsOf(db(), logOf(draft.id), position.through)),
    ...(await unsettledAuthors(deployment)),
  ];

  async function alongside(trx: Queries) {
    const stored = await getDeploymentRow(access, name, trx);
    const open = await getOpenAt(trx, stored, position);
    await nextDraft(trx, stored, blueprint, open, position.through);
  }
  return deployWith(access, row, { answers, onFailure }, consent, {
    editors,
    alongside,
  });
}

async function getOpenAt(
  queries: Queries,
  deployment: DeploymentRow,
  { id, through }: DraftPosition,
) {
  const draft = await getDraftRow(queries, deployment, id);
  if (through > draft.sequence) {
    const detail = `This draft has no edit ${through}. Its last is ${draft.sequence}.`;
    throw new Problem("not-found", detail);
  }
  if (draft.closedAt === null) return draft;
  const detail =
    "Another draft has taken the place of this one. Review that one.";
  throw new Problem("conflict", detail);
}

function environmentIn(spec: JsonObject) {
  const parsed = environmentSchema.safeParse(
    member(spec, ENVIRONMENT_KEY) ?? null,
  );
  if (parsed.success) return parsed.data;
  const message = "Choose `dev`, `test` or `prod`, or no environment.";
  throw fieldProblem("invalid", "/environment", message);
}

/** Answers that were never deployed are still theirs, whoever submits them again. */
async function unsettledAuthors(deployment: DeploymentRow) {
  const last = await latestRun(deployment);
  const unsettled = last?.action === "deploy" && last.state !== "succeeded";
  return unsettled ? last.plan.authors : [];
}
