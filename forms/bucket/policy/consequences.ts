import {
  equal,
  isObject,
  keysOf,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import type { Consequence } from "@/lib/schema/form";
import { inSentence } from "@/lib/schema/messages";
import { textsAt } from "../members";
import { describeStatement } from "./describe";
import { asList, meaningOf, placedStatements } from "./normalize";

export function* policyConsequences(
  before: JsonObject,
  after: JsonObject,
): Iterable<Consequence> {
  if (before.policy === after.policy) return;
  // Half-typed JSON says nothing yet about what will be removed.
  if (after.policy !== undefined && !isObject(after.policy)) return;
  const [old, next] = [meanings(before.policy), meanings(after.policy)];

  for (const { path, meaning, effect } of next) {
    if (old.some((earlier) => covers(earlier.meaning, meaning))) continue;
    const sentence = inSentence(describeStatement(meaning));
    if (effect === "Allow") {
      yield { effect: "widens", path, message: `The policy will ${sentence}.` };
    } else if (effect === "Deny" && mayLockOut(meaning)) {
      yield {
        effect: "notice",
        path,
        message:
          "This statement denies everyone the right to change the policy. On Ceph that includes the owner, who then cannot remove it.",
      };
    }
  }

  for (const { meaning, effect } of old) {
    if (effect !== "Deny") continue;
    if (next.some((later) => covers(later.meaning, meaning))) continue;
    yield {
      effect: "widens",
      path: ["policy"],
      message: `This restriction is lifted or changed: ${inSentence(describeStatement(meaning))}.`,
    };
  }
}

function meanings(policy: Slot) {
  return placedStatements(policy).map(([path, statement]) => ({
    path: ["policy", ...path],
    meaning: meaningOf(statement),
    effect: member(statement, "Effect"),
  }));
}

/** Whether `narrow` is `wide`, at most with fewer names in its lists. */
function covers(wide: Json, narrow: Json): boolean {
  return keysOf(wide, narrow).every((key) => {
    const [all, some] = [member(wide, key), member(narrow, key)];
    if (key === "Action" || key === "Resource") return includesAll(all, some);
    if (key !== "Principal" || !isObject(some)) return equal(all, some);
    return keysOf(some).every((type) =>
      includesAll(member(all, type), some[type]),
    );
  });
}

function includesAll(all: Slot, some: Slot): boolean {
  if (all === undefined || some === undefined) return all === some;
  return asList(some).every((item) => asList(all).some((v) => equal(v, item)));
}

function mayLockOut(denial: Json): boolean {
  return (
    member(denial, "Condition") === undefined &&
    asList(getAt(denial, ["Principal", "AWS"])).includes("*") &&
    textsAt(denial, "Resource").some((name) => !name.includes("/")) &&
    textsAt(denial, "Action").some((action) =>
      /^(\*|s3:(\*|(Put|Delete)BucketPolicy))$/i.test(action),
    )
  );
}
