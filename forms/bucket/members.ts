/** Reads drafts, in which any member may be absent or of the wrong type. */
import { member, type Json, type Slot } from "@/lib/patch/json";

export function textAt(value: Slot, key: string): string | undefined {
  const found = member(value, key);
  return typeof found === "string" ? found : undefined;
}

export function numberAt(value: Slot, key: string): number | undefined {
  const found = member(value, key);
  return typeof found === "number" ? found : undefined;
}

export function rowsAt(value: Slot, key: string): Json[] {
  const found = member(value, key);
  return Array.isArray(found) ? found : [];
}

export function textsAt(value: Slot, key: string): string[] {
  return rowsAt(value, key).filter((item) => typeof item === "string");
}
