import {
  isObject,
  member,
  objectFrom,
  stableText,
  withMember,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";

/** A policy's statements, whether it has a list of them or just one. */
export function statementsOf(policy: Slot): Json[] {
  return asList(member(policy, "Statement"));
}

/** Each statement, with its path in the policy as it was given. */
export function placedStatements(policy: Slot): [Path, Json][] {
  const isList = Array.isArray(member(policy, "Statement"));
  return statementsOf(policy).map((statement, index) => [
    isList ? ["Statement", index] : ["Statement"],
    statement,
  ]);
}

export function asList(value: Slot): Json[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/**
 * Undoes what servers do to the outside of a policy. Statements keep their
 * spelling, because a merge passes this result on.
 */
export function normalizePolicy(policy: Json): Json {
  if (!isObject(policy)) return policy;
  const { ID, Id = ID, Statement, ...rest } = policy;
  return objectFrom(
    Object.entries({
      ...rest,
      Id: Id === "null" || Id === "" ? undefined : Id,
      Statement:
        isObject(Statement) || Array.isArray(Statement)
          ? asList(Statement).map(withoutBlankSid)
          : Statement,
    }),
  );
}

/** Terraform gives every unnamed statement `Sid: ""`, which identifies none. */
function withoutBlankSid(statement: Json): Json {
  return isObject(statement) && statement.Sid === ""
    ? withMember(statement, "Sid", undefined)
    : statement;
}

/** One spelling for all statements that mean the same. Only for comparing. */
export function normalizeStatement(statement: Json): Json {
  return mapMembers(withoutBlankSid(statement), (value, key) => {
    if (/^(Not)?(Action|Resource)$/.test(key)) return asSet(value);
    if (/^(Not)?Principal$/.test(key)) return normalizePrincipal(value);
    if (key !== "Condition") return value;
    if (stableText(value) === "{}") return undefined;
    return mapMembers(value, (tests) => mapMembers(tests, asTextSet));
  });
}

/** What a statement does, without its name. */
export function meaningOf(statement: Json): Json {
  const normal = normalizeStatement(statement);
  return isObject(normal) ? withMember(normal, "Sid", undefined) : normal;
}

function normalizePrincipal(principal: Json): Json {
  if (principal === "*") return { AWS: ["*"] };
  return mapMembers(principal, (names, type) =>
    asSet(type === "AWS" ? asList(names).map(accountAsArn) : names),
  );
}

/** AWS stores a bare account number as the ARN of that account's root. */
function accountAsArn(name: Json): Json {
  const isAccount = typeof name === "string" && /^\d{12}$/.test(name);
  return isAccount ? `arn:aws:iam::${name}:root` : name;
}

function asSet(value: Json): Json[] {
  const items = new Map(asList(value).map((item) => [stableText(item), item]));
  return [...items].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, v]) => v);
}

/** In a condition, `true` and `"true"` are one value. */
function asTextSet(value: Json): Json[] {
  return asSet(
    asList(value).map((item) => (typeof item === "object" ? item : `${item}`)),
  );
}

function mapMembers(value: Json, change: (value: Json, key: string) => Slot) {
  if (!isObject(value)) return value;
  return objectFrom(
    Object.entries(value).map(([key, child]) => [
      key,
      child === undefined ? undefined : change(child, key),
    ]),
  );
}
