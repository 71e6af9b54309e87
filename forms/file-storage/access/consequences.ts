import { groupBy } from "@/lib/patch/group-by";
import type { JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Consequence } from "@/lib/schema/form";
import { count, listed } from "@/lib/schema/messages";
import { describeTarget } from "../target";
import { prefixLength } from "./block";
import { accessChanges, type Surplus } from "./changes";
import type { ShareNode } from "./tree";

const NAMES_IN_A_LINE = 5;
/** For each kind of change. The rest are counted in one more line. */
const MAX_LINES = 20;

interface Kind {
  effect: "widens" | "narrows";
  items: Surplus[];
  sentence: (who: string, where: string) => string;
}

/** Each client that gains or loses effective access, the gravest first. */
export function accessConsequences(
  before: JsonObject,
  after: JsonObject,
): Consequence[] {
  const { gained, lost } = accessChanges(before, after);

  // Entries for everyone are kept apart, so that they never hide in a count.
  const gains = (
    everyone: boolean,
    permission: string,
    verb: string,
  ): Kind => ({
    effect: "widens",
    items: gained.filter(
      ({ grant }) =>
        grant.permission === permission &&
        (prefixLength(grant.block) === 0) === everyone,
    ),
    sentence: (who, where) => `Lets ${who} ${verb} ${where}.`,
  });
  const losses = (left: string, verb: string): Kind => ({
    effect: "narrows",
    items: lost.filter(({ otherwise }) => otherwise === left),
    sentence: (who, where) => `Stops ${who} from ${verb} ${where}.`,
  });

  return [
    gains(true, "rw", "write to"),
    gains(true, "ro", "read"),
    gains(false, "rw", "write to"),
    gains(false, "ro", "read"),
    losses("none", "reaching"),
    losses("ro", "writing to"),
  ].flatMap(describeKind);
}

function describeKind({ effect, items, sentence }: Kind): Consequence[] {
  const { lines, rest } = toLines(items, effect);

  const described = [...lines].map(([who, nodes]) => ({
    effect,
    path: effect === "widens" ? pathTo(nodes) : ["shares"],
    message: sentence(who, nameShares(nodes)),
  }));
  if (rest.length === 0) return described;

  const clients = new Set(rest.map(({ grant }) => grant.block)).size;
  const nodes = [...new Set(rest.map(({ node }) => node))];
  const message = sentence(
    count(clients, "more client"),
    `${nodes.length > 1 ? "one or more of " : ""}${nameShares(nodes)}`,
  );
  return [...described, { effect, path: ["shares"], message }];
}

/** Shares with the same clients go in one line. */
function toLines(items: Surplus[], effect: Kind["effect"]) {
  const lines = new Map<string, ShareNode[]>();
  const rest: Surplus[] = [];
  const named = new Set<string>();

  for (const [node, all] of groupBy(items, (item) => item.node)) {
    const own = [...new Map(all.map((i) => [i.grant.block, i])).values()];
    for (let start = 0; start < own.length; start += NAMES_IN_A_LINE) {
      const some = own.slice(start, start + NAMES_IN_A_LINE);
      const full = lines.size >= MAX_LINES;
      // Wording a line is the slow part, so none is worded that cannot show.
      const who =
        full && !some.every(({ grant }) => named.has(grant.block))
          ? ""
          : listed(some.map((item) => nameClient(item, effect)));
      if (full && !lines.has(who)) {
        rest.push(...some);
        continue;
      }
      lines.set(who, [...(lines.get(who) ?? []), node]);
      for (const { grant } of some) named.add(grant.block);
    }
  }
  return { lines, rest };
}

function nameClient({ grant, partly }: Surplus, effect: Kind["effect"]) {
  if (effect === "widens" || !partly) return describeTarget(grant.target);
  return grant.block === ""
    ? "every client without another entry"
    : `part of ${literal(grant.target)}`;
}

function pathTo([first, ...others]: ShareNode[]): Path {
  return first && others.length === 0
    ? ["shares", first.index, "acl"]
    : ["shares"];
}

function nameShares(nodes: ShareNode[]): string {
  const names = nodes
    .slice(0, NAMES_IN_A_LINE)
    .map(({ directory }) => literal(directory));
  const rest = nodes.length - names.length;
  return listed(rest > 0 ? [...names, count(rest, "more share")] : names);
}
