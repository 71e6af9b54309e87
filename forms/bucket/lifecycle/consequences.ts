import type { JsonObject, Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { conditionsOf, countConditions } from "./conditions";
import { describeScope, describeTiming } from "./describe";
import { addedDeletions } from "./overlaps";
import {
  deletes,
  effectsOf,
  rulesOf,
  type Action,
  type Effect,
} from "./reading";

/** The deletions of a spec's enabled rules. */
export function expiriesOf(spec: JsonObject): Action[] {
  return effectsOf(rulesOf(spec))
    .filter(deletes)
    .map(({ action }) => action);
}

export function lifecycleConsequences(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  if (before.lifecycle === after.lifecycle) return [];
  return addedDeletions(before, after).map((deletion) => ({
    effect: "destroys",
    path: ["lifecycle", deletion.rule.index, ...deletion.action.path],
    message: describeLoss(deletion, after.versioning),
  }));
}

function describeLoss(
  { rule: { id, filter }, action }: Effect,
  versioning: Slot,
): string {
  const rule = id ? `Rule ${literal(id)}` : "A rule";
  const isAll =
    filter !== undefined && countConditions(conditionsOf(filter)) === 0;
  const scope = isAll ? "ALL objects in the bucket" : describeScope(filter);
  const when = describeTiming(action.value);
  const existing = "This includes what is already stored.";

  if (action.ofOldVersions) {
    return `${rule} permanently deletes old versions of ${scope} ${when}. ${existing}`;
  }
  if (versioning === "Enabled") {
    return `${rule} deletes ${scope} ${when}. ${existing} Versioning is on, so each object gets a delete marker, and its data stays until old versions are deleted.`;
  }
  if (versioning === "Suspended") {
    return `${rule} deletes ${scope} ${when}. ${existing} Versioning is suspended, so only versions written while it was on can be recovered.`;
  }
  return `${rule} permanently deletes ${scope} ${when}. ${existing}`;
}
