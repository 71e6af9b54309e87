/** What S3 refuses, or ignores, in a rule whose fields are each valid. */
import { isObject, member, type Json } from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { rowsAt, textAt } from "../members";
import { conditionsOf, pathOf } from "./conditions";
import { whenDue } from "./describe";
import { isLegacy, modernizeRule, withoutLegacy } from "./normalize";

const MARKER = ["Expiration", "ExpiredObjectDeleteMarker"];
const ABORT = "AbortIncompleteMultipartUpload";
const OLD_EXPIRY = "NoncurrentVersionExpiration";
const OLD_STEPS = "NoncurrentVersionTransitions";

export const combinationRules = [
  oneScope,
  usablePrefix,
  someAction,
  markerAlone,
  cleanUpByPrefixOnly,
  keptVersionsNeedFilter,
];

function* oneScope(rule: Json): Iterable<Finding> {
  if (member(rule, "Prefix") === undefined || isLegacy(rule)) return;
  yield {
    path: ["Prefix"],
    message: "A rule takes `Filter` or the older `Prefix`, not both.",
    fix: { label: "Remove `Prefix` and keep the filter", value: undefined },
  };
}

function* usablePrefix(rule: Json): Iterable<Finding> {
  const filter = member(modernizeRule(rule), "Filter");
  const prefix = textAt(conditionsOf(filter), "Prefix") ?? "";
  const cause = prefix.includes("*")
    ? "`*` is not a wildcard here"
    : prefix.startsWith("/") && "keys do not usually start with `/`";
  if (!cause) return;

  const shownAt = ["Filter", ...pathOf(filter, "Prefix")];
  const meant = prefix.replace(/^\/+/, "").replace(/(?<!\*)\*+$/, "");
  const label = meant
    ? `Use ${literal(meant)}`
    : "Apply to all objects, whatever their key";
  yield {
    path: isLegacy(rule) ? ["Prefix"] : shownAt,
    shownAt,
    severity: "warning",
    message: `${literal(prefix)} probably matches nothing: ${cause}.`,
    fix: meant.includes("*")
      ? undefined
      : { label, value: meant || (isLegacy(rule) ? "" : undefined) },
  };
}

function* someAction(rule: Json): Iterable<Finding> {
  const has = (key: string) => member(rule, key) !== undefined;
  const moves =
    rowsAt(rule, "Transitions").length + rowsAt(rule, OLD_STEPS).length;
  if (moves > 0 || ["Expiration", OLD_EXPIRY, ABORT].some(has)) return;
  yield {
    message:
      "This rule does nothing. Choose something to delete, move or abort.",
  };
}

function* markerAlone(rule: Json): Iterable<Finding> {
  if (getAt(rule, MARKER) !== true || !whenDue(member(rule, "Expiration"))) {
    return;
  }
  yield {
    path: MARKER,
    message:
      "Removing delete markers cannot share a rule with days or a date. Give it a rule of its own.",
    fix: { label: "Keep only the expiry", value: undefined },
  };
}

function* cleanUpByPrefixOnly(rule: Json): Iterable<Finding> {
  const { Tags, ObjectSizeGreaterThan, ObjectSizeLessThan } = conditionsOf(
    member(rule, "Filter"),
  );
  const bySize = (ObjectSizeGreaterThan ?? ObjectSizeLessThan) !== undefined;
  const by = Tags.length > 0 ? "tag" : bySize && "size";
  if (!by) return;

  const refusal = (things: string) =>
    `${things} cannot be chosen by ${by}. Move this to a rule that has only a prefix, or covers all objects.`;
  if (member(rule, ABORT) !== undefined) {
    yield { path: [ABORT], message: refusal("Unfinished uploads") };
  }
  if (getAt(rule, MARKER) === true) {
    yield { path: MARKER, message: refusal("Delete markers") };
  }
}

function* keptVersionsNeedFilter(rule: Json): Iterable<Finding> {
  if (!isLegacy(rule)) return;
  const actions: Path[] = [
    [OLD_EXPIRY],
    ...rowsAt(rule, OLD_STEPS).map((_, index) => [OLD_STEPS, index]),
  ];
  for (const action of actions) {
    const path = [...action, "NewerNoncurrentVersions"];
    if (getAt(rule, path) === undefined) continue;
    yield {
      path,
      message:
        "Keeping the newest versions needs `Filter`, not the older `Prefix`.",
      fix: { label: "Use `Filter`", path: [], value: modernizeRule(rule) },
    };
  }
}

/** A check of the whole spec. */
export function* oneSpelling(spec: Json): Iterable<Finding> {
  const rules = rowsAt(spec, "lifecycle");
  const usesFilter = (rule: Json) => isObject(member(rule, "Filter"));
  if (!rules.some(isLegacy) || !rules.some(usesFilter)) return;
  yield {
    path: ["lifecycle"],
    message:
      "Some rules use `Filter` and others the older `Prefix`. Some providers refuse the mix.",
    fix: {
      label: "Use `Filter` in every rule",
      value: withoutLegacy(rules),
    },
  };
}
