export type Json = null | boolean | number | string | Json[] | JsonObject;

/** A member that is `undefined` counts as absent, as it does in JSON. */
export type JsonObject = { [key: string]: Json | undefined };

/** A value, or its absence. */
export type Slot = Json | undefined;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads own members only, so that `__proto__` and `toString` are plain keys. */
export function member(value: Slot, key: string): Slot {
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** Builds an object without its absent members. */
export function objectFrom(
  entries: Iterable<readonly [string, Slot]>,
): JsonObject {
  return Object.fromEntries(
    Array.from(entries).filter(([, value]) => value !== undefined),
  );
}

/** A copy with one member set, or removed if `value` is absent. */
export function withMember(
  object: JsonObject,
  key: string,
  value: Slot,
): JsonObject {
  return objectFrom(Object.entries({ ...object, [key]: value }));
}

/** The keys of all the given objects, in order of first appearance. */
export function keysOf(...values: Slot[]): string[] {
  const keys = new Set<string>();
  for (const value of values) {
    if (isObject(value)) for (const key in value) keys.add(key);
  }
  return [...keys];
}

/** Runs over whole documents on every keystroke, so it allocates nothing. */
export function equal(a: Slot, b: Slot): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!equal(a[i], b[i])) return false;
    return true;
  }
  if (!isObject(a) || !isObject(b)) return false;

  let unmatched = 0;
  for (const key in a) {
    const value = a[key];
    if (value === undefined) continue;
    if (value !== b[key] && !equal(value, member(b, key))) return false;
    unmatched--;
  }
  for (const key in b) if (b[key] !== undefined) unmatched++;
  return unmatched === 0;
}

/** JSON with sorted keys: equal values give equal text. */
export function stableText(value: Slot): string {
  if (Array.isArray(value)) return `[${value.map(stableText).join()}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "";
  const members = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${stableText(value[key])}`);
  return `{${members.join()}}`;
}

/** Stops at `limit`, so that it is safe on input of any depth. */
export function nestsDeeperThan(limit: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return (
    limit === 0 ||
    Object.values(value).some((child) => nestsDeeperThan(limit - 1, child))
  );
}
