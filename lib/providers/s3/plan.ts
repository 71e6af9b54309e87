import { bucketForm } from "@/forms/bucket";
import { lockOuts, mayDenyWrites } from "@/forms/bucket/policy/lock-out";
import { adviceOn } from "@/forms/bucket/unknown-settings";
import {
  equal,
  isObject,
  member,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, toPointer } from "@/lib/patch/path";
import { canonicalText, memberShape, same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import { unknownFields } from "@/lib/schema/unknown-fields";
import type { Step } from "../provider";
import { ProviderError } from "../provider-error";
import { NO_WAY_BACK, NOUNS, unlessEmpty, type Part } from "./spec";

export function planBucket(
  id: string,
  live: JsonObject | undefined,
  wanted: JsonObject | undefined,
): Step[] {
  if (wanted === undefined) {
    if (live === undefined) return [];
    const title = `Delete the bucket ${literal(id)}`;
    return [{ title, from: live, to: undefined, irreversible: true }];
  }
  refuseUnknownKeys(live, wanted);

  const creation = {
    title: `Create the bucket ${literal(id)}`,
    from: undefined,
    to: {},
  };
  const ends = (part: Part): [Slot, Slot] => [
    member(live, part),
    unlessEmpty(part, member(wanted, part)),
  ];
  const lifecycle = lifecycleSteps(...ends("lifecycle"));
  const policy = policySteps(id, ...ends("policy"));

  // Versioning comes as late as it can, since turning it on is for good, but
  // before any new expiry, which would otherwise delete objects outright.
  return [
    ...(live === undefined ? [creation] : []),
    ...partStep("cors", ...ends("cors")),
    ...partStep("tags", ...ends("tags")),
    ...policy.early,
    ...lifecycle.narrowing,
    ...versioningStep(...ends("versioning")),
    ...lifecycle.enabling,
    ...policy.last,
  ];
}

/** The SDK would drop them, and the read-back would then blame the server. */
function refuseUnknownKeys(live: Slot, wanted: JsonObject) {
  for (const unknown of unknownFields(bucketForm.root, wanted)) {
    const { key, parent } = unknown;
    const path = [...parent, key];
    if (equal(getAt(wanted, path), getAt(live, path))) continue;
    const place = parent.length > 0 ? ` in ${literal(toPointer(parent))}` : "";
    throw new ProviderError(
      "refused",
      `An S3 bucket has nowhere to store ${literal(key)}${place}. ${adviceOn(unknown)}`,
    );
  }
}

function shapeOf(part: Part) {
  return memberShape(bucketForm.root.shape, part);
}

/** One step, or none if both ends mean the same. */
function partStep(
  part: Part,
  from: Slot,
  to: Slot,
  details: Partial<Step> = {},
): Step[] {
  if (same(shapeOf(part), unlessEmpty(part, from), to)) return [];
  const title = `${to === undefined ? "Remove" : "Write"} the ${NOUNS[part]}`;
  return [{ title, part, from, to, ...details }];
}

/** A policy that could deny the owner the other steps has to follow them. */
function policySteps(name: string, from: Slot, to: Slot) {
  const risks = lockOuts(from, to, { name });
  const steps = partStep("policy", from, to, {
    ...(risks.length > 0 && { mayLockOut: true }),
    ...(risks.some(({ doubt }) => doubt !== "plain-http") && {
      irreversible: true,
    }),
  });
  return risks.length > 0 || mayDenyWrites(from, to, { name })
    ? { early: [], last: steps }
    : { early: steps, last: [] };
}

function versioningStep(from: Slot, to: Slot): Step[] {
  if (from !== undefined && to === undefined) {
    throw new ProviderError("refused", NO_WAY_BACK);
  }
  return partStep("versioning", from, to, {
    title: to === "Suspended" ? "Suspend versioning" : "Turn versioning on",
    ...(from === undefined && { irreversible: true }),
  });
}

/**
 * A server may drop a rule's conditions and still answer 200. So a rule that is
 * new or changed is first stored disabled, for the read-back to prove it whole.
 */
function lifecycleSteps(from: Slot, to: Slot) {
  const textOf = (rule: Slot) =>
    canonicalText(shapeOf("lifecycle"), [rule ?? null]);
  const proven = new Set(Array.isArray(from) ? from.map(textOf) : []);
  const staged = Array.isArray(to)
    ? to.map((rule) =>
        isObject(rule) && !proven.has(textOf(rule))
          ? { ...rule, Status: "Disabled" }
          : rule,
      )
    : to;

  const enabling = partStep("lifecycle", staged, to, {
    title: "Enable the new and changed lifecycle rules",
  });
  const preparation = {
    title: "Store the new and changed lifecycle rules disabled, to check them",
    preparatory: true,
  };
  const details = enabling.length > 0 ? preparation : {};
  return { narrowing: partStep("lifecycle", from, staged, details), enabling };
}
