/** Who an export's CLIENT blocks admit, and how Ganesha spells them. */
import {
  formatBlock,
  halves,
  isIpv6,
  parseTarget,
  prefixLength,
  type Block,
} from "@/forms/file-storage/access/block";
import { holder, toCover } from "@/forms/file-storage/access/cover";
import {
  effectiveGrants,
  isWithin,
  reachOf,
  type Grant,
  type ShareNode,
  type ShareTree,
} from "@/forms/file-storage/access/tree";

/** Ganesha rejects a prefix of 0, and `*` would admit the other family too. */
export function writtenBlocks(block: Block): Block[] {
  return block !== "" && prefixLength(block) === 0 ? halves(block) : [block];
}

/** Ganesha's parser takes a prefix of at most two digits. */
export function isWritable(block: Block): boolean {
  const prefix = prefixLength(block);
  return !isIpv6(block) || prefix < 100 || prefix === 128;
}

/** To Ganesha, this address on its own means every client. */
const ANY = "0.0.0.0";

export function spellClients(blocks: Block[]): string {
  return blocks
    .flatMap(writtenBlocks)
    .map(formatBlock)
    .map((text) => (text === ANY ? `${ANY}/32` : text))
    .join(", ");
}

export function readClient(text: string): Block | undefined {
  return text === ANY ? "" : parseTarget(text)?.block;
}

/** Ganesha looks at the innermost export alone, so each repeats these. */
export function inheritedGrants({ parent }: ShareNode): Grant[] {
  return effectiveGrants(reachOf(parent));
}

/**
 * An NFSv4 client walks down from the root. To reach a share, it must be let
 * through each export around it, even one that it may not use.
 */
export function passersBy(node: ShareNode, tree: ShareTree): Block[] {
  const inner = [...tree.values()]
    .filter((other) => other !== node)
    .filter(({ directory }) => isWithin(directory, node.directory))
    .flatMap(({ grants }) => grants);
  return toCover(inner)
    .map(({ block }) => block)
    .filter((block) => !holder(reachOf(node).ro, block));
}
