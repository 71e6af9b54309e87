/** Where in a spec a step writes: the whole, one part, or one row of a part. */
import {
  isObject,
  member,
  objectFrom,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { memberShape, VALUE, type Shape } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";

type Place = Pick<Step, "part" | "row">;

export function shapeAt(root: Shape, { part, row }: Place): Shape {
  if (part === undefined) return root;
  const shape = memberShape(root, part);
  if (!row) return shape;
  return shape.type === "list" ? { ...shape.row, empty: undefined } : VALUE;
}

/** Nothing if the spec does not have the row. */
export function pathIn(spec: Slot, { part, row }: Place): Path | undefined {
  if (part === undefined) return [];
  if (!row) return [part];
  const rows = member(spec, part);
  const members = Object.entries({ [row.key]: row.value, ...row.also });
  const index = Array.isArray(rows)
    ? rows.findIndex((other) =>
        members.every(([key, value]) => member(other, key) === value),
      )
    : -1;
  return index < 0 ? undefined : [part, index];
}

/** A spec that holds nothing but `value`, in its place. */
export function specWith({ part, row }: Place, value: Slot): JsonObject {
  if (part === undefined) return isObject(value) ? value : {};
  return objectFrom([[part, row && value !== undefined ? [value] : value]]);
}

export function valueIn(spec: Slot, place: Place): Slot {
  const path = pathIn(spec, place);
  return path && getAt(spec, path);
}

/** A row or a resource with no settings is not one that is missing. */
export function existsOnItsOwn({ part, row }: Place): boolean {
  return part === undefined || row !== undefined;
}

export function createsResource({ part, from }: Step): boolean {
  return part === undefined && from === undefined;
}
