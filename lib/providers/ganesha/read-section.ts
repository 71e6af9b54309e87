/** The EXPORT blocks are the truth. The records only name what is found there. */
import { formatBlock, type Block } from "@/forms/file-storage/access/block";
import {
  holdsAll,
  overlapping,
  toCover,
} from "@/forms/file-storage/access/cover";
import {
  isStopped,
  reachOf,
  shareTree,
  type Grant,
  type ShareNode,
} from "@/forms/file-storage/access/tree";
import { rowsAt } from "@/forms/loose-spec";
import { unusedName } from "@/forms/file-storage/names";
import { groupBy } from "@/lib/patch/group-by";
import { equal, isObject, type Json, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { inheritedGrants, passersBy, writtenBlocks } from "./clients";
import { readExport, type Rule } from "./read-export";
import { readRecords } from "./records";
import { exportsIn, parseConfig } from "./syntax";

/** The member of a spec that lists hand edits which no share can express. */
export const HAND_EDITS = "edited_by_hand";

export function readSection(section: string): JsonObject {
  const records = readRecords(section);
  const config = parseConfig(section);
  const withShares = (shares: JsonObject[]) =>
    shares.length > 0 ? { ...records.service, shares } : records.service;

  const shares = records.shares.map(({ share }) => share);
  const recorded = withShares([...shares]);
  const written = shareTree(isStopped(recorded) ? {} : recorded);
  const unclaimed = new Set(config.blocks);
  const exports = groupBy(exportsIn(config), ({ pseudo }) => pseudo);
  const rulesOf = new Map<string, Rule[]>();
  const edits: string[] = [];

  for (const node of written.values()) {
    const block = exports.get(node.directory)?.[0]?.block;
    const folder = records.shares[node.index]?.folder ?? "";
    const { rules = [], oddities = [] } = block
      ? readExport(block, folder)
      : {};
    if (block) {
      unclaimed.delete(block);
      rulesOf.set(node.directory, rules);
    }
    edits.push(...oddities.map((oddity) => about(node, oddity)));
    const acl = aclOf(node, rules);
    if (!equal(acl, node.share.acl))
      shares[node.index] = { ...node.share, acl };
  }

  const spec = withShares(shares);
  const tree = shareTree(spec);
  for (const [directory, rules] of rulesOf) {
    const [before, now] = [written.get(directory), tree.get(directory)];
    if (!before || !now) continue;
    const oddity =
      misordered(rules) ??
      narrowed(rules, before, now) ??
      strayPassage(rules, [passersBy(before, written), passersBy(now, tree)]);
    if (oddity) edits.push(about(now, oddity));
  }
  if (unclaimed.size + config.directives.length > 0) {
    edits.push("The section has a block that belongs to no running share.");
  }
  if (config.faultyLine) edits.push("The section has a syntax error.");
  return edits.length > 0 ? { ...spec, [HAND_EDITS]: edits } : spec;
}

function about({ directory }: ShareNode, oddity: string): string {
  return `The export ${literal(directory)} ${oddity}.`;
}

/** The entries that still have their rule, and one more for each other rule. */
function aclOf(node: ShareNode, rules: Rule[]): Json[] {
  const spare = groupBy(rules, ({ access, block }) => `${access} ${block}`);
  function claim({ block }: Grant, access: string): boolean {
    const found = writtenBlocks(block).map((b) => spare.get(`${access} ${b}`));
    if (!found.every((same) => same?.length)) return false;
    for (const same of found) same?.pop();
    return true;
  }

  const intact = new Set(node.grants.filter((g) => claim(g, g.permission)));
  for (const grant of inheritedGrants(node)) claim(grant, grant.permission);

  const entries = rowsAt(node.share, "acl");
  const acl = node.grants.flatMap<Json>((grant) => {
    const entry = entries[grant.index];
    if (!isObject(entry)) return [];
    if (intact.has(grant)) return entry;
    const permission = grant.permission === "ro" ? "rw" : "ro";
    return claim(grant, permission) ? { ...entry, permission } : [];
  });

  for (const { client, block, access } of [...spare.values()].flat()) {
    if (access === "passage") continue;
    const target = block === undefined ? client : formatBlock(block);
    acl.push({ name: unusedName("by-hand", acl), target, permission: access });
  }
  return acl;
}

function coverOf(rules: Rule[], ...accesses: Rule["access"][]) {
  return toCover(
    rules.flatMap(({ block, access }) =>
      block !== undefined && accesses.includes(access) ? { block } : [],
    ),
  );
}

const LESSER = { rw: ["ro", "passage"], ro: ["passage"] } as const;

/** Ganesha takes the first match, and a spec the most permissive. */
function misordered(rules: Rule[]): string | undefined {
  for (const permission of ["rw", "ro"] as const) {
    const lesser: readonly Rule["access"][] = LESSER[permission];
    const first = rules.findIndex(({ access }) => lesser.includes(access));
    if (first < 0) continue;
    for (const [index, { client, block, access }] of rules.entries()) {
      if (index < first || access !== permission || block === undefined)
        continue;
      const earlier = rules.slice(0, index);
      if (
        overlapping(coverOf(earlier, ...lesser), block) &&
        !holdsAll(coverOf(earlier, "rw", permission), block)
      ) {
        return `lists ${literal(client)} after a block that gives it less`;
      }
    }
  }
}

function narrowed(rules: Rule[], before: ShareNode, now: ShareNode) {
  const given = { rw: coverOf(rules, "rw"), ro: coverOf(rules, "rw", "ro") };
  const denied = inheritedGrants(now).find(
    ({ block, permission }) =>
      holdsAll(reachOf(before.parent)[permission], block) &&
      !holdsAll(given[permission], block),
  );
  return denied && `gives ${literal(denied.target)} less than its parent does`;
}

/** A passage may follow the records, or the edits to inner shares. */
function strayPassage(rules: Rule[], expected: Block[][]): string | undefined {
  const [before = [], now = []] = expected.map((blocks) =>
    blocks.flatMap(writtenBlocks),
  );
  const known = new Set<Block | undefined>([...before, ...now]);
  const added = rules.some(
    (r) => r.access === "passage" && !known.has(r.block),
  );
  const admitted = coverOf(rules, "rw", "ro", "passage");
  const needed = new Set(now);
  const removed = before.some((b) => needed.has(b) && !holdsAll(admitted, b));
  return added || removed ? "has other `MDONLY_RO` clients" : undefined;
}
