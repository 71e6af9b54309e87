import { isObject, member, type JsonObject } from "@/lib/patch/json";
import type { AclEntry } from "../acl";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { directoryOf, pathSchema } from "../shares";
import { parseTarget, type Block } from "./block";
import { holder, joinCovers, toCover, type Cover } from "./cover";

export type Permission = AclEntry["permission"];

/** An ACL entry that is complete enough to admit a client. */
export interface Grant {
  /** The directory of its share. */
  directory: string;
  /** Its place in that share's ACL. */
  index: number;
  name: string;
  target: string;
  permission: Permission;
  block: Block;
  hostBits: boolean;
}

/** Who may at least read (`ro`), and who may write (`rw`). */
export type Reach = Record<Permission, Cover<Grant>>;

const NOBODY: Reach = { ro: [], rw: [] };

export interface ShareNode {
  /** Its place in the spec's shares. */
  index: number;
  share: JsonObject;
  directory: string;
  grants: Grant[];
  /** The nearest share around it. */
  parent?: ShareNode;
}

/** Shares by directory. Each comes straight before those inside it. */
export type ShareTree = Map<string, ShareNode>;

/** Specs are never changed in place, so a result holds as long as its input. */
export function cached<Input extends object, Result>(
  compute: (input: Input) => Result,
) {
  const known = new WeakMap<Input, { result: Result }>();
  return (input: Input): Result => {
    const entry = known.get(input) ?? { result: compute(input) };
    known.set(input, entry);
    return entry.result;
  };
}

const readShare = cached((share: JsonObject) => {
  const path = textAt(share, "path");
  if (!pathSchema.safeParse(path).success) return undefined;
  const directory = directoryOf(path);

  const grants: Grant[] = [];
  rowsAt(share, "acl").forEach((entry, index) => {
    const target = textAt(entry, "target");
    const permission = member(entry, "permission");
    const parsed = parseTarget(target);
    if (!parsed || (permission !== "ro" && permission !== "rw")) return;
    const { block, hostBits } = parsed;
    const name = textAt(entry, "name");
    grants.push({
      directory,
      index,
      name,
      target,
      permission,
      block,
      hostBits,
    });
  });
  // A space sorts before every character of a path, so `/a/b` precedes `/a-b`.
  return { directory, grants, order: directory.replaceAll("/", " ") };
});

/** A share that an edit did not affect keeps its node, and all cached for it. */
const nodes = new WeakMap<JsonObject, ShareNode>();

/** Takes any spec. A share with a path that is invalid or taken is left out. */
export const shareTree = cached((spec: JsonObject): ShareTree => {
  const shares = rowsAt(spec, "shares")
    .flatMap((share, index) => {
      if (!isObject(share)) return [];
      const read = readShare(share);
      return read ? [{ ...read, share, index }] : [];
    })
    .sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));

  const tree: ShareTree = new Map();
  for (const { index, share, directory, grants } of shares) {
    if (tree.has(directory)) continue;
    const parent = shareAt(tree, directory);
    let node = nodes.get(share);
    if (!node || node.index !== index || node.parent !== parent) {
      node = { index, share, directory, grants, parent };
      nodes.set(share, node);
    }
    tree.set(directory, node);
  }
  return tree;
});

/** The innermost share that holds a directory, going by whole segments. */
export function shareAt(tree: ShareTree, directory: string) {
  for (let at = directory; at; at = at.slice(0, at.lastIndexOf("/"))) {
    const node = tree.get(at);
    if (node) return node;
  }
  return tree.get("/");
}

export function isWithin(directory: string, outer: string): boolean {
  return outer === "/" || `${directory}/`.startsWith(`${outer}/`);
}

/** A share and those around it, innermost first. */
export function lineage(node: ShareNode | undefined): ShareNode[] {
  const nodes = [];
  for (let at = node; at; at = at.parent) nodes.push(at);
  return nodes;
}

export const reachOfGrants = cached((grants: Grant[]): Reach => {
  const rw = toCover(grants.filter(({ permission }) => permission === "rw"));
  return { ro: toCover(grants), rw };
});

/** Who reaches a share, through its own ACL or one around it. */
export function reachOf(node: ShareNode | undefined): Reach {
  return node ? withInherited(node) : NOBODY;
}

const withInherited = cached(({ grants, parent }: ShareNode): Reach => {
  const own = reachOfGrants(grants);
  if (!parent) return own;
  const around = reachOf(parent);
  return {
    ro: joinCovers(own.ro, around.ro),
    rw: joinCovers(own.rw, around.rw),
  };
});

/** The fewest entries that give this reach: writers, then other readers. */
export function effectiveGrants({ ro, rw }: Reach): Grant[] {
  return [...rw, ...ro.filter(({ block }) => !holder(rw, block))];
}

export function isStopped(spec: JsonObject): boolean {
  return member(spec, "configured_status") === "stopped";
}
