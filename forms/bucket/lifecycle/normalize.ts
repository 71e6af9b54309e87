import * as z from "zod";
import {
  equal,
  isObject,
  member,
  objectFrom,
  stableText,
  withMember,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { byIdentity } from "./by-identity";
import { conditionsOf, isRewritable, toFilter } from "./conditions";

/**
 * One spelling for all rules that mean the same: `Filter: {}` for all objects,
 * one condition directly, several under `And`. It takes any value, and leaves
 * what it does not understand as it is.
 */
export const normalizeRule = byIdentity((rule: Json): Json => {
  const modern = modernizeRule(rule);
  if (!isObject(modern)) return modern;
  return withoutIdleExpiration(
    rewrite(modern, {
      Filter: normalizeFilter,
      Transitions: inDueOrder,
      NoncurrentVersionTransitions: inDueOrder,
    }),
  );
});

const OTHER_ACTIONS = [
  "Transitions",
  "NoncurrentVersionExpiration",
  "NoncurrentVersionTransitions",
  "AbortIncompleteMultipartUpload",
];

/** Ceph drops an expiration that does nothing. A rule needs one action, though. */
function withoutIdleExpiration(rule: JsonObject): JsonObject {
  const { Expiration, ...rest } = rule;
  const isIdle = equal(Expiration, { ExpiredObjectDeleteMarker: false });
  return isIdle && OTHER_ACTIONS.some((key) => key in rest) ? rest : rule;
}

/**
 * The part of normalising that a form needs to show a rule. Nothing but the
 * legacy prefix moves, so pointers still lead into the rule as it was given.
 */
export function modernizeRule(rule: Json): Json {
  if (!isObject(rule)) return rule;
  return rewrite(isLegacy(rule) ? withFilter(rule) : rule, {
    Expiration: (action) => withoutIdleMarker(withPlainDate(action)),
    Transitions: (steps) =>
      Array.isArray(steps) ? steps.map(withPlainDate) : steps,
  });
}

/** Whether a rule has its prefix directly on it, in place of a filter. */
export function isLegacy(rule: Slot): boolean {
  return (
    typeof member(rule, "Prefix") === "string" &&
    member(rule, "Filter") === undefined
  );
}

export function withoutLegacy(rules: Json[]): Json[] {
  return rules.map((rule) => (isLegacy(rule) ? modernized(rule) : rule));
}

const modernized = byIdentity(modernizeRule);

function withFilter({ Prefix, ...rule }: JsonObject): JsonObject {
  return { ...rule, Filter: Prefix === "" ? {} : { Prefix } };
}

/** Ceph returns conditions beside `And`, and loses them if they are sent so. */
export function normalizeFilter(filter: Json): Json {
  if (!isRewritable(filter)) return filter;
  const conditions = conditionsOf(filter);
  const Tags = conditions.Tags.map((tag) =>
    isObject(tag) && tag.Value === undefined ? { ...tag, Value: "" } : tag,
  ).sort(byText);
  return toFilter({ ...conditions, Tags }, filter);
}

function rewrite(
  object: JsonObject,
  changes: Record<string, (value: Json) => Slot>,
): JsonObject {
  return objectFrom(
    Object.entries(object).map(([key, value]) => {
      const change = Object.hasOwn(changes, key) ? changes[key] : undefined;
      return [key, change && value !== undefined ? change(value) : value];
    }),
  );
}

/** S3's dates are all at midnight UTC, so only that time may omit its zone. */
const BARE_MIDNIGHT = /T00:00(:00(\.0+)?)?$/;

const isoDate = z.union([z.iso.date(), z.iso.datetime({ offset: true })]);

function withPlainDate(action: Json): Json {
  // Most actions have no date, and a failed parse is costly.
  if (!isObject(action) || typeof action.Date !== "string") return action;
  const text = action.Date.replace(" ", "T").replace(BARE_MIDNIGHT, "");
  const date = isoDate.safeParse(text).data;
  if (date === undefined) return action;
  const plain = new Date(date).toISOString().replace(".000Z", "Z");
  return withMember(action, "Date", plain);
}

function withoutIdleMarker(action: Json): Json {
  if (!isObject(action)) return action;
  const { ExpiredObjectDeleteMarker, ...rest } = action;
  const timed = rest.Days !== undefined || rest.Date !== undefined;
  return timed && ExpiredObjectDeleteMarker === false ? rest : action;
}

function inDueOrder(steps: Json): Slot {
  if (!Array.isArray(steps)) return steps;
  if (steps.length === 0) return undefined;
  const days = (step: Json) => {
    const value = member(step, "Days") ?? member(step, "NoncurrentDays");
    return typeof value === "number" ? value : -1;
  };
  // `Date` sorts first among a step's members, so its text orders dated steps.
  return steps.toSorted((a, b) => days(a) - days(b) || byText(a, b));
}

function byText(a: Json, b: Json): number {
  const [left, right] = [stableText(a), stableText(b)];
  return left < right ? -1 : Number(left > right);
}
