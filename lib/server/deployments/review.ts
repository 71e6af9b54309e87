/** What holds a run to the plan that was reviewed. */
import { isPending, PENDING } from "@/lib/blueprints/scope";
import {
  isObject,
  keysOf,
  member,
  stableText,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { needsConfirmation } from "@/lib/schema/form";
import { REFERENCES } from "@/lib/schema/secrets";
import type { Plan } from "../changes/schemas";
import { sha256 } from "../db/values";
import type { PlannedResource, RunPlan } from "./schemas";

/** References depend on their owner's ID, which each rehearsal of a creation makes up. */
const masked = (text: string) => text.replace(REFERENCES, "‹secret›");

export function fingerprintOf(
  resources: PlannedResource[],
  files: RunPlan["files"],
): string {
  const shown = resources.map(({ plan, problems, ...resource }) => ({
    ...resource,
    // That of an update or a deletion covers live state.
    plan:
      resource.action === "create"
        ? plan?.consequences
        : (plan?.fingerprint ?? null),
  }));
  return sha256(masked(stableText({ shown, files }))).slice(0, 32);
}

/** Whether `actual` is `reviewed`, with nothing but its pending values filled in. */
export function fillsIn(reviewed: Slot, actual: Slot): boolean {
  if (reviewed === PENDING) return true;
  if (typeof reviewed === "string" && typeof actual === "string") {
    return fillsInText(masked(reviewed), masked(actual));
  }
  if (Array.isArray(reviewed) && Array.isArray(actual)) {
    // A pending item may turn out to be absent.
    const items =
      reviewed.length > actual.length
        ? reviewed.filter((item) => item !== PENDING)
        : reviewed;
    return (
      items.length === actual.length &&
      items.every((item, index) => fillsIn(item, actual[index]))
    );
  }
  if (isObject(reviewed) && isObject(actual)) {
    return keysOf(reviewed, actual).every((key) =>
      fillsIn(member(reviewed, key), member(actual, key)),
    );
  }
  return reviewed === actual;
}

function fillsInText(reviewed: string, actual: string): boolean {
  const [first = "", ...parts] = reviewed.split(PENDING);
  const last = parts.pop();
  if (last === undefined) return reviewed === actual;
  if (!actual.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    const found = actual.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return actual.slice(position).endsWith(last);
}

export interface Intended {
  action: PlannedResource["action"];
  spec?: JsonObject;
  plan: Plan;
}

/** Values that were pending may be filled in. Nothing else may be a surprise. */
export function isAsReviewed(
  { action, spec, plan }: Intended,
  reviewed: PlannedResource,
): boolean {
  if (action !== reviewed.action || !fillsIn(reviewed.spec, spec)) return false;
  if (!reviewed.plan) return !plan.destructive;
  if (action === "delete") {
    const isGone = plan.steps.length === 0;
    return isGone || plan.fingerprint === reviewed.plan.fingerprint;
  }
  const editsAsShown =
    action === "create" || isAmong(editsIn(plan), editsIn(reviewed.plan));
  return editsAsShown && isAmong(risksIn(plan), risksIn(reviewed.plan));
}

/** What each edit leads to follows from the spec, so what it replaces is enough. */
function editsIn({ differences }: Plan): string[] {
  return differences.map(({ trail, action, before }) =>
    JSON.stringify([trail, action, before]),
  );
}

function risksIn({ consequences }: Plan): string[] {
  return consequences
    .filter((item) => needsConfirmation(item) || item.effect === "widens")
    .map(({ effect, pointer }) => effect + pointer);
}

function isAmong(items: string[], shown: string[]): boolean {
  const exact = new Set(shown);
  const open = shown.filter((item) => isPending(item));
  return items.every(
    (item) => exact.has(item) || open.some((one) => fillsIn(one, item)),
  );
}
