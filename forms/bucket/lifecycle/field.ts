import { group, list } from "@/lib/schema/containers";
import { optional, text, wordToggle } from "@/lib/schema/inputs";
import { textAt } from "../members";
import { ruleId, unusedId } from "../rule-id";
import {
  abortUploads,
  expiration,
  oldVersionExpiration,
  oldVersionTransitions,
  transitions,
} from "./actions";
import { combinationRules } from "./combinations";
import { describeRule } from "./describe";
import { filter } from "./filter";
import { modernizeRule, normalizeRule } from "./normalize";
import { presets } from "./presets";
import { scheduleRules } from "./schedule";

const rule = group(
  {
    ID: ruleId,
    Status: wordToggle({
      label: "Enabled",
      values: { on: "Enabled", off: "Disabled" },
      initial: "Enabled",
    }),
    // The form needs a filter, but a spec may give the older prefix instead.
    Filter: { ...filter, schema: filter.schema.optional() },
    // Opening a rule moves this into `Filter`. It shows only if that fails.
    Prefix: optional(
      text({
        label: "Older prefix",
        help: "The deprecated way to give a scope, in place of `Filter`.",
        mono: true,
        when: () => false,
      }),
    ),
    Expiration: optional(expiration),
    Transitions: optional(transitions),
    NoncurrentVersionExpiration: optional(oldVersionExpiration),
    NoncurrentVersionTransitions: optional(oldVersionTransitions),
    AbortIncompleteMultipartUpload: optional(abortUploads),
  },
  {
    label: "Lifecycle rule",
    describe: describeRule,
    normalize: modernizeRule,
    rules: [...combinationRules, ...scheduleRules],
  },
);

export const lifecycle = list(
  // Comparing may reorder a rule's parts; opening it must not, for pointers' sake.
  { ...rule, shape: { ...rule.shape, normalize: normalizeRule } },
  {
    label: "Lifecycle rules",
    help: "Every enabled rule that matches an object applies, and the earliest deletion wins.",
    keys: ["ID"],
    max: 1000,
    presets,
    emptyText: "No rules, so objects stay until someone deletes them.",
    completeRow: (row, others) => ({
      ...row,
      ID: unusedId(textAt(row, "ID") || "rule-1", others),
      Status: row.Status ?? "Enabled",
    }),
  },
);
