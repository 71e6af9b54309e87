/** Data that piles up because no rule removes it. */
import type { JsonObject } from "@/lib/patch/json";
import type { Context, Finding, Fix } from "@/lib/schema/field";
import { rowsAt } from "../members";
import { unusedId } from "../rule-id";
import { withoutLegacy } from "./normalize";
import { ReachIndex } from "./reach-index";
import {
  deletes,
  effectsOf,
  isInForce,
  isVersioned,
  rulesOf,
  type Effect,
} from "./reading";

const HISTORY = { NoncurrentDays: 30 };

/** Buckets that fill without end, by a word in their name. */
const PURPOSES = [
  { word: /^(te?mp|temporary|scratch)$/, holds: "temporary files", days: 7 },
  { word: /^(logs?|logging)$/, holds: "logs", days: 90 },
  { word: /^backups?$/, holds: "backups", days: 365 },
];

export function* missingRules(
  spec: JsonObject,
  { name = "" }: Context,
): Iterable<Finding> {
  const rules = rulesOf(spec).filter(isInForce);
  const deletions = effectsOf(rules).filter(deletes);
  const expiries = deletions.filter(({ action }) => !action.ofOldVersions);
  const purges = deletions.filter(({ action }) => action.ofOldVersions);

  if (expiries.length === 0) yield* retention(spec, name);
  // A bucket with no rules at all is left alone: most never see such uploads.
  if (rules.length > 0 && rules.every((rule) => rule.abortDays === undefined)) {
    yield {
      path: ["lifecycle"],
      message:
        "No rule aborts unfinished uploads. Their parts are billed, and do not show among the objects.",
      fix: addition(spec, "Abort them after 7 days", {
        ID: "abort-unfinished-uploads",
        AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
      }),
    };
  }

  if (!isVersioned(spec)) return;
  if (purges.length > 0) {
    yield* freeingNothing(expiries, purges);
  } else {
    yield {
      path: ["versioning"],
      message:
        "No rule deletes old versions, so every one is kept and billed in full. Between 7 and 30 days of history is usual.",
      fix: addition(spec, "Delete old versions after 30 days", {
        ID: "delete-old-versions",
        NoncurrentVersionExpiration: HISTORY,
      }),
    };
  }
}

function* retention(spec: JsonObject, name: string): Iterable<Finding> {
  const words = name.toLowerCase().split(/[^a-z]+/);
  // With two such words, the longer time is the safer offer.
  const purpose = PURPOSES.findLast(({ word }) =>
    words.some((text) => word.test(text)),
  );
  if (!purpose) return;
  const { holds, days } = purpose;
  yield {
    path: ["lifecycle"],
    message: `By its name this bucket holds ${holds}, but no rule deletes objects, so it only grows.`,
    fix: addition(spec, `Delete all objects after ${days} days`, {
      ID: "retention",
      Expiration: { Days: days },
    }),
  };
}

function* freeingNothing(
  expiries: Effect[],
  purges: Effect[],
): Iterable<Finding> {
  const purged = new ReachIndex(purges);
  for (const { rule, reach } of expiries) {
    if (purged.around(reach).length > 0) continue;
    yield {
      path: ["lifecycle", rule.index, "Expiration"],
      message:
        "Storage only grows here: with versioning, each deleted object leaves an old version, and no rule deletes all of those.",
      fix: {
        label: "Also delete old versions after 30 days",
        path: ["lifecycle", rule.index, "NoncurrentVersionExpiration"],
        value: HISTORY,
      },
    };
  }
}

/** Adds a rule for the whole bucket. */
function addition(
  spec: JsonObject,
  label: string,
  { ID, ...action }: JsonObject & { ID: string },
): Fix {
  const rows = rowsAt(spec, "lifecycle");
  const rule = { ID: unusedId(ID, rows), Status: "Enabled", Filter: {} };
  return {
    label,
    path: ["lifecycle"],
    value: [...withoutLegacy(rows), { ...rule, ...action }],
  };
}
