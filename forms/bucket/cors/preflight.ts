/** How a server answers a browser's preflight request. */
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { capitalized, literals } from "../wording";
import { originWarnings } from "./origin";
import type { CorsRequest } from "./request";
import { covers, hasEnds, type Rule } from "./rule";

export const DIALECTS = ["aws", "ceph"] as const;
export type Dialect = (typeof DIALECTS)[number];

export const DIALECT_NAMES = { aws: "AWS", ceph: "Ceph" };

const MATCHERS = { aws: covers, ceph: hasEnds };

export type Verdict = {
  allowed: boolean;
  /** The index of the rule that allows it. */
  rule: number | null;
  /** For a refusal, the index of the rule that comes closest. */
  nearest: number | null;
  reason: string;
  /** Of the response, by lower-case name. */
  headers: Record<string, string>;
};

/** Which parts of a request one rule accepts. */
interface Fit {
  rule: Rule;
  origin: boolean;
  method: boolean;
  refusedHeaders: string[];
}

function fitOf(rule: Rule, request: CorsRequest, dialect: Dialect): Fit {
  const among = (patterns: string[], text: string) =>
    patterns.some((pattern) => MATCHERS[dialect](pattern, text));
  return {
    rule,
    origin: among(rule.origins, request.origin),
    method: rule.methods.includes(request.method),
    refusedHeaders: request.headers.filter(
      (name) => !among(rule.headers, name.toLowerCase()),
    ),
  };
}

/** A rule for the right origin is always nearer than one for another. */
function distance({ origin, method, refusedHeaders }: Fit): number {
  return (origin ? 0 : 4) + (method ? 0 : 2) + (refusedHeaders.length ? 1 : 0);
}

export function preflight(
  rules: Rule[],
  request: CorsRequest,
  dialect: Dialect,
): Verdict {
  const fits = rules.map((rule) => fitOf(rule, request, dialect));
  const best = fits.toSorted((a, b) => distance(a) - distance(b))[0];
  const refusal = { allowed: false, rule: null, headers: {} };
  if (!best) {
    return { ...refusal, nearest: null, reason: "There are no CORS rules." };
  }

  const used = (dialect === "ceph" && fits.find((fit) => fit.origin)) || best;
  const { rule } = used;
  if (distance(used) === 0) {
    return {
      allowed: true,
      rule: rule.index,
      nearest: null,
      reason: `${capitalized(rule.name)} is the first that matches.`,
      headers: responseHeaders(rule, request, dialect),
    };
  }

  const passedOver =
    distance(best) === 0
      ? ` Ceph stops at the first rule whose origin matches, so it never reaches ${best.rule.name}.`
      : "";
  const reason = whyNot(used, request) + passedOver;
  return { ...refusal, nearest: rule.index, reason };
}

function whyNot(fit: Fit, { origin, method }: CorsRequest): string {
  const { rule, refusedHeaders } = fit;
  const plural = refusedHeaders.length > 1 ? "s" : "";
  const faults = [
    ...(fit.method ? [] : [`the method ${method}`]),
    ...(refusedHeaders.length > 0
      ? [`the header${plural} ${literals(refusedHeaders)}`]
      : []),
  ].join(" or ");
  if (fit.origin) {
    return `${capitalized(rule.name)} allows this origin, but not ${faults}.`;
  }

  const [misspelt] = originWarnings([origin]);
  const nearest = `The nearest is ${rule.name}, which allows ${literals(rule.origins, 2) || "no origins"}`;
  return [
    `No rule allows ${literal(origin)}.`,
    faults ? `${nearest}, and lacks ${faults} too.` : `${nearest}.`,
    ...(misspelt ? [misspelt.message] : []),
  ].join(" ");
}

function responseHeaders(
  rule: Rule,
  { origin, method, headers }: CorsRequest,
  dialect: Dialect,
): Record<string, string> {
  const anyOrigin = rule.origins.includes("*");
  const values = {
    aws: {
      "allow-origin": anyOrigin ? "*" : origin,
      "allow-credentials": anyOrigin ? "" : "true",
      "allow-methods": rule.methods.join(", "),
      "allow-headers": headers.join(", ").toLowerCase(),
      "expose-headers": rule.exposed.join(", "),
    },
    ceph: {
      "allow-origin": origin,
      "allow-methods": method,
      "allow-headers": headers.join(","),
      "expose-headers": rule.exposed.join(","),
    },
  }[dialect];
  return Object.fromEntries(
    Object.entries({ ...values, "max-age": String(rule.maxAge ?? "") })
      .filter(([, value]) => value !== "")
      .map(([name, value]) => [`access-control-${name}`, value]),
  );
}

/** "PUT from `https://a.test` with `x-id`". */
export function describeRequest({ origin, method, headers }: CorsRequest) {
  const names = listed(headers.map(literal));
  return `${method} from ${literal(origin)}${names && ` with ${names}`}`;
}
