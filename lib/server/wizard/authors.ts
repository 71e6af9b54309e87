import type { JsonObject } from "@/lib/patch/json";
import { describeChanges } from "@/lib/schema/describe";
import { db } from "../db/database";
import type { DeploymentRow } from "../deployments/rows";
import { editorsOf } from "../drafts/edit-log";
import { overlaps } from "../drafts/overlap";
import { findOpenDraft, logOf, replay } from "./log";

/** The open draft's editors, if these answers make any of its differences too. */
export async function editorsIfRepeated(
  deployment: DeploymentRow,
  answers: JsonObject,
): Promise<string[]> {
  const draft = await findOpenDraft(db(), deployment).executeTakeFirst();
  if (!draft?.sequence) return [];

  const { form, base, value, submitted } = await replay(db(), draft);
  // From the draft's base, so that its answers count however many requests send them.
  const drafted = describeChanges(form.root, base, submitted(value));
  const requested = describeChanges(form.root, base, answers);
  if (!overlaps(drafted, requested)) return [];
  return editorsOf(db(), logOf(draft.id), draft.sequence);
}
