import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  stableText,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { sha256 } from "../db/values";

/**
 * Identifies what a plan starts from and leads to. Sorting every key of a large
 * spec is slow, so only what differs from the stored revision is sorted.
 */
export function fingerprintOf(
  { current, spec }: { current?: JsonObject; spec?: JsonObject },
  recorded?: JsonObject,
): string {
  const changes = [current, spec].map((state) => changedParts(recorded, state));
  return sha256(JSON.stringify([recorded, stableText(changes)])).slice(0, 32);
}

/** `value` with its changed parts as text, and 0 for those that `known` has. */
function changedParts(known: Slot, value: Slot): Json {
  if (equal(known, value)) return 0;
  if (Array.isArray(known) && Array.isArray(value)) {
    return value.map((row, index) => changedParts(known[index], row));
  }
  if (!isObject(known) || !isObject(value)) return stableText(value);
  return objectFrom(
    keysOf(known, value).map((key) => [
      key,
      changedParts(member(known, key), member(value, key)),
    ]),
  );
}
