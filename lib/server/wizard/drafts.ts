import { wizardForm } from "@/forms/wizard/form";
import type { Blueprint } from "@/lib/blueprints/schema";
import type { Edit } from "@/lib/schema/edits";
import { audit } from "../audit/record";
import { blueprintOf } from "../blueprints/origin";
import { db } from "../db/database";
import { getEditableDeployment } from "../deployments/deploy";
import { getDeploymentRow, type DeploymentRow } from "../deployments/rows";
import type { DraftPosition } from "../drafts/advance";
import { addEdits, savedEdits } from "../drafts/edit-log";
import type { DraftUpdate, OpenDraft } from "../drafts/schemas";
import { withoutSecrets } from "../drafts/secrets";
import { inWorkspace } from "../events/publish";
import type { Access } from "../workspaces/access";
import {
  drawnFrom,
  carryOver,
  digestOf,
  findOpenDraft,
  getDraftRow,
  isBehind,
  logOf,
  nextDraft,
  replay,
  type WizardRow,
} from "./log";

/** Begins the draft, or moves it on to the latest answers and to `blueprint`. */
function renew(access: Access, name: string, blueprint: Blueprint) {
  return inWorkspace(access.workspaceId, async (trx) => {
    const deployment = await getDeploymentRow(access, name, trx);
    const find = findOpenDraft(trx, deployment);
    const open = await find.executeTakeFirst();
    const isCurrent =
      open?.blueprint === JSON.stringify(blueprint) &&
      !isBehind(open, deployment);
    if (!isCurrent) await nextDraft(trx, deployment, blueprint, open);
    return find.executeTakeFirstOrThrow();
  });
}

/** It keeps its blueprint until an editor moves it, so nothing changes under them. */
export async function openDraft(
  access: Access,
  deployment: DeploymentRow,
): Promise<WizardRow> {
  const open = await findOpenDraft(db(), deployment).executeTakeFirst();
  if (open && !isBehind(open, deployment)) return open;
  const blueprint = open
    ? drawnFrom(open)
    : await blueprintOf(access, deployment);
  return renew(access, deployment.name, blueprint);
}

export async function toOpenDraft(draft: WizardRow): Promise<OpenDraft> {
  return {
    id: draft.id,
    closed: false,
    form: digestOf(drawnFrom(draft)),
    base: JSON.parse(draft.base),
    edits: await savedEdits(db(), logOf(draft.id)),
  };
}

/** Moves the draft to the blueprint as it is now, with all that was typed. */
export async function updateBlueprint(access: Access, name: string) {
  const deployment = await getEditableDeployment(access, name);
  const blueprint = await blueprintOf(access, deployment);
  return toOpenDraft(await renew(access, name, blueprint));
}

export async function editsAfter(
  deployment: DeploymentRow,
  { draft: id, after }: { draft: string; after: number },
): Promise<DraftUpdate> {
  const { closedAt } = await getDraftRow(db(), deployment, id);
  const edits = await savedEdits(db(), logOf(id), after);
  return { id, closed: closedAt !== null, edits };
}

/** Edits that arrive after their draft was closed go on to the open one. */
export async function saveEdits(
  access: Access,
  name: string,
  { draft: id, after, edits }: { draft: string; after: number; edits: Edit[] },
): Promise<DraftUpdate> {
  const deployment = await getEditableDeployment(access, name);
  const start = await getDraftRow(db(), deployment, id);
  const { root } = wizardForm(drawnFrom(start));
  const replayed = () => replay(db(), start);
  const safe = await withoutSecrets(deployment, root, replayed, edits);
  await inWorkspace(access.workspaceId, async (trx) => {
    const draft = await getDraftRow(trx, deployment, id);
    await addEdits(trx, deployment, logOf(id), access.user.id, safe);
    if (draft.closedAt) await carryOver(trx, deployment, draft, draft.sequence);
  });
  return editsAfter(deployment, { draft: id, after });
}

/** Without a position, all edits go. With one, those made since are kept. */
export async function discardDraft(
  access: Access,
  name: string,
  position?: DraftPosition,
): Promise<void> {
  await getEditableDeployment(access, name);
  await inWorkspace(access.workspaceId, async (trx) => {
    const deployment = await getDeploymentRow(access, name, trx);
    const open = await findOpenDraft(trx, deployment).executeTakeFirst();
    if (!open?.sequence || (position && position.id !== open.id)) return;
    const spent = position?.through ?? open.sequence;
    await nextDraft(trx, deployment, drawnFrom(open), open, spent);
    await audit(trx, access, { action: "deployment.discarded", subject: name });
  });
}
