/** A deployment's drafts, as edit logs. */
import { ENVIRONMENT_KEY, wizardForm } from "@/forms/wizard/form";
import type { Blueprint } from "@/lib/blueprints/schema";
import { equal, type JsonObject } from "@/lib/patch/json";
import type { Queries } from "../db/database";
import type { Tables } from "../db/tables";
import { newId, sha256 } from "../db/values";
import type { DeploymentRow } from "../deployments/rows";
import { closeLog, replayLog, type EditLog } from "../drafts/edit-log";
import { repeatEdits } from "../drafts/repeat";
import { notFound } from "../problem";

export type WizardRow = Tables["wizardDrafts"];

export function logOf(id: string): EditLog {
  return { id, drafts: "wizardDrafts", edits: "wizardEdits" };
}

const draftsOf = (queries: Queries, { id }: DeploymentRow) =>
  queries.selectFrom("wizardDrafts").selectAll().where("deploymentId", "=", id);

/** A deployment has none until its wizard is first opened. */
export function findOpenDraft(queries: Queries, deployment: DeploymentRow) {
  return draftsOf(queries, deployment).where("closedAt", "is", null);
}

export function getDraftRow(
  queries: Queries,
  deployment: DeploymentRow,
  id: string,
) {
  return draftsOf(queries, deployment)
    .where("id", "=", id)
    .executeTakeFirstOrThrow(() => notFound("draft", id));
}

export function drawnFrom(draft: WizardRow): Blueprint {
  return JSON.parse(draft.blueprint);
}

/** Tells blueprints apart even if their author did not raise the version. */
export function digestOf(blueprint: Blueprint): string {
  return sha256(JSON.stringify(blueprint)).slice(0, 32);
}

function baseOf({ answers, environment }: DeploymentRow): JsonObject {
  const given = JSON.parse(answers);
  return environment ? { ...given, [ENVIRONMENT_KEY]: environment } : given;
}

/** Whether other answers have been submitted since it began. */
export function isBehind(draft: WizardRow, deployment: DeploymentRow) {
  return !equal(JSON.parse(draft.base), baseOf(deployment));
}

export function replay(
  queries: Queries,
  draft: WizardRow,
  through = draft.sequence,
) {
  const form = wizardForm(drawnFrom(draft));
  const start = { form, context: {}, base: JSON.parse(draft.base) };
  return replayLog(queries, logOf(draft.id), start, through);
}

/**
 * Begins a draft on the deployment's answers, in place of `open`. The edits of
 * that one which follow the first `spent` are repeated in it.
 */
export async function nextDraft(
  trx: Queries,
  deployment: DeploymentRow,
  blueprint: Blueprint,
  open?: WizardRow,
  spent = 0,
): Promise<void> {
  if (open) await closeLog(trx, deployment, logOf(open.id));
  await trx
    .insertInto("wizardDrafts")
    .values({
      id: newId(),
      deploymentId: deployment.id,
      blueprint: JSON.stringify(blueprint),
      base: JSON.stringify(baseOf(deployment)),
      sequence: 0,
    })
    .execute();
  if (open && open.sequence > spent) {
    await carryOver(trx, deployment, open, spent);
  }
}

export async function carryOver(
  trx: Queries,
  deployment: DeploymentRow,
  closed: WizardRow,
  through: number,
): Promise<void> {
  const open = await findOpenDraft(trx, deployment).executeTakeFirstOrThrow();
  const old = await replay(trx, closed, through);
  await repeatEdits(trx, deployment, old, await replay(trx, open));
}
