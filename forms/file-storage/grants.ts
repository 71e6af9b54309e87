import { equal, member, type Json, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { count } from "@/lib/schema/messages";
import type { AclEntry } from "./acl";
import { rowsAt, textAt } from "./loose-spec";
import { describeTarget, EVERYONE, isTarget } from "./target";

type Permission = AclEntry["permission"];

/** Access to one share that some clients did not have from its ACL before. */
interface Grant {
  index: number;
  path: string;
  targets: string[];
}

/** The gravest first. `*` is kept apart so that it never hides in a count. */
const KINDS = [
  { everyone: true, permission: "rw", verb: "write to" },
  { everyone: true, permission: "ro", verb: "read" },
  { everyone: false, permission: "rw", verb: "write to" },
  { everyone: false, permission: "ro", verb: "read" },
] as const;

/** More shares or clients than this are counted rather than named. */
const MAX_NAMED = 3;

/** Added and loosened ACL entries, in a few lines however many there are. */
export function widenedAccess(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  const earlier = new Map(
    rowsAt(before, "shares").map((share) => [textAt(share, "path"), share]),
  );
  const changed = rowsAt(after, "shares").flatMap((share, index) => {
    const path = textAt(share, "path");
    const old = rowsAt(earlier.get(path), "acl");
    const acl = rowsAt(share, "acl");
    if (path === "" || equal(old, acl)) return [];
    return [{ index, path, gained: gainedAccess(old, acl) }];
  });

  return KINDS.flatMap(({ everyone, permission, verb }) => {
    const grants = changed.flatMap(({ index, path, gained }) => {
      const targets = gained[permission].filter(
        (target) => (target === EVERYONE) === everyone,
      );
      return targets.length > 0 ? [{ index, path, targets }] : [];
    });
    return grants.length > MAX_NAMED
      ? [describeGrants(grants, verb)]
      : grants.map((grant) => describeGrants([grant], verb));
  });
}

/** Each target's permission. Of two entries for one, the wider counts. */
export function accessByTarget(acl: Json[]): Map<string, Permission> {
  const access = new Map<string, Permission>();
  for (const entry of acl) {
    const target = textAt(entry, "target");
    const permission = member(entry, "permission");
    if (permission !== "ro" && permission !== "rw") continue;
    if (access.get(target) !== "rw") access.set(target, permission);
  }
  return access;
}

function gainedAccess(before: Json[], after: Json[]) {
  const had = accessByTarget(before);
  const gained: Record<Permission, string[]> = { ro: [], rw: [] };
  accessByTarget(after).forEach((permission, target) => {
    const old = had.get(target);
    if (old === "rw" || old === permission || !isTarget(target)) return;
    gained[permission].push(target);
  });
  return gained;
}

function describeGrants(grants: Grant[], verb: string): Consequence {
  const targets = new Set<string>();
  for (const grant of grants) grant.targets.forEach((t) => targets.add(t));
  const who = nameSome([...targets], describeTarget, "more client");
  const paths = grants.map((grant) => grant.path);
  const where = nameSome(paths, literal, "more share");

  const [only] = grants.length === 1 ? grants : [];
  const uniform = grants.every((g) => g.targets.length === targets.size);
  return {
    effect: "widens",
    path: only ? ["shares", only.index, "acl"] : ["shares"],
    message: `Lets ${who} ${verb} ${uniform ? "" : "one or more of "}${where}.`,
  };
}

const conjunction = new Intl.ListFormat("en-GB");

function nameSome(
  items: string[],
  describe: (item: string) => string,
  more: string,
): string {
  const named = items.slice(0, MAX_NAMED).map(describe);
  const rest = items.length - named.length;
  return conjunction.format(rest > 0 ? [...named, count(rest, more)] : named);
}
