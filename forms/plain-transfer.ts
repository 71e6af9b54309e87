import { addRows } from "@/lib/formats/add-rows";
import {
  isObject,
  keysOf,
  member,
  objectFrom,
  stableText,
  type Slot,
} from "@/lib/patch/json";
import { matchExactly } from "@/lib/patch/rows";
import { memberShape, type Shape } from "@/lib/patch/shape";
import type { ResourceForm } from "@/lib/schema/form";
import type { Transfer } from "@/lib/schema/tools";

/** Imports and exports a kind's whole spec. */
export function plainTransfer({
  kind,
  root,
  format,
}: Pick<ResourceForm, "kind" | "root" | "format">): Transfer {
  return {
    accepts: "A whole spec, or parts of one, as JSON, YAML or TOML.",
    combine(current, given, mode) {
      const combined = mode === "add" && added(root.shape, current, given);
      return isObject(combined) ? combined : { ...current, ...given };
    },
    async formats() {
      const { specFormats } = await import("@/lib/formats/spec-formats");
      return { formats: specFormats(kind, root, format) };
    },
  };
}

function added(shape: Shape, current: Slot, given: Slot): Slot {
  if (given === undefined) return current;
  if (shape.type === "object" && isObject(current) && isObject(given)) {
    return objectFrom(
      keysOf(current, given).map((key) => [
        key,
        added(
          memberShape(shape, key),
          member(current, key),
          member(given, key),
        ),
      ]),
    );
  }
  if (!Array.isArray(current) || !Array.isArray(given)) return given;
  if (shape.type === "set") {
    const known = new Set(current.map(stableText));
    return [...current, ...given.filter((i) => !known.has(stableText(i)))];
  }
  if (shape.type !== "list") return given;

  const origins = matchExactly(shape, current, given);
  const rows = given.map(
    (row, index) => added(shape.row, current[origins[index] ?? -1], row) ?? row,
  );
  return addRows(current, rows, origins);
}
