import { member, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { count, listed } from "@/lib/schema/messages";
import { numberAt, rowsAt, textAt } from "../members";
import { capitalized } from "../wording";
import { conditionsOf, countConditions } from "./conditions";
import { modernizeRule } from "./normalize";

/** "Delete `logs/` after 30 days". It takes unfinished rules too. */
export function describeRule(given: Json): string {
  const rule = modernizeRule(given);
  const filter = member(rule, "Filter");
  const scope = describeScope(filter);
  // Only the first action names the objects.
  const phrases = actionsOf(rule).map((action, index) =>
    action(index === 0 ? scope : undefined),
  );
  const idle =
    filter === undefined
      ? "new rule, with no scope or action yet"
      : `no action yet for ${scope}`;
  const sentence = phrases.join("; ") || idle;
  return member(rule, "Status") === "Disabled"
    ? `Disabled: ${sentence}`
    : capitalized(sentence);
}

type Phrase = (scope?: string) => string;

function actionsOf(rule: Json): Phrase[] {
  const steps = (key: string) =>
    listed(rowsAt(rule, key).map(describeTransition));
  const expiry = member(rule, "Expiration");
  const oldExpiry = member(rule, "NoncurrentVersionExpiration");
  const abort = member(rule, "AbortIncompleteMultipartUpload");

  const actions: Phrase[] = [];
  function add(verb: string, link: string, detail: string) {
    actions.push((scope) =>
      [verb, scope && link, scope, detail].filter(Boolean).join(" "),
    );
  }

  const moves = steps("Transitions");
  if (moves) add("move", "", moves);
  const marker = member(expiry, "ExpiredObjectDeleteMarker");
  if (expiry !== undefined && (marker === undefined || whenDue(expiry))) {
    add("delete", "", whenDue(expiry));
  }
  if (marker === true) add("remove leftover delete markers", "of", "");
  const oldMoves = steps("NoncurrentVersionTransitions");
  if (oldMoves) add("move old versions", "of", oldMoves);
  if (oldExpiry !== undefined) {
    add("delete old versions", "of", describeTiming(oldExpiry));
  }
  if (abort !== undefined) {
    add("abort unfinished uploads", "of", whenDue(abort));
  }
  return actions;
}

/** The objects that a filter selects, as a noun phrase. */
export function describeScope(filter: Slot): string {
  if (filter === undefined) return "objects (no scope yet)";
  const conditions = conditionsOf(filter);
  if (countConditions(conditions) === 0) return "all objects";

  const prefix = textAt(conditions, "Prefix");
  const tags = conditions.Tags.map(describeTag);
  const above = numberAt(conditions, "ObjectSizeGreaterThan");
  const below = numberAt(conditions, "ObjectSizeLessThan");
  const limits = [
    ...(tags.length > 0 ? [`tagged ${listed(tags)}`] : []),
    ...(above === undefined ? [] : [`over ${describeSize(above)}`]),
    ...(below === undefined ? [] : [`under ${describeSize(below)}`]),
  ];
  if (limits.length === 0) return prefix ? literal(prefix) : "some objects";
  return `${prefix ? `${literal(prefix)} ` : ""}objects ${listed(limits)}`;
}

function describeTag(tag: Json): string {
  const key = textAt(tag, "Key");
  return key ? literal(`${key}=${textAt(tag, "Value") ?? ""}`) : "(no key yet)";
}

/** Never rounded, so that two different sizes read differently. */
function describeSize(bytes: number): string {
  const power = [4, 3, 2, 1].find((n) => bytes > 0 && bytes % 1024 ** n === 0);
  return power
    ? `${bytes / 1024 ** power} ${"KMGT".charAt(power - 1)}iB`
    : count(bytes, "byte");
}

/** "after 30 days" or "from 2030-01-31"; nothing while it is not filled in. */
export function whenDue(action: Slot): string {
  const days =
    numberAt(action, "Days") ??
    numberAt(action, "NoncurrentDays") ??
    numberAt(action, "DaysAfterInitiation");
  if (days !== undefined) return `after ${count(days, "day")}`;
  const date = textAt(action, "Date");
  return date ? `from ${date.replace(/T00:00:00(\.0+)?Z$/, "")}` : "";
}

export function describeExpiry(expiry: Json): string {
  const markers = member(expiry, "ExpiredObjectDeleteMarker") === true;
  return (
    whenDue(expiry) || (markers ? "only leftover delete markers" : "never")
  );
}

/** When an action is due, and which old versions it spares. */
export function describeTiming(action: Json): string {
  const kept = numberAt(action, "NewerNoncurrentVersions");
  const spared = kept ? `except the newest ${kept}` : "";
  return [whenDue(action), spared].filter(Boolean).join(", ");
}

export function describeTransition(step: Json): string {
  const name = textAt(step, "StorageClass");
  const target = name ? literal(name) : "other storage";
  return `to ${target} ${describeTiming(step)}`.trim();
}
