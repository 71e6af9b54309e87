import type { JsonObject } from "@/lib/patch/json";
import { holder, holdsAll, overlapping } from "./cover";
import {
  effectiveGrants,
  isStopped,
  reachOf,
  reachOfGrants,
  shareAt,
  shareTree,
  type Grant,
  type Permission,
  type ShareNode,
  type ShareTree,
} from "./tree";

/** Access to one share that one version of a spec gives and the other does not. */
export interface Surplus {
  node: ShareNode;
  grant: Grant;
  /** What the other version gives all of these clients. */
  otherwise: Permission | "none";
  /** Whether the other version gives some of them as much. */
  partly: boolean;
}

/** Beyond this, a change is told only at the share where it was made. */
const MAX_PASSED_DOWN = 10;

export function accessChanges(before: JsonObject, after: JsonObject) {
  // Edits made while stopped are judged as they will be once it is started.
  const treeOf = (spec: JsonObject, other: JsonObject) =>
    shareTree(isStopped(spec) && !isStopped(other) ? {} : spec);
  const earlier = treeOf(before, after);
  const later = treeOf(after, before);
  return { gained: surplus(later, earlier), lost: surplus(earlier, later) };
}

function surplus(tree: ShareTree, other: ShareTree): Surplus[] {
  const found = new Map<ShareNode | undefined, Surplus[]>();

  for (const node of tree.values()) {
    const counterpart = shareAt(other, node.directory);
    if (counterpart === node) continue;
    const own =
      counterpart?.grants === node.grants
        ? []
        : effectiveGrants(reachOfGrants(node.grants));
    // Whatever both versions give the parent, both give this share too.
    const inherited = (found.get(node.parent) ?? [])
      .slice(0, MAX_PASSED_DOWN)
      .map(({ grant }) => grant);

    const items: Surplus[] = [];
    for (const grant of [...inherited, ...own]) {
      const { block, permission } = grant;
      const reach = reachOf(counterpart);
      if (holdsAll(reach[permission], block)) continue;
      if (permission === "ro" && holder(reachOf(node).rw, block)) continue;
      const otherwise = holdsAll(reach.ro, block) ? "ro" : "none";
      const partly = overlapping(reach[permission], block) !== undefined;
      items.push({ node, grant, otherwise, partly });
    }
    found.set(node, items);
  }
  return [...found.values()].flat();
}
