import { addRows, pairRows } from "@/lib/formats/add-rows";
import {
  isObject,
  member,
  objectFrom,
  withMember,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { canonicalText, type Shape } from "@/lib/patch/shape";
import type { ImportMode } from "@/lib/schema/tools";
import { cors } from "../cors/field";
import { lifecycle } from "../lifecycle/field";
import { textAt } from "../members";
import { asList, normalizeStatement, statementsOf } from "../policy/normalize";

const STATEMENT: Shape = { type: "value", normalize: normalizeStatement };

export function combine(
  current: JsonObject,
  given: JsonObject,
  mode: ImportMode,
): JsonObject {
  if (mode === "replace") return { ...current, ...given };
  const parts = Object.entries(given).map(
    ([key, value]) => [key, addPart(key, member(current, key), value)] as const,
  );
  return { ...current, ...objectFrom(parts) };
}

function addPart(key: string, old: Slot, given: Slot): Slot {
  if (key === "cors" || key === "lifecycle") {
    const { row } = key === "cors" ? cors : lifecycle;
    return addNamed(row.shape, "ID", asList(old), asList(given));
  }
  if (key === "policy") {
    // A policy that is half-typed is text, and cannot be added to.
    if (!isObject(old) || !isObject(given)) return given;
    const Statement = addNamed(
      STATEMENT,
      "Sid",
      statementsOf(old),
      statementsOf(given),
    );
    // Another `Version` could change what the present statements mean.
    return { ...given, ...old, Statement };
  }
  return isObject(old) && isObject(given) ? { ...old, ...given } : given;
}

/** A row without a name is known by its content: servers name such rows. */
function addNamed(shape: Shape, key: string, current: Json[], given: Json[]) {
  const name = (row: Json) => textAt(row, key) || undefined;
  const whole = (row: Json) => canonicalText(shape, row);
  const content = (row: Json) =>
    whole(isObject(row) ? withMember(row, key, undefined) : row);
  const unnamedContent = (row: Json) => (name(row) ? undefined : content(row));

  const origins = pairRows(current, given, [
    whole,
    name,
    { current: content, given: unnamedContent },
    { current: unnamedContent, given: content },
  ]);
  const rows = given.map((row, index) => {
    const old = current[origins[index] ?? -1];
    const unchanged = old && (!name(row) || whole(old) === whole(row));
    return unchanged ? old : row;
  });
  return addRows(current, rows, origins);
}
