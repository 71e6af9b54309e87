import { permission } from "@/forms/upcloud-permissions/field";
import {
  describeReach,
  describeTarget,
  identityOf,
  permissionsOf,
} from "@/forms/upcloud-permissions/permission";
import { keysOf, member, type JsonObject, type Slot } from "@/lib/patch/json";
import { same } from "@/lib/patch/shape";
import { literal } from "@/lib/schema/describe";
import type { Step } from "@/lib/providers/provider";

/** Grants come first, so that swapping `*` for specific ones leaves no gap. */
export function planPermissions(live: JsonObject, wanted: JsonObject): Step[] {
  const [had, has] = [permissionsOf(live), permissionsOf(wanted)];

  const grants = [...has].flatMap(([key, { row }]) => {
    const old = had.get(key)?.row;
    if (old === undefined) return [step(undefined, row)];
    if (same(permission.shape, old, row)) return [];
    if (!dropsOption(old, row)) return [step(old, row)];
    return [
      { ...step(old, undefined), preparatory: true },
      step(undefined, row),
    ];
  });
  const revokes = [...had]
    .filter(([key]) => !has.has(key))
    .map(([, { row }]) => step(row, undefined));
  return [...grants, ...revokes];
}

/**
 * A grant keeps the options that it omits. `storage` can be set to `no`, but
 * any other goes only with its whole entry.
 */
export function dropsOption(from: Slot, to: Slot): boolean {
  const kept = member(to, "options");
  return keysOf(member(from, "options")).some(
    (name) => name !== "storage" && member(kept, name) === undefined,
  );
}

function step(from: Slot, to: Slot): Step {
  const { user, ...also } = identityOf(to ?? from);
  const row = { key: "user", value: user, also };
  return { title: titleOf(from, to), part: "permissions", row, from, to };
}

export function titleOf(from: Slot, to: Slot): string {
  const identity = identityOf(to ?? from);
  const user = literal(identity.user);
  if (to === undefined) {
    return `Revoke the access of ${user} to ${describeTarget(identity)}`;
  }
  return from === undefined
    ? `Grant ${user} access to ${describeReach(to)}`
    : `Change the options of ${user} for ${describeTarget(identity)}`;
}
