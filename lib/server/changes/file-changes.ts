/** What planning adds for a resource that is a file. */
import { unifiedDiff } from "@/lib/formats/line-changes";
import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  type Slot,
} from "@/lib/patch/json";
import type { Versions } from "@/lib/patch/merge";
import { sha256 } from "../db/values";
import type { Target } from "../resources/target";
import type { Plan } from "./schemas";
import type { Work } from "./submission";

const MAX_LINES = 2000;
const MAX_CHARACTERS = 200_000;

/** The plan with its file's diff. What was reviewed includes the changed lines. */
export function withTextDiff(
  { driver, id }: Target,
  [step]: Work["steps"],
  plan: Plan,
): Plan {
  const { from, to } = step?.text ?? {};
  if (!driver.documents || !to) return plan;

  const lines = unifiedDiff(from?.text ?? "", to.text);
  const whole = lines.join("\n");
  const diff = lines.slice(0, MAX_LINES).join("\n").slice(0, MAX_CHARACTERS);
  const changed = lines.filter((line) => /^[+-]/.test(line));
  return {
    ...plan,
    file: {
      name: driver.documents.pathOf(id, to.format),
      diff,
      truncated: diff !== whole,
    },
    fingerprint: sha256([plan.fingerprint, ...changed].join("\n")).slice(0, 32),
  };
}

/**
 * `mine`, but wherever it leaves `base` alone, as `theirs` spells the same. So
 * a set that someone sorted, or an empty list that they added, is not touched.
 */
export function inLiveSpelling({ base, mine, theirs }: Versions): Slot {
  if (equal(base, mine)) return theirs;
  if (!isObject(base) || !isObject(mine) || !isObject(theirs)) return mine;
  return objectFrom(
    keysOf(mine, theirs).map((key) => [
      key,
      inLiveSpelling({
        base: member(base, key),
        mine: member(mine, key),
        theirs: member(theirs, key),
      }),
    ]),
  );
}
