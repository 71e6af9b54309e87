import type { Driver } from "@/lib/providers/provider";
import { getRule } from "../approvals/rules";
import { mayEdit } from "../members/rights";
import { Problem } from "../problem";
import { getResourceRow, type ResourceRow } from "../resources/resources";
import { targetOf } from "../resources/target";
import type { Access } from "../workspaces/access";

const NOUNS = {
  accessKeys: "access keys",
  groupMembers: "groups",
  metrics: "usage figures",
  policyVersions: "policy versions",
};

type Name = keyof typeof NOUNS;

/** One capability of a resource's driver, and whom it is used for. */
export interface Opened<Key extends Name> {
  access: Access;
  resource: ResourceRow;
  /** The resource's ID at its provider. */
  id: string;
  remote: NonNullable<Driver[Key]>;
}

export async function openCapability<Key extends Name>(
  access: Access,
  name: string,
  key: Key,
): Promise<Opened<Key>> {
  const resource = await getResourceRow(access, name);
  const { driver, id } = await targetOf(resource);
  const remote = driver[key];
  if (remote) return { access, resource, id, remote };
  const detail = `"${name}" has no ${NOUNS[key]}. Only an object storage service in a cloud has them.`;
  throw new Problem("invalid", detail);
}

/**
 * Why the caller may not write outside the spec, if they may not. Such a write
 * is no change that could wait for approval, so any rule reserves it for owners.
 */
export async function whyLocked(
  access: Access,
  resource: ResourceRow,
): Promise<string | null> {
  if (access.role === "owner") return null;
  if (!mayEdit(access, resource)) {
    return `You may view "${resource.name}", but not edit it.`;
  }
  const rules = [await getRule(access), await getRule(access, resource)];
  return rules.some(({ approvals }) => approvals > 0)
    ? `An approval rule covers "${resource.name}". Its access keys, group members and policy versions change at once, without approval, so only an owner may change them.`
    : null;
}

export async function openToWrite<Key extends Name>(
  access: Access,
  name: string,
  key: Key,
): Promise<Opened<Key>> {
  const opened = await openCapability(access, name, key);
  const reason = await whyLocked(access, opened.resource);
  if (reason) throw new Problem("forbidden", reason);
  return opened;
}
