/**
 * A place is secret if any schema that could apply there says so, whether or
 * not the document is valid. Only a discriminator rules a branch out.
 */
import {
  equal,
  isObject,
  member,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import {
  allowsType,
  certain,
  defined,
  isMarkedSecret,
  itemSchema,
  memberSchemas,
  reach,
  type Choice,
  type Schema,
} from "./schema/schema";

/** What is known of the secrets at one place of a document. */
export interface Secrecy {
  /** Those that could apply there, and have secrets. */
  schemas: Schema[];
  /** It lies in an object or a list that is secret as a whole. */
  inside?: boolean;
  /** A form shows all of the root's branches at once, so none is ruled out. */
  root?: boolean;
}

const withSecrets = (schemas: (Schema | undefined)[]) =>
  defined(schemas).filter(({ hasSecrets }) => hasSecrets);

export function rootSecrecy(root: Schema): Secrecy {
  return { schemas: withSecrets([root]), root: true };
}

export function mayHoldSecrets({ schemas, inside }: Secrecy): boolean {
  return schemas.length > 0 || Boolean(inside);
}

/** The members that have one value only, by which a branch is told apart. */
export function tagsOf(schemas: Schema[]): Map<string, Json> {
  const tags = new Map<string, Json>();
  for (const [key, part] of schemas.flatMap((s) => [...s.properties])) {
    const values = certain([part]).find((s) => s.values?.length === 1)?.values;
    if (values?.[0] !== undefined) tags.set(key, values[0]);
  }
  return tags;
}

type Members = (key: string) => Slot;

function plausible({ branches }: Choice, members: Members): Schema[] {
  const tagged = branches.map((branch) => ({
    branch,
    tags: [...tagsOf(certain([branch]))],
  }));
  const agrees = ([key, tag]: [string, Json]) => equal(members(key), tag);
  if (!tagged.some(({ tags }) => tags.length > 0 && tags.every(agrees))) {
    return branches;
  }
  return tagged
    .filter(({ tags }) =>
      tags.every((tag) => agrees(tag) || members(tag[0]) === undefined),
    )
    .map(({ branch }) => branch);
}

function applicable({ schemas, root }: Secrecy, members?: Members): Schema[] {
  return reach(schemas, ({ all, choices, conditionals }) =>
    withSecrets([
      ...all,
      ...choices.flatMap((choice) =>
        members && !root ? plausible(choice, members) : choice.branches,
      ),
      ...conditionals.flatMap(({ then, otherwise }) => [then, otherwise]),
    ]),
  );
}

export function isSecretText(secrecy: Secrecy): boolean {
  return secrecy.inside || applicable(secrecy).some(isMarkedSecret);
}

/** Gives the secrecy of each member of an object that has these `members`. */
export function memberSecrecy(secrecy: Secrecy, members: Members) {
  const schemas = applicable(secrecy, members);
  const inside = secrecy.inside || isWhollySecret(schemas, "object");
  const evaluated = (schema: Schema, key: string) =>
    certain([schema]).some((part) => memberSchemas(part, key).length > 0);

  return (key: string | ((schema: Schema) => (Schema | undefined)[])) => {
    const parts = schemas.flatMap((schema) => {
      if (typeof key !== "string") return key(schema);
      const rest = schema.unevaluatedProperties;
      const own = memberSchemas(schema, key);
      return rest && !evaluated(schema, key) ? [...own, rest] : own;
    });
    return { schemas: withSecrets(parts), inside };
  };
}

/** Gives the secrecy of each item of a list. */
export function itemSecrecy(secrecy: Secrecy) {
  const schemas = applicable(secrecy);
  const inside = secrecy.inside || isWhollySecret(schemas, "array");
  return (index: number): Secrecy => {
    const parts = schemas.flatMap((schema) => [
      itemSchema(schema, index) ?? schema.unevaluatedItems,
      schema.contains?.schema,
    ]);
    return { schemas: withSecrets(parts), inside };
  };
}

function isWhollySecret(schemas: Schema[], type: "object" | "array"): boolean {
  return schemas.some((s) => isMarkedSecret(s) && allowsType(s, type));
}

export function* secretTexts(
  secrecy: Secrecy,
  value: Slot,
  path: Path = [],
): Iterable<{ path: Path; value: string }> {
  if (!mayHoldSecrets(secrecy)) return;
  if (typeof value === "string") {
    if (value !== "" && isSecretText(secrecy)) yield { path, value };
  } else if (Array.isArray(value)) {
    const at = itemSecrecy(secrecy);
    for (const [index, item] of value.entries()) {
      yield* secretTexts(at(index), item, [...path, index]);
    }
  } else if (isObject(value)) {
    const at = memberSecrecy(secrecy, (key) => member(value, key));
    for (const [key, own] of Object.entries(value)) {
      yield* secretTexts(at(key), own, [...path, key]);
    }
  }
}
