/** Finds requests that AWS and Ceph answer differently. */
import {
  exampleHeader,
  exampleOrigin,
  intersection,
  overlapped,
} from "./examples";
import { describeRequest, preflight } from "./preflight";
import type { CorsRequest } from "./request";
import { covers, hasEnds, isBeyondLimits, type Rule } from "./rule";

export interface Difference {
  /** The rule that allows the request on one of the two. */
  rule: Rule;
  /** The earlier rule at which Ceph stops, if that is the cause. */
  blocker?: Rule;
  request: CorsRequest;
  message: string;
}

/** Keeps the search quick for the largest configurations. */
const MAX_TRIES = 1000;

/** At most one for each rule. */
export function* dialectDifferences(rules: Rule[]): Iterable<Difference> {
  if (isBeyondLimits(rules)) return;
  let tries = 0;
  for (const rule of rules) {
    for (const request of suspects(rule, rules.slice(0, rule.index))) {
      if (++tries > MAX_TRIES) return;
      const difference = differenceFor(rules, request);
      if (difference?.rule !== rule) continue;
      yield difference;
      break;
    }
  }
}

function differenceFor(
  rules: Rule[],
  request: CorsRequest,
): Difference | undefined {
  const aws = preflight(rules, request, "aws");
  const ceph = preflight(rules, request, "ceph");
  const rule = rules[aws.rule ?? ceph.rule ?? -1];
  if (!rule || aws.allowed === ceph.allowed) return undefined;

  const what = describeRequest(request);
  const blocker = rules[ceph.nearest ?? -1];
  const message = blocker
    ? `AWS allows ${what}, but Ceph refuses it: it stops at ${blocker.name}, the first whose origin matches.`
    : `Ceph allows ${what}, but AWS refuses it: Ceph lets the text before and after a \`*\` overlap.`;
  return { rule, blocker, request, message };
}

/** Requests that a rule is meant for, where the dialects could part ways. */
function* suspects(rule: Rule, earlier: Rule[]): Iterable<CorsRequest> {
  const [first] = rule.origins;
  const [method] = rule.methods;
  if (first === undefined || method === undefined) return;

  for (const other of earlier) {
    const methods = rule.methods.filter((m) => !other.methods.includes(m));
    const headers = rule.headers
      .filter((name) => !other.headers.some((item) => covers(item, name)))
      .map(exampleHeader);
    if (methods.length + headers.length === 0) continue;
    for (const origin of sharedOrigins(rule, other)) {
      for (const method of methods) yield { origin, method, headers: [] };
      if (headers.length === 0) continue;
      for (const method of rule.methods) {
        yield { origin, method, headers: headers.slice(0, 1) };
        if (headers.length > 1) yield { origin, method, headers };
      }
    }
  }

  for (const origin of rule.origins.flatMap(overlapped)) {
    for (const method of rule.methods) yield { origin, method, headers: [] };
  }
  for (const name of rule.headers.flatMap(overlapped)) {
    for (const origin of rule.origins.map(exampleOrigin)) {
      yield { origin, method, headers: [name] };
    }
  }
}

function* sharedOrigins(rule: Rule, other: Rule): Iterable<string> {
  for (const mine of rule.origins) {
    for (const theirs of other.origins) {
      if (hasEnds(theirs, mine)) yield exampleOrigin(mine);
      else if (covers(mine, theirs)) yield exampleOrigin(theirs);
      else yield* intersection(mine, theirs).map(exampleOrigin);
    }
  }
}
