/** Reads a policy as a grid of grants, and writes the grid back into it. */
import {
  equal,
  isObject,
  member,
  stableText,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { Context } from "@/lib/schema/field";
import { rowsAt, textAt } from "../members";
import {
  compileGrant,
  compilePublicRead,
  grantBehind,
  refusePrefix,
  refusePrincipal,
  ROLES,
  type Grant,
} from "./grant";
import { meaningOf, statementsOf } from "./normalize";

export const VERSION = "2012-10-17";

/** A grant, and the indexes of the two statements that make it. */
interface Found {
  grant: Grant;
  listing: number;
  objects: number;
}

/** Finds what the grid can show. Sids and spelling play no part. */
export function recognize(policy: Slot, { name }: Context) {
  const statements = name === undefined ? [] : statementsOf(policy);
  const bucket = name ?? "";
  const textOf = (statement: Json) => stableText(meaningOf(statement));
  const unclaimed = statements.map(textOf);

  const grants: Found[] = [];
  for (const [objects, statement] of statements.entries()) {
    const grant = grantBehind(statement, bucket);
    if (!grant) continue;
    const listing = unclaimed.indexOf(textOf(compileGrant(grant, bucket)[0]));
    if (listing < 0) continue;
    unclaimed[listing] = "";
    grants.push({ grant, listing, objects });
  }

  const publicText = textOf(compilePublicRead(bucket));
  const publicReads = [...statements.keys()].filter(
    (index) => unclaimed[index] === publicText,
  );
  return { grants, publicReads };
}

export function readGrid(policy: Slot, context: Context) {
  const { grants, publicReads } = recognize(policy, context);
  return {
    publicRead: publicReads.length > 0,
    grants: grants.map(({ grant }) => grant),
  };
}

export function writeGrid(grid: Slot, policy: Slot, context: Context): Slot {
  const { name } = context;
  // What is not an object is someone's half-typed JSON.
  if (name === undefined || (policy !== undefined && !isObject(policy))) {
    return policy;
  }

  const { grants, publicReads } = recognize(policy, context);
  const removed = [...grants];
  const added = rowsAt(grid, "grants")
    .flatMap((row) => toGrant(row) ?? [])
    .filter((grant) => {
      const index = removed.findIndex((found) => equal(found.grant, grant));
      if (index >= 0) removed.splice(index, 1);
      return index < 0;
    });

  const slots: Slot[] = [...statementsOf(policy)];
  const isPublic = member(grid, "publicRead") === true;
  const vacated = [
    ...removed.flatMap(({ listing, objects }) => [listing, objects]),
    ...(isPublic ? [] : publicReads),
  ];
  for (const index of vacated) slots[index] = undefined;

  const place = (statement: JsonObject, index = slots.length) => {
    slots[index] = withUnusedSid(statement, slots);
  };
  // An edited row is a removal and an addition; it keeps its place.
  for (const [position, grant] of added.entries()) {
    const [listing, objects] = compileGrant(grant, name);
    place(listing, removed[position]?.listing);
    place(objects, removed[position]?.objects);
  }
  if (isPublic && publicReads.length === 0) place(compilePublicRead(name));

  const Statement = slots.filter((slot) => slot !== undefined);
  if (equal(Statement, statementsOf(policy))) return policy;
  if (Statement.length === 0) return undefined;
  return { ...(policy ?? { Version: VERSION }), Statement };
}

/** A row that is unfinished or refused grants nothing. */
export function toGrant(row: Json): Grant | undefined {
  const principal = textAt(row, "principal") ?? "";
  const role = ROLES.find((role) => role === member(row, "role"));
  const typed = member(row, "prefix") ?? "";
  if (!role || typeof typed !== "string") return undefined;
  if (refusePrincipal(principal) || refusePrefix(typed)) return undefined;
  const prefix = typed.replace(/\*$/, "");
  return { principal, role, ...(prefix && { prefix }) };
}

function withUnusedSid(statement: JsonObject, others: Slot[]): JsonObject {
  const taken = new Set(others.map((other) => textAt(other, "Sid")));
  const wanted = textAt(statement, "Sid");
  let Sid = wanted;
  for (let number = 2; taken.has(Sid); number++) Sid = `${wanted}${number}`;
  return { ...statement, Sid };
}
