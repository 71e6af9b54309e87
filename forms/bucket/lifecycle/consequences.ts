import { member, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { numberAt, rowsAt, textAt } from "../members";
import { conditionsOf, countConditions } from "./conditions";
import { describeScope, describeTiming } from "./describe";
import { normalizeRule } from "./normalize";
import { dueOf } from "./schedule";

type Expiry = ReturnType<typeof expiriesOf>[number];

/** Every deletion that a spec's rules have in force. */
export function expiriesOf(spec: JsonObject) {
  return rowsAt(spec, "lifecycle").flatMap((given, index) => {
    if (member(given, "Status") !== "Enabled") return [];
    const rule = normalizeRule(given);
    const filter = member(rule, "Filter");

    return ["Expiration", "NoncurrentVersionExpiration"].flatMap((key) => {
      const action = member(rule, key);
      const due = dueOf(action);
      if (action === undefined || !due) return [];
      return {
        path: ["lifecycle", index, key],
        id: textAt(rule, "ID"),
        ofOldVersions: key !== "Expiration",
        filter,
        action,
        due,
        spared: numberAt(action, "NewerNoncurrentVersions") ?? 0,
        ...reachOf(filter),
      };
    });
  });
}

/** A condition that is missing or malformed limits nothing. */
function reachOf(filter: Slot) {
  const conditions = conditionsOf(filter);
  return {
    prefix: textAt(conditions, "Prefix") ?? "",
    tags: conditions.Tags.map((tag) =>
      JSON.stringify([member(tag, "Key"), member(tag, "Value")]),
    ),
    above: numberAt(conditions, "ObjectSizeGreaterThan") ?? -Infinity,
    below: numberAt(conditions, "ObjectSizeLessThan") ?? Infinity,
  };
}

/** Whether `old` already deletes all that `next` would, and no later. */
function covers(old: Expiry, next: Expiry): boolean {
  return (
    old.ofOldVersions === next.ofOldVersions &&
    old.due.key === next.due.key &&
    old.due.day <= next.due.day &&
    old.spared <= next.spared &&
    old.above <= next.above &&
    old.below >= next.below &&
    next.prefix.startsWith(old.prefix) &&
    old.tags.every((tag) => next.tags.includes(tag))
  );
}

export function lifecycleConsequences(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  if (before.lifecycle === after.lifecycle) return [];
  const inForce = expiriesOf(before);
  // A draft shares its untouched rules with the spec that it came from.
  const untouched = new Set(rowsAt(before, "lifecycle"));
  const edited = rowsAt(after, "lifecycle").map((rule) =>
    untouched.has(rule) ? null : rule,
  );
  return expiriesOf({ lifecycle: edited })
    .filter((expiry) => !inForce.some((old) => covers(old, expiry)))
    .map((expiry) => ({
      effect: "destroys",
      path: expiry.path,
      message: describeLoss(expiry, after.versioning),
    }));
}

function describeLoss(expiry: Expiry, versioning: Slot): string {
  const { id, filter, action, ofOldVersions } = expiry;
  const rule = id ? `Rule ${literal(id)}` : "A rule";
  const isAll =
    filter !== undefined && countConditions(conditionsOf(filter)) === 0;
  const scope = isAll ? "ALL objects in the bucket" : describeScope(filter);
  const when = describeTiming(action);
  const existing = "This includes what is already stored.";

  if (ofOldVersions) {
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
