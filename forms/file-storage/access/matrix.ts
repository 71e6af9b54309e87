import { textAt } from "@/forms/loose-spec";
import { formatBlock, parseTarget, type Block } from "./block";
import { byBlock, overlapping } from "./cover";
import { grantingEntry, type Granting } from "./effective";
import {
  lineage,
  reachOf,
  type Grant,
  type Permission,
  type ShareNode,
  type ShareTree,
} from "./tree";

export interface Client {
  block: Block;
  /** An entry that names it. */
  name: string;
}

/** An address or range finds the entries that overlap it; other text, any with it. */
function clientFilter(search: string) {
  const text = search.trim().toLowerCase();
  const wanted = parseTarget(text)?.block;
  const matches = ({ block, name, target }: Grant) =>
    wanted === undefined
      ? `${target} ${name}`.toLowerCase().includes(text)
      : wanted.startsWith(block) || block.startsWith(wanted);
  return { wanted, matches };
}

/** The shares with that text in their name or path, which that client reaches. */
export function findShares(
  tree: ShareTree,
  search: { share: string; client: string },
): ShareNode[] {
  const { matches } = clientFilter(search.client);
  const anyone = search.client.trim() === "";
  const reached = new Set<ShareNode>();
  for (const node of tree.values()) {
    const inherits = node.parent && reached.has(node.parent);
    if (anyone || inherits || node.grants.some(matches)) reached.add(node);
  }

  const text = search.share.trim().toLowerCase();
  return [...reached].filter(({ directory, share }) =>
    `${directory} ${textAt(share, "name")}`.toLowerCase().includes(text),
  );
}

/** The clients that reach these shares. An address that is searched for leads. */
export function findClients(shares: ShareNode[], search: string): Client[] {
  const { wanted, matches } = clientFilter(search);
  const clients = new Map<Block, Client>();
  for (const { grants } of new Set(shares.flatMap(lineage))) {
    for (const grant of grants) {
      if (!clients.has(grant.block) && matches(grant)) {
        clients.set(grant.block, grant);
      }
    }
  }

  const sorted = [...clients.values()].sort(byBlock);
  if (wanted === undefined) return sorted;
  const exact = clients.get(wanted) ?? { block: wanted, name: "" };
  return [exact, ...sorted.filter((client) => client !== exact)];
}

export function clientLabel({ block }: Client): string {
  return block === "" ? "Every client" : formatBlock(block);
}

/** What a whole range may do in a share, and what more some of it may. */
export function cellOf(
  share: ShareNode,
  { block }: Client,
): { granting?: Granting; some?: Permission } {
  const granting = grantingEntry(share, block);
  const has = granting?.grant.permission;
  if (has === "rw") return { granting };
  const reach = reachOf(share);
  if (overlapping(reach.rw, block)) return { granting, some: "rw" };
  const someRead = !has && overlapping(reach.ro, block);
  return { granting, some: someRead ? "ro" : undefined };
}
