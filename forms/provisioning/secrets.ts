import { MASK } from "@/lib/layers/interpolation";
import { wholePlaceholder } from "@/lib/layers/interpolation/template";
import type { KeyPath } from "@/lib/layers/merge";
import {
  isObject,
  objectFrom,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { isSecretReference } from "@/lib/schema/secrets";

/** By its ending, so that `db_password` is one and `password_file` is not. */
const SECRET_KEY =
  /(?:(?:api|secret|private|secret[_-]?access)[_-]?key|passw(?:or)?d|passphrase|secret|token)$/i;

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key);
}

/** A list's items go by the list's key. */
export function isSecretPath(path: KeyPath): boolean {
  return isSecretKey(path.findLast((key) => !/^\d+$/.test(key)) ?? "");
}

/** `PROVISIONING_AUTH_USE_TOKEN=true` is a switch. */
export function isSecretText(key: string, text: string): boolean {
  return (
    isSecretKey(key) && !wholePlaceholder(text) && !/^(true|false|)$/.test(text)
  );
}

/** A copy without secrets, whether they are references or in the clear. */
export function masked(value: Slot, key = ""): Slot {
  if (typeof value === "string") {
    return isSecretReference(value) || isSecretText(key, value) ? MASK : value;
  }
  if (Array.isArray(value)) return value.map((v) => masked(v, key) ?? null);
  return isObject(value) ? maskedTable(value) : value;
}

export function maskedTable(table: JsonObject): JsonObject {
  return objectFrom(
    Object.entries(table).map(([key, value]) => [key, masked(value, key)]),
  );
}
