import { folded, type Stray } from "@/lib/formats/conform";
import { excerpt, type Warn } from "@/lib/formats/file-error";
import { fromJson, membersOf, toJson, type Tree } from "@/lib/formats/tree";
import {
  equal,
  isObject,
  keysOf,
  objectFrom,
  type JsonObject,
} from "@/lib/patch/json";
import {
  conditionsOf,
  countConditions,
  isRewritable,
  toFilter,
} from "../lifecycle/conditions";
import { modernizeRule } from "../lifecycle/normalize";

/**
 * A rule with its scope under `Filter`. Whatever is unknown in it may have been
 * a limit, so without that it must not go on deleting.
 */
export function importRule(
  known: Tree,
  original: Tree | undefined,
  strays: Stray[],
  warn: Warn,
): Tree | undefined {
  const json = toJson(known);
  if (!isObject(json)) return known;
  const name = typeof json.ID === "string" ? ` ${excerpt(json.ID)}` : "";

  const inScope = strays.some(({ path }) => path[2] === "Filter");
  for (const { key, offset } of strays) {
    const outcome = inScope
      ? `The whole rule${name} was left out: without it, the rule would apply to more objects.`
      : `It was left out, and the rule${name} is imported as disabled in case that was a limit. Check the rule, then enable it.`;
    warn(
      `${excerpt(key)} has no place in a lifecycle rule. ${outcome}`,
      offset,
    );
  }
  if (inScope) return undefined;

  const rule = withOneScope(json);
  if (strays.length > 0) rule.Status = "Disabled";
  // SDKs write null for conditions that are not used, but in YAML it is also
  // what a slip such as `Prefix: #logs` gives.
  const isUnlimited = countConditions(conditionsOf(rule.Filter)) === 0;
  const blank = blanksIn(original, ["filter", "prefix"]).find(
    ({ spelling }) => isUnlimited || spelling === "",
  );
  if (blank) {
    const message = `A condition of the rule${name} has no value. Choose the rule's scope in the form.`;
    warn(message, blank.offset);
    delete rule.Filter;
  }

  // Members that did not change keep their places, for later warnings.
  const members = Object.entries(rule).map(([key, value = null]) => {
    const old = membersOf(known).get(key);
    const kept = old && equal(toJson(old), value);
    return [key, kept ? old : fromJson(value, old?.offset)] as const;
  });
  return { value: new Map(members), offset: known.offset };
}

function withOneScope(given: JsonObject): JsonObject {
  const modern = modernizeRule(given);
  const rule = isObject(modern) ? modern : given;
  const { Prefix, Filter } = rule;
  if (!isRewritable(Filter)) return rule;
  if (Prefix === undefined && keysOf(Filter).length < 2) return rule;

  // Two different prefixes are for the user to settle.
  const conditions = conditionsOf(Filter);
  if (Prefix && conditions.Prefix && Prefix !== conditions.Prefix) return rule;
  const all = { ...conditions, Prefix: Prefix || conditions.Prefix };
  return objectFrom(
    Object.entries({ ...rule, Prefix: undefined, Filter: toFilter(all, {}) }),
  );
}

/** The conditions that have no value. That of a tag may well be blank. */
function blanksIn(tree: Tree | undefined, keys?: string[]): Tree[] {
  return [...membersOf(tree)]
    .filter(([key]) => keys?.includes(folded(key)) ?? folded(key) !== "value")
    .flatMap(([, child]) => (child.value === null ? child : blanksIn(child)));
}
