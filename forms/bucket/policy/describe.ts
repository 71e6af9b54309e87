import { equal, keysOf, member, type Json, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import { textAt } from "../members";
import { compileGrant, compilePublicRead, grantBehind, ROLES } from "./grant";
import { asList, meaningOf } from "./normalize";

/** "Allow `arn…` to read `docs/`". It takes any value. */
export function describeStatement(statement: Json): string {
  const meaning = meaningOf(statement);
  const effect = textAt(meaning, "Effect");

  const who = either(meaning, "Principal", "everyone", principals);
  const what = asInGrid(meaning) ?? inFull(meaning);
  return effect === "Deny"
    ? `Forbid ${who} to ${what}`
    : `Allow ${who} to ${what}`;
}

/** The short wording, for statements that the grid could have written. */
function asInGrid(meaning: Json): string | undefined {
  const resource = getAt(meaning, ["Resource", 0]);
  if (typeof resource !== "string") return undefined;
  const bucket = /^arn:aws:s3:::([^/*?]*)/.exec(resource)?.[1] ?? "";
  const objects = (prefix?: string) =>
    prefix ? literal(prefix) : "all objects";
  const means = (other: Json) => equal(meaningOf(other), meaning);

  if (means(compilePublicRead(bucket))) return "read all objects";
  const grant = grantBehind(meaning, bucket);
  if (grant) {
    const verbs = grant.role === "writer" ? "read, write and delete" : "read";
    return `${verbs} ${objects(grant.prefix)}`;
  }

  const principal = getAt(meaning, ["Principal", "AWS", 0]);
  const pattern = getAt(meaning, ["Condition", "StringLike", "s3:prefix", 0]);
  if (typeof principal !== "string") return undefined;
  const prefix = typeof pattern === "string" ? pattern.slice(0, -1) : "";
  const role = ROLES.find((role) =>
    means(compileGrant({ principal, role, prefix }, bucket)[0]),
  );
  if (!role) return undefined;
  const uploads = role === "writer" ? " and unfinished uploads" : "";
  return `list ${objects(prefix)}${uploads}`;
}

/** Leaves nothing out, so that every edit shows in a review. */
function inFull(meaning: Json): string {
  const actions = either(meaning, "Action", "every action", names);
  const resources = either(meaning, "Resource", "everything", names);
  const condition = member(meaning, "Condition");
  const when =
    condition === undefined ? "" : `, if ${literal(JSON.stringify(condition))}`;
  return `use ${actions} on ${resources}${when}`;
}

/** Words for `key`, or for its inverse, such as `NotAction`. */
function either(
  statement: Json,
  key: string,
  everything: string,
  words: (value: Slot) => string,
): string {
  const inverse = member(statement, `Not${key}`);
  if (inverse !== undefined) return `${everything} except ${words(inverse)}`;
  return words(member(statement, key)) || `no ${key.toLowerCase()}`;
}

function principals(principal: Slot): string {
  const all = keysOf(principal).flatMap((type) =>
    asList(member(principal, type)),
  );
  return all.includes("*") ? "everyone" : names(all);
}

function names(values: Slot): string {
  const text = (item: Json) =>
    typeof item === "string" ? item : JSON.stringify(item);
  return listed(asList(values).map((item) => literal(text(item))));
}
