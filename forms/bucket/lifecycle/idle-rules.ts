/** Rules that are switched on, but do not do what they say. */
import {
  isObject,
  stableText,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { setAt } from "@/lib/patch/path";
import type { Finding, Fix } from "@/lib/schema/field";
import { count } from "@/lib/schema/messages";
import { rowsAt } from "../members";
import { capitalized } from "../wording";
import { byIdentity } from "./by-identity";
import { describeScope, describeTiming } from "./describe";
import { normalizeRule } from "./normalize";
import { shadowOver } from "./overlaps";
import {
  deletes,
  effectsOf,
  isInForce,
  isVersioned,
  ruleName,
  rulesOf,
  type Effect,
  type Rule,
} from "./reading";

export function* idleRules(spec: JsonObject): Iterable<Finding> {
  const rules = rulesOf(spec).filter(isInForce);
  if (!isVersioned(spec)) yield* withoutVersions(rules);
  yield* duplicates(spec, rules);
  for (const rule of rules) yield* shadowed(spec, rule);
}

function* withoutVersions(rules: Rule[]): Iterable<Finding> {
  const [first, ...others] = rules.filter(
    ({ actions, removesMarkers }) =>
      removesMarkers || actions.some((action) => action.ofOldVersions),
  );
  if (!first) return;
  const action = first.actions.find((action) => action.ofOldVersions);
  const likewise =
    others.length > 0
      ? ` The same goes for ${count(others.length, "other rule")}.`
      : "";
  yield {
    path: ["lifecycle", first.index, action?.path[0] ?? "Expiration"],
    message: `This has no effect: the bucket has never been versioned, so it has no ${action ? "old versions" : "delete markers"}.${likewise}`,
    fix: {
      label: "Turn on versioning",
      path: ["versioning"],
      value: "Enabled",
    },
  };
}

const contentOf = byIdentity((given: Json) => {
  const rule = normalizeRule(given);
  return stableText(isObject(rule) ? { ...rule, ID: undefined } : rule);
});

function* duplicates(spec: JsonObject, rules: Rule[]): Iterable<Finding> {
  const rows = rowsAt(spec, "lifecycle");
  const originals = new Map<string, Rule>();
  for (const rule of rules) {
    const content = contentOf(rows[rule.index] ?? null);
    const original = originals.get(content);
    if (!original) {
      originals.set(content, rule);
      continue;
    }
    yield {
      path: ["lifecycle", rule.index],
      message: `This does the same as ${ruleName(original)}.`,
      fix: removal("Remove this rule", rows.toSpliced(rule.index, 1)),
    };
  }
}

/** It gives the whole list, since by a second click the index is another's. */
function removal(label: string, remaining: Json | undefined): Fix {
  return { label, path: ["lifecycle"], value: remaining };
}

/** At most one for objects and one for old versions; a deletion comes first. */
function* shadowed(spec: JsonObject, rule: Rule): Iterable<Finding> {
  const reported = new Set<boolean>();
  for (const effect of effectsOf([rule])) {
    const { ofOldVersions, path } = effect.action;
    if (reported.has(ofOldVersions)) continue;
    if (ofOldVersions && !isVersioned(spec)) continue;
    const shadow = shadowOver(spec, effect);
    if (!shadow) continue;
    reported.add(ofOldVersions);

    const scope = `${ofOldVersions ? "old versions of " : ""}${describeScope(shadow.rule.filter)}`;
    const cause = `${capitalized(ruleName(shadow.rule))} deletes ${scope} ${describeTiming(shadow.action.value)}`;
    yield {
      path: ["lifecycle", rule.index, ...path],
      ...(deletes(effect)
        ? {
            message: `${cause}, so these are not kept as long as this says. The earliest deletion wins, however specific a rule is. Narrow that rule, or postpone it.`,
            fix: postponement(shadow, effect),
          }
        : {
            message: `${cause}, so this move never happens.`,
            fix: moveRemoval(spec, effect),
          }),
    };
  }
}

/** Of the two ways to settle it, this is the one that loses no data. */
function postponement(shadow: Effect, { action }: Effect): Fix {
  return {
    label: `Make ${ruleName(shadow.rule)} delete ${describeTiming(action.value)}`,
    path: ["lifecycle", shadow.rule.index, ...shadow.action.path],
    value: action.value,
  };
}

function moveRemoval(spec: JsonObject, { rule, action }: Effect): Fix {
  const rows = rowsAt(spec, "lifecycle");
  const doesMore =
    rule.actions.length > 1 ||
    rule.removesMarkers ||
    rule.abortDays !== undefined;
  return doesMore
    ? removal(
        "Remove this move",
        setAt(rows, [rule.index, ...action.path], undefined),
      )
    : removal("Remove this rule", rows.toSpliced(rule.index, 1));
}
