import type { Slot } from "@/lib/patch/json";
import { byIdentity } from "./by-identity";
import { ReachIndex } from "./reach-index";
import {
  comesNoLater,
  deletes,
  effectsOf,
  isInForce,
  isVersioned,
  rulesOf,
  type Effect,
  type Rule,
} from "./reading";

const indexDeletions = byIdentity(
  (rules: Rule[]) =>
    new ReachIndex(effectsOf(rules.filter(isInForce)).filter(deletes)),
);

/** Every deletion that a spec has in force. */
export function deletionsOf(spec: Slot): ReachIndex<Effect> {
  return indexDeletions(rulesOf(spec));
}

/** The deletions in `after` that `before` does not already do as soon. */
export function addedDeletions(before: Slot, after: Slot): Effect[] {
  const inForce = deletionsOf(before);
  // A draft shares its untouched rules with the spec that it came from.
  const untouched = new Set(rulesOf(before).map(({ actions }) => actions));
  const edited = rulesOf(after).filter((rule) => !untouched.has(rule.actions));

  return effectsOf(edited)
    .filter(deletes)
    .filter(({ reach, action }) =>
      inForce.around(reach).every((old) => !comesNoLater(old.action, action)),
    );
}

/** The earliest deletion by another rule that leaves `effect` nothing to do. */
export function shadowOver(spec: Slot, effect: Effect): Effect | undefined {
  let earliest: Effect | undefined;
  for (const other of deletionsOf(spec).around(effect.reach)) {
    if (earliest && earliest.action.due.day <= other.action.due.day) continue;
    if (other.rule !== effect.rule && forestalls(other, effect, spec)) {
      earliest = other;
    }
  }
  return earliest;
}

function forestalls(deletion: Effect, effect: Effect, spec: Slot): boolean {
  const [first, second] = [deletion.action, effect.action];
  if (!comesNoLater(first, second)) return false;
  if (!comesNoLater(second, first)) return true;
  // In a tie, a move loses to a permanent deletion, but not to a delete marker.
  return !deletes(effect) && (first.ofOldVersions || !isVersioned(spec));
}
