import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  type JsonObject,
  type Slot,
} from "./json";
import { setAt, type Path } from "./path";

/** Applies an RFC 7396 merge patch. Untouched parts are shared, not copied. */
export function applyMergePatch(target: Slot, patch: JsonObject): JsonObject {
  return objectFrom(
    keysOf(target, patch).map((key) => {
      const current = member(target, key);
      const change = member(patch, key);
      if (change === undefined) return [key, current];
      if (change === null) return [key, undefined];
      return [
        key,
        isObject(change) ? applyMergePatch(current, change) : change,
      ];
    }),
  );
}

/**
 * The smallest merge patch that turns `before` into `after`. The format cannot
 * set a member to null, so such a member of `after` is removed instead.
 */
export function createMergePatch(
  before: JsonObject,
  after: JsonObject,
): JsonObject {
  return objectFrom(
    keysOf(before, after).map((key) => {
      const from = member(before, key);
      const to = member(after, key);
      if (equal(from, to)) return [key, undefined];
      if (isObject(from) && isObject(to)) {
        return [key, createMergePatch(from, to)];
      }
      return [key, to ?? null];
    }),
  );
}

/** The members that are null in `after`, which no patch to `before` can set. */
export function nullsBeyondPatch(before: Slot, after: Slot): Path[] {
  if (before === after) return [];
  if (after === null) return [[]];
  return keysOf(after).flatMap((key) =>
    nullsBeyondPatch(member(before, key), member(after, key)).map((path) => [
      key,
      ...path,
    ]),
  );
}

export function withNulls(spec: JsonObject, nulls: Path[]): JsonObject {
  const result = nulls.reduce<Slot>(
    (all, path) => setAt(all, path, null),
    spec,
  );
  return isObject(result) ? result : spec;
}
