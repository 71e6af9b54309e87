import { meaningOf } from "@/forms/bucket/policy/normalize";
import { literals } from "@/forms/bucket/wording";
import { textsAt } from "@/forms/bucket/members";
import { member, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { count, listed } from "@/lib/schema/messages";
import { recognize, type Grant } from "./grid";

/** How many statements, and names in each, a summary spells out. */
const SHOWN = 4;

/** Reads after a policy's name: "allows reading `assets`". It takes any value. */
export function describeDocument(document: Slot): string {
  const { found, others } = recognize(document);
  const grants = found.map(({ grant }) => describeGrant(grant));
  const parts = [
    ...(grants.length > 0 ? [`allows ${listed(grants)}`] : []),
    ...others.slice(0, SHOWN).map((other) => describeStatement(other, SHOWN)),
  ];
  if (others.length > SHOWN) {
    parts.push(`has ${count(others.length - SHOWN, "more statement")}`);
  }
  return parts.join("; ") || "allows nothing yet";
}

function describeGrant({ bucket, access, prefix }: Grant): string {
  const verbs = access === "write" ? "reading and writing" : "reading";
  if (!bucket) return `${verbs} a bucket not chosen yet`;
  return `${verbs} ${literal(prefix ? `${bucket}/${prefix}` : bucket)}`;
}

/** Without `most` it leaves nothing out, so that every edit shows in a review. */
export function describeStatement(statement: Json, most = Infinity): string {
  const meaning = meaningOf(statement);

  function names(key: string, everything: string): string {
    const excepted = textsAt(meaning, `Not${key}`);
    if (excepted.length > 0) {
      return `${everything} except ${literals(excepted, most)}`;
    }
    const named = textsAt(meaning, key);
    if (named.length === 0) return `no ${key.toLowerCase()}`;
    return named.includes("*") ? everything : literals(named, most);
  }

  const verb = member(meaning, "Effect") === "Deny" ? "forbids" : "allows";
  const sentence = `${verb} ${names("Action", "every action")} on ${names("Resource", "everything")}`;
  const condition = member(meaning, "Condition");
  if (condition === undefined) return sentence;
  return most === Infinity
    ? `${sentence}, if ${literal(JSON.stringify(condition))}`
    : `${sentence}, under a condition`;
}
