import * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import { parseTarget, type Block } from "./block";
import {
  isStopped,
  lineage,
  shareAt,
  shareTree,
  type Grant,
  type ShareNode,
} from "./tree";

export interface Granting {
  node: ShareNode;
  grant: Grant;
}

/**
 * The most permissive entry that holds all of `block`, on a share or one around
 * it. Of equals, it is the narrowest on the innermost share.
 */
export function grantingEntry(share: ShareNode | undefined, block: Block) {
  let best: Granting | undefined;
  for (const node of lineage(share)) {
    for (const grant of node.grants) {
      if (!block.startsWith(grant.block)) continue;
      if (!best || outranks({ node, grant }, best)) best = { node, grant };
    }
  }
  return best;
}

function outranks({ node, grant }: Granting, other: Granting): boolean {
  if (grant.permission !== other.grant.permission) {
    return grant.permission === "rw";
  }
  return node === other.node && grant.block.length > other.grant.block.length;
}

export const accessQuery = z.object({
  client: z
    .string()
    .refine(
      (client) => /^[^/*]+$/.test(client) && parseTarget(client),
      "Enter one IP address, such as `10.0.0.5` or `fd00::5`.",
    ),
  path: z
    .string()
    .max(4096)
    .regex(/^\//, "Start the path with `/`, such as `/media/raw`."),
});

/** What one client may do at any path, and why. */
export function accessTo(spec: JsonObject, query: z.infer<typeof accessQuery>) {
  const share = shareAt(shareTree(spec), resolvePath(query.path));
  const client = parseTarget(query.client);
  const stopped = isStopped(spec);
  const granting =
    client && !stopped ? grantingEntry(share, client.block) : undefined;
  return { share, granting, stopped };
}

function resolvePath(path: string): string {
  const segments: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return `/${segments.join("/")}`;
}
