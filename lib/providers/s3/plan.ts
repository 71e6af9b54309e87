import { bucketForm } from "@/forms/bucket";
import { lockOuts, mayDenyWrites } from "@/forms/bucket/policy/lock-out";
import {
  equal,
  isObject,
  keysOf,
  member,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { canonicalText, memberShape, same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Step } from "../provider";
import { ProviderError } from "../provider-error";
import {
  isPart,
  NO_WAY_BACK,
  NOUNS,
  PARTS,
  unlessEmpty,
  type Part,
} from "./spec";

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

function refuseUnknownKeys(live: Slot, wanted: JsonObject) {
  const unknown = keysOf(wanted).find(
    (key) =>
      !isPart(key) &&
      wanted[key] !== undefined &&
      !equal(wanted[key], member(live, key)),
  );
  if (unknown === undefined) return;
  throw new ProviderError(
    "refused",
    `An S3 bucket has nowhere to store ${literal(unknown)}. Remove it, or use one of ${PARTS.map(literal).join(", ")}.`,
  );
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
