import { member, type Json, type Slot } from "@/lib/patch/json";

// Drafts and files that were edited by hand may hold anything at all.

export function rowsAt(parent: Slot, key: string): Json[] {
  const rows = member(parent, key);
  return Array.isArray(rows) ? rows : [];
}

export function textAt(parent: Slot, key: string): string {
  const text = member(parent, key);
  return typeof text === "string" ? text : "";
}
