import { equal, type Json, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Context, Finding, Fix } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { rowsAt } from "../members";
import { reachOf } from "../policy/access";
import { isOversized } from "../policy/checks";
import { readPolicy } from "../policy/statement";
import { dialectDifferences } from "./differences";
import { READ_FROM_ANYWHERE } from "./presets";
import { covers, coversAll, isBeyondLimits, rulesOf, type Rule } from "./rule";

const READS = ["GET", "HEAD"];
const WRITES = ["PUT", "POST", "DELETE"];
const ANY_SITE = /^(https?:\/\/|http)?\*$/;

export function* corsChecks(
  spec: JsonObject,
  context: Context,
): Iterable<Finding> {
  const [rows, rules] = [rowsAt(spec, "cors"), rulesOf(spec)];
  if (isBeyondLimits(rules)) return;
  for (const rule of rules) {
    yield* neverUsed(rule, rules, rows);
    yield* writesFromAnywhere(rule);
  }

  for (const { rule, blocker, message } of dialectDifferences(rules)) {
    const path = ["cors", rule.index];
    if (!blocker) yield { path, message };
    else if (allowsAsMuch(rule, blocker)) {
      yield { path, message, fix: moveBefore(rule, blocker, rows) };
    } else {
      const advice = "Give each origin one rule that allows all it needs.";
      yield { path, message: `${message} ${advice}` };
    }
  }

  if (rules.length === 0) yield* publicWithoutCors(spec, context);
}

function allowsAsMuch(rule: Rule, other: Rule): boolean {
  return (
    coversAll(rule.methods, other.methods) &&
    coversAll(rule.headers, other.headers)
  );
}

function moveBefore(rule: Rule, other: Rule, rows: Json[]): Fix {
  const moved = rows.slice(rule.index, rule.index + 1);
  return {
    label: `Move it before ${other.name}`,
    path: ["cors"],
    value: rows.toSpliced(rule.index, 1).toSpliced(other.index, 0, ...moved),
  };
}

function* neverUsed(rule: Rule, all: Rule[], rows: Json[]): Iterable<Finding> {
  const earlier = all
    .slice(0, rule.index)
    .filter((other) => coversAll(other.headers, rule.headers));
  const takers = new Set<Rule>();
  for (const origin of rule.origins) {
    for (const method of rule.methods) {
      const taker = earlier.find(
        ({ origins, methods }) =>
          methods.includes(method) &&
          origins.some((pattern) => covers(pattern, origin)),
      );
      if (!taker) return;
      takers.add(taker);
    }
  }

  const inOrder = earlier.filter((other) => takers.has(other));
  const [first] = inOrder;
  if (!first) return;
  const sameReach =
    allowsAsMuch(rule, first) && coversAll(rule.origins, first.origins);
  const sameAnswer = inOrder.every(
    ({ exposed, maxAge }) =>
      maxAge === rule.maxAge &&
      equal(exposed.toSorted(), rule.exposed.toSorted()),
  );
  const remove = {
    label: "Remove this rule",
    path: ["cors"],
    value: rows.toSpliced(rule.index, 1),
  };
  yield {
    path: ["cors", rule.index],
    message:
      sameReach && sameAnswer
        ? `This rule repeats ${first.name}.`
        : `This rule is never used: each request that it allows matches ${listed(inOrder.map(({ name }) => name))} first.`,
    fix: sameReach || sameAnswer ? remove : moveBefore(rule, first, rows),
  };
}

function* writesFromAnywhere(rule: Rule): Iterable<Finding> {
  const origin = rule.origins.find((pattern) => ANY_SITE.test(pattern));
  const writes = rule.methods.filter((method) => WRITES.includes(method));
  if (origin === undefined || writes.length === 0) return;
  const reads = rule.methods.filter((method) => READS.includes(method));
  yield {
    path: ["cors", rule.index, "AllowedMethods"],
    message: `${literal(origin)} lets pages on any site send ${listed(writes)} requests. Name the sites that need to write.`,
    fix: {
      label: "Allow only reading",
      value: reads.length > 0 ? reads : READS,
    },
  };
}

function* publicWithoutCors(
  spec: JsonObject,
  context: Context,
): Iterable<Finding> {
  if (isOversized(spec.policy)) return;
  const reach = reachOf(readPolicy(spec.policy, context), undefined, "read");
  if (!reach.some(({ decision }) => decision === "allowed")) return;
  yield {
    path: ["cors"],
    message:
      "Anyone may read objects, but without a CORS rule other sites cannot load them as fonts or from scripts.",
    fix: { label: "Allow reading from any site", value: [READ_FROM_ANYWHERE] },
  };
}
