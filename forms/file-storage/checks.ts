import type { JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Context, Finding } from "@/lib/schema/field";
import { formatBlock, isIpv6, prefixLength } from "./access/block";
import { holder, overlapping } from "./access/cover";
import {
  cached,
  lineage,
  reachOf,
  reachOfGrants,
  shareTree,
  type Grant,
  type ShareNode,
  type ShareTree,
} from "./access/tree";
import { rowsAt } from "@/forms/loose-spec";
import { describeTarget } from "./target";

/** For each check, so that one repeated fault neither hides others nor lags. */
const MAX_FINDINGS = 50;

type EntryCheck = (grant: Grant, node: ShareNode) => Finding | undefined;
type ShareCheck = (node: ShareNode) => Finding[];

export function checks(spec: JsonObject, context: Context): Finding[] {
  const tree = shareTree(spec);
  return [
    ...SHARE_CHECKS.flatMap((check) => firstFindings(tree, check)),
    ...noNetwork(spec, context),
  ];
}

function firstFindings(tree: ShareTree, check: ShareCheck): Finding[] {
  const findings: Finding[] = [];
  for (const node of tree.values()) {
    if (findings.push(...check(node)) >= MAX_FINDINGS) break;
  }
  return findings.slice(0, MAX_FINDINGS);
}

function eachEntry(check: EntryCheck): ShareCheck {
  return cached((node: ShareNode) =>
    node.grants
      .map((grant) => check(grant, node))
      .filter((finding) => finding !== undefined),
  );
}

function pathOf(node: ShareNode, grant: Grant, ...rest: Path): Path {
  return ["shares", node.index, "acl", grant.index, ...rest];
}

const madeWritable: EntryCheck = (grant, node) => {
  if (grant.permission !== "ro") return;
  const writer = overlapping(reachOf(node.parent).rw, grant.block);
  const outer =
    writer && lineage(node).find((n) => n.directory === writer.directory);
  if (!writer || !outer) return;

  const { target } = writer.block.length > grant.block.length ? writer : grant;
  const around = literal(outer.directory);
  return {
    path: pathOf(node, grant, "permission"),
    message: `This is read-only, but ${describeTarget(target)} can still write to ${literal(node.directory)}: the entry ${literal(writer.name)} on its parent ${around} allows it, and a share cannot narrow that.`,
    fix: {
      label: `Make ${literal(writer.name)} read-only on ${around}`,
      path: pathOf(outer, writer, "permission"),
      value: "ro",
    },
  };
};

const openToAll: EntryCheck = (grant, node) => {
  if (grant.permission !== "rw" || prefixLength(grant.block) > 0) return;
  const family = isIpv6(grant.block) ? "IPv6 " : "IPv4 ";
  return {
    path: pathOf(node, grant, "permission"),
    message: `Every ${grant.block === "" ? "" : family}client that reaches the server can write to ${literal(node.directory)}. Name the clients that need to.`,
    fix: { label: "Make it read-only", value: "ro" },
  };
};

const shadowed: EntryCheck = (grant, node) => {
  const { block, permission } = grant;
  const own = reachOfGrants(node.grants);
  const inherited = reachOf(node.parent);

  let wider = holder(own.rw, block);
  if (!wider && permission === "ro") wider = holder(own.ro, block);
  // A writer around a reader has a warning of its own.
  if (
    wider === grant &&
    !(permission === "ro" && holder(inherited.rw, block))
  ) {
    wider = holder(inherited[permission], block);
  }
  if (!wider || wider === grant) return;

  const entry = literal(wider.name);
  const where =
    wider.directory === node.directory ? "" : ` on ${literal(wider.directory)}`;
  const repeats =
    !where && wider.block === block && wider.permission === permission;
  return {
    path: pathOf(node, grant, "target"),
    message: repeats
      ? `This is a duplicate of the entry ${entry}.`
      : `This has no effect: the entry ${entry}${where} already lets ${describeTarget(wider.target)} ${wider.permission === "rw" ? "read and write" : "read"}.`,
    fix: {
      label: "Remove this entry",
      path: pathOf(node, grant),
      value: undefined,
    },
  };
};

const hostBits: EntryCheck = (grant, node) => {
  if (!grant.hostBits) return;
  const range = formatBlock(grant.block);
  const [address = ""] = grant.target.split("/");
  return {
    path: pathOf(node, grant, "target"),
    message: `This has host bits set, and admits the whole range ${literal(range)}. For one client, enter ${literal(address)}.`,
    fix: { label: `Use ${literal(range)}`, value: range },
  };
};

function notExported(node: ShareNode): Finding[] {
  if (rowsAt(node.share, "acl").length > 0) return [];
  const outer = lineage(node).find(({ grants }) => grants.length > 0);
  const directory = literal(node.directory);
  const message = outer
    ? `${directory} is not exported, but the clients of ${literal(outer.directory)} still reach it.`
    : `${directory} is not exported, so no client can mount it. Add an entry.`;
  return [{ path: ["shares", node.index, "acl"], message }];
}

const SHARE_CHECKS = [
  ...[madeWritable, openToAll, shadowed, hostBits].map(eachEntry),
  notExported,
];

function noNetwork(spec: JsonObject, { live, lacks }: Context): Finding[] {
  if (!live || lacks?.includes("networks")) return [];
  if (rowsAt(spec, "networks").length > 0) return [];
  const message =
    "No private network is attached, so no client can reach the shares. Add one.";
  return [{ path: ["networks"], message }];
}
