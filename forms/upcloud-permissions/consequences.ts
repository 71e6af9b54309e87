import { equal, isObject, member, withMember } from "@/lib/patch/json";
import type { JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { count } from "@/lib/schema/messages";
import {
  describeReach,
  describeTarget,
  EVERY,
  isCovered,
  permissionsOf,
  withStorage,
  type Permission,
} from "./permission";

type Permissions = Map<string, Permission>;
type Effect = Omit<Consequence, "path">;

export function consequences(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  const [had, has] = [permissionsOf(before), permissionsOf(after)];

  const given = [...has].flatMap(([key, permission]) => {
    const old = had.get(key);
    const path = ["permissions", permission.index];
    const effects = old ? edited(old, permission) : [granted(permission, had)];
    return effects.map((effect) => ({ ...effect, path }));
  });
  const taken = [...had]
    .filter(([key]) => !has.has(key))
    .map(([, old]) => ({ ...revoked(old, has), path: ["permissions"] }));
  return [...given, ...taken];
}

function granted(permission: Permission, had: Permissions): Effect {
  const user = literal(permission.user);
  const reach = describeReach(permission.row);
  if (isCovered(permission, had)) {
    const message = `${user} already has access to ${reach}, through \`*\`. This keeps it without \`*\`.`;
    return { effect: "notice", message };
  }
  const later =
    permission.target_identifier === EVERY ? ", now and in future" : "";
  const message = `Gives ${user} access to ${reach}${later}.`;
  return { effect: "widens", message };
}

function revoked(permission: Permission, has: Permissions): Effect {
  const user = literal(permission.user);
  const reach = describeReach(permission.row);
  if (isCovered(permission, has)) {
    const message = `${user} keeps access to ${reach}, through \`*\`. Revoke that too to take it away.`;
    return { effect: "notice", message };
  }
  const message = `Revokes the access of ${user} to ${reach}.${remainder(permission, has)}`;
  return { effect: "narrows", message };
}

/** What a user keeps of a type, since a revoke takes only its own entry. */
function remainder(revoked: Permission, has: Permissions): string {
  if (revoked.target_identifier !== EVERY) return "";
  const kept = [...has.values()].filter(
    ({ user, target_type }) =>
      user === revoked.user && target_type === revoked.target_type,
  );
  const [only] = kept;
  if (!only) return "";
  return kept.length === 1
    ? ` Its permission for ${describeTarget(only)} stays.`
    : ` Its ${count(kept.length, "specific permission")} of that type stay.`;
}

function edited(old: Permission, permission: Permission): Effect[] {
  const user = literal(permission.user);
  const target = describeTarget(permission);
  const effects: Effect[] = [];

  if (withStorage(permission.row) && !withStorage(old.row)) {
    const message = `Gives ${user} access to the storages attached to ${target}.`;
    effects.push({ effect: "widens", message });
  }
  if (withStorage(old.row) && !withStorage(permission.row)) {
    const message = `Revokes the access of ${user} to the storages attached to ${target}.`;
    effects.push({ effect: "narrows", message });
  }
  if (!equal(otherOptions(old), otherOptions(permission))) {
    const message = `Changes options that Formwork does not know, which may give ${user} more access to ${target}.`;
    effects.push({ effect: "widens", message });
  }
  return effects;
}

function otherOptions({ row }: Permission): JsonObject {
  const options = member(row, "options");
  return isObject(options) ? withMember(options, "storage", undefined) : {};
}
