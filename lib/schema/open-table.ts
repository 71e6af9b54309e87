/**
 * An open table holds any keys, at any depth. It is edited, compared and merged
 * key by key, and a key's address is its path.
 */
import * as z from "zod";
import {
  equal,
  isObject,
  keysOf,
  member,
  objectFrom,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import type { Address, Operation } from "./edits";
import type { Basics, Field, JsonWidget } from "./field";
import { json } from "./inputs";

const TABLE: Shape = { type: "object", members: {}, empty: {} };
TABLE.others = TABLE;

export function openTable({
  secretField,
  ...basics
}: Basics<Record<string, unknown>> & Pick<JsonWidget, "secretField">) {
  const schema = z.record(z.string(), z.unknown());
  return json({ ...basics, schema, shape: TABLE, open: true, secretField });
}

export function isOpenTable(field: Field): boolean {
  return field.widget === "json" && field.open === true;
}

/** Each table of a draft as its spec has it. */
const closed = new WeakMap<JsonObject, Slot>();

/** Tables that a spec came with stay as they are, even empty ones. */
export function keepTables(spec: Slot): Slot {
  if (isObject(spec) && closed.get(spec) !== spec) {
    closed.set(spec, spec);
    Object.values(spec).forEach(keepTables);
  }
  return spec;
}

/** No edit removes an emptied table, as a colleague may be adding to it. */
export function withoutEmptied(draft: Slot): Slot {
  if (!isObject(draft)) return draft;
  if (!closed.has(draft)) {
    const table = objectFrom(
      Object.entries(draft).map(([key, value]) => [key, withoutEmptied(value)]),
    );
    closed.set(draft, keysOf(table).length > 0 ? table : undefined);
  }
  return closed.get(draft);
}

/** One edit for each key that differs, so that others' keys are left alone. */
export function keyEdits(draft: Slot, target: Slot, at: Address): Operation[] {
  if (equal(draft, target)) return [];
  const keys = keysOf(draft, target);
  const tables = [draft, target].every((v) => v === undefined || isObject(v));
  if (!tables) return [{ op: "set", at, value: target }];
  if (keys.length === 0 && draft) return [{ op: "set", at }];
  return keys.flatMap((key) =>
    keyEdits(member(draft, key), member(target, key), [...at, key]),
  );
}
