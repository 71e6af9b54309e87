import { service } from "@/forms/object-storage/service";
import { ROW_KEYS, type RowPart } from "@/forms/object-storage/spec";
import type { Slot } from "@/lib/patch/json";
import { memberShape, same } from "@/lib/patch/shape";
import type { Step } from "@/lib/providers/provider";

export const NOUNS: Record<RowPart, string> = {
  buckets: "bucket",
  users: "user",
  groups: "group",
  policies: "policy",
  custom_domains: "custom domain",
};

export function isRowPart(part: string): part is RowPart {
  return Object.hasOwn(ROW_KEYS, part);
}

/** Whether two values of a top-level key mean the same. */
export function samePart(part: string, one: Slot, other: Slot): boolean {
  return same(memberShape(service.shape, part), one, other);
}

export function sameRow(part: RowPart, one: Slot, other: Slot): boolean {
  return samePart(part, [one ?? null], [other ?? null]);
}

export function placeOf(
  part: RowPart,
  value: string,
): Pick<Step, "part" | "row"> {
  return { part, row: { key: ROW_KEYS[part], value } };
}
