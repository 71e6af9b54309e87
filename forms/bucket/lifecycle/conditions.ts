import {
  isObject,
  keysOf,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";

const SCALARS = ["Prefix", "ObjectSizeGreaterThan", "ObjectSizeLessThan"];

/** The members of a filter, of which S3 takes at most one. */
export const FILTER_KEYS = [...SCALARS, "Tag", "And"];
export const AND_KEYS = [...SCALARS, "Tags"];

/** All that a filter asks of an object, laid out as under `And`. */
export type Conditions = {
  Prefix?: Json;
  Tags: Json[];
  ObjectSizeGreaterThan?: Json;
  ObjectSizeLessThan?: Json;
};

/** Gathers a filter's conditions, whether they are inside `And` or beside it. */
export function conditionsOf(filter: Slot): Conditions {
  const and = member(filter, "And");
  const scalars = SCALARS.map((key) => {
    const values = [member(and, key), member(filter, key)];
    return [key, values.find((value) => isCondition(key, value))] as const;
  });
  const tag = member(filter, "Tag");
  const tags = member(and, "Tags");
  return {
    ...objectFrom(scalars),
    Tags: [
      ...(tag === undefined ? [] : [tag]),
      ...(Array.isArray(tags) ? tags : []),
    ],
  };
}

/** Where in a filter `conditionsOf` found a prefix or a size. */
export function pathOf(filter: Slot, key: string): Path {
  const inner = member(member(filter, "And"), key);
  return isCondition(key, inner) ? ["And", key] : [key];
}

/** Every key starts with the empty prefix, so it is no condition. */
function isCondition(key: string, value: Slot): boolean {
  return value !== undefined && !(key === "Prefix" && value === "");
}

export function countConditions(conditions: Conditions): number {
  const set = SCALARS.filter((key) =>
    isCondition(key, member(conditions, key)),
  );
  return set.length + conditions.Tags.length;
}

/** Whether `conditionsOf` loses nothing, as it would with two prefixes. */
export function isRewritable(filter: Slot): filter is JsonObject {
  const and = member(filter, "And");
  if (and === undefined) return isObject(filter);
  const tags = member(and, "Tags");
  const contradicts = (key: string) => {
    const [inner, outer] = [member(and, key), member(filter, key)];
    const both = isCondition(key, inner) && isCondition(key, outer);
    return both && inner !== outer;
  };
  return (
    isObject(and) &&
    (tags === undefined || Array.isArray(tags)) &&
    !SCALARS.some(contradicts)
  );
}

export function unknownMembers(value: Slot, known: string[]): JsonObject {
  const keys = keysOf(value).filter((key) => !known.includes(key));
  return objectFrom(keys.map((key) => [key, member(value, key)]));
}

/** The filter that S3 takes for these conditions. It keeps `old`'s extras. */
export function toFilter(conditions: Conditions, old: Slot): JsonObject {
  const { Tags } = conditions;
  const scalars = objectFrom(
    SCALARS.map((key) => [key, member(conditions, key)] as const).filter(
      ([key, value]) => isCondition(key, value),
    ),
  );
  const outer = unknownMembers(old, FILTER_KEYS);
  const inner = unknownMembers(member(old, "And"), AND_KEYS);

  if (countConditions(conditions) > 1 || keysOf(inner).length > 0) {
    const And = { ...scalars, ...(Tags.length > 0 && { Tags }), ...inner };
    return { And, ...outer };
  }
  return { ...scalars, ...(Tags.length > 0 && { Tag: Tags[0] }), ...outer };
}
