import { isObject } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import { applyEdit } from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import type { Queries } from "../db/database";
import { conceal } from "../secrets/conceal";
import { addEdits, type LogOwner, type Replayed } from "./edit-log";

/**
 * Repeats a closed draft's later edits in the open one, which may have another
 * base and another form. Answers whether they were its first.
 */
export async function repeatEdits(
  trx: Queries,
  owner: LogOwner,
  old: Replayed,
  { log, form, context, submitted, value }: Replayed,
): Promise<boolean> {
  const { later } = old;
  let source = old.value;
  let before = source;
  let target = value;
  let first = false;

  for (const [index, { edit, authorId }] of later.entries()) {
    source = applyEdit(source, edit);
    // One author's run of edits goes over as a whole, and stays theirs.
    if (later[index + 1]?.authorId === authorId) continue;

    const versions = {
      base: old.submitted(before),
      mine: old.submitted(source),
      theirs: submitted(target),
    };
    const merged = merge(form.root.shape, versions, () => "mine");
    // A form's new version may have made a secret of what was typed.
    const wanted = isObject(merged)
      ? await conceal(owner.id, form.root, merged, trx)
      : merged;
    const edits = editsToward(form.root, target, wanted, context);
    if (await addEdits(trx, owner, log, authorId, edits)) first = true;
    target = edits.reduce(applyEdit, target);
    before = source;
  }
  return first;
}
