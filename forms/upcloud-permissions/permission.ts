import { rowsAt, textAt } from "@/forms/loose-spec";
import { member, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";

export const EVERY = "*";
export const TAG = "tag_access";

export const TARGET_TYPES = [
  { value: "server", label: "Server", noun: "server" },
  { value: "storage", label: "Storage", noun: "storage" },
  { value: "network", label: "Network", noun: "network" },
  { value: "router", label: "Router", noun: "router" },
  { value: "object_storage", label: "Object storage", noun: "object storage" },
  { value: "managed_database", label: "Database", noun: "database" },
  {
    value: "managed_loadbalancer",
    label: "Load balancer",
    noun: "load balancer",
  },
  { value: TAG, label: "Tag", noun: "tag" },
];

export function targetType(value: Slot) {
  return TARGET_TYPES.find((type) => type.value === value);
}

export type Target = { target_type: string; target_identifier: string };

/** The members that identify a permission together. */
export type Identity = Target & { user: string };

export function identityOf(row: Slot): Identity {
  return {
    user: textAt(row, "user"),
    target_type: textAt(row, "target_type"),
    target_identifier: textAt(row, "target_identifier"),
  };
}

function isComplete(identity: Identity): boolean {
  return !Object.values(identity).includes("");
}

export function keyOf({ user, target_type, target_identifier }: Identity) {
  return JSON.stringify([user, target_type, target_identifier]);
}

export function wildcardOf(identity: Identity): Identity {
  return { ...identity, target_identifier: EVERY };
}

/** Whether it extends to the storages of the servers that it reaches. */
export function withStorage(row: Slot): boolean {
  return member(member(row, "options"), "storage") === "yes";
}

export interface Permission extends Identity {
  index: number;
  row: Slot;
}

/** A spec's permissions by `keyOf`, without those that are half filled in. */
export function permissionsOf(spec: JsonObject | undefined) {
  const found = new Map<string, Permission>();
  for (const [index, row] of rowsAt(spec, "permissions").entries()) {
    const identity = identityOf(row);
    if (isComplete(identity)) {
      found.set(keyOf(identity), { ...identity, index, row });
    }
  }
  return found;
}

/** Whether the user's wildcard gives all that a specific permission would. */
export function isCovered(
  permission: Permission,
  among: Map<string, Permission>,
): boolean {
  if (permission.target_identifier === EVERY) return false;
  const wildcard = among.get(keyOf(wildcardOf(permission)));
  if (!wildcard) return false;
  return withStorage(wildcard.row) || !withStorage(permission.row);
}

export function describeTarget({ target_type, target_identifier }: Target) {
  if (!target_type || !target_identifier) return "a target not yet chosen";
  const every = target_identifier === EVERY;
  const name = literal(target_identifier);
  if (target_type === TAG) {
    return every ? "servers with any tag" : `servers tagged ${name}`;
  }
  const noun = targetType(target_type)?.noun ?? literal(target_type);
  return every ? `every ${noun}` : `the ${noun} ${name}`;
}

/** What a permission reaches: "servers tagged `web`, with attached storages". */
export function describeReach(row: Slot): string {
  const target = describeTarget(identityOf(row));
  return withStorage(row) ? `${target}, with attached storages` : target;
}
