import { equal } from "@/lib/patch/json";
import type { Queries } from "../db/database";
import { newId } from "../db/values";
import { specAt } from "../resources/revisions";
import { closeLog } from "./edit-log";
import {
  announceDraft,
  findOpenDraft,
  logOf,
  replay,
  type DraftOwner,
  type DraftRow,
} from "./log";
import { repeatEdits } from "./repeat";

/** A draft as it was after its edit number `through`. */
export interface DraftPosition {
  id: string;
  through: number;
}

/**
 * Moves the open draft on to the resource's current revision, if its edits up
 * to `spent` were applied or discarded, or if they come to nothing. Otherwise
 * it keeps its base, and is merged when it is reviewed. If the form has a new
 * version, the edits are repeated in a draft of that one.
 */
export async function advanceDraft(
  trx: Queries,
  resource: DraftOwner,
  spent?: DraftPosition | "all",
): Promise<void> {
  const { revision, formId } = await trx
    .selectFrom("resources")
    .select(["revision", "formId"])
    .where("id", "=", resource.id)
    .executeTakeFirstOrThrow();
  const open = await findOpenDraft(trx, resource.id).executeTakeFirst();
  let through = open ? countSpent(open, spent) : 0;
  // Edits that moved to a form's new version have lost their position.
  const applied = spent && revision;
  if (open && through === 0 && (await cancelsOut(trx, resource, open, applied)))
    through = open.sequence;
  const keepsBase = open && through === 0 && open.sequence > 0;
  const baseRevision = keepsBase ? open.baseRevision : revision;
  const isCurrent =
    open?.baseRevision === baseRevision && open.formId === formId;
  if (isCurrent && through === 0) return;

  if (open) await closeLog(trx, resource, logOf(open.id));
  await trx
    .insertInto("drafts")
    .values({
      id: newId(),
      resourceId: resource.id,
      baseRevision,
      formId,
      sequence: 0,
    })
    .execute();
  if (open && open.sequence > through) {
    await carryOver(trx, resource, open, through);
  }
}

/** Whether a draft gives its base again, or else the revision `applied`. */
async function cancelsOut(
  trx: Queries,
  resource: DraftOwner,
  draft: DraftRow,
  applied?: number,
): Promise<boolean> {
  if (draft.sequence === 0) return false;
  const { base, value, submitted } = await replay(trx, resource, draft);
  const spec = submitted(value);
  if (equal(base, spec)) return true;
  if (applied === undefined) return false;
  return equal(await specAt(trx, resource.id, applied), spec);
}

function countSpent(open: DraftRow, spent?: DraftPosition | "all"): number {
  if (spent === "all") return open.sequence;
  return open.id === spent?.id ? spent.through : 0;
}

/** Repeats in the open draft what was typed into a closed one after `through`. */
export async function carryOver(
  trx: Queries,
  resource: DraftOwner,
  closed: DraftRow,
  through: number,
): Promise<void> {
  const open = await findOpenDraft(trx, resource.id).executeTakeFirstOrThrow();
  const old = await replay(trx, resource, closed, through);
  const next = await replay(trx, resource, open);
  const first = await repeatEdits(trx, resource, old, next);
  if (first) await announceDraft(trx, resource);
}
