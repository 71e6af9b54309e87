import * as z from "zod";
import { member, type Json } from "@/lib/patch/json";

const MAX_NAME_LENGTH = 64;

export function nameOfUpTo(length: number) {
  return z
    .string()
    .max(length)
    .regex(/^[a-zA-Z0-9_-]+$/, "Use only letters, digits, `-` and `_`.");
}

/** What UpCloud accepts as the name of a service, network or ACL entry. */
export const nameSchema = nameOfUpTo(MAX_NAME_LENGTH);

/** `wanted` if no other row has that name, or else "wanted-2" and so on. */
export function unusedName(wanted: string, others: Json[]): string {
  const taken = new Set(others.map((row) => member(row, "name")));
  if (!taken.has(wanted)) return wanted;

  const stem = wanted.replace(/-\d+$/, "");
  for (let number = 2; ; number++) {
    const suffix = `-${number}`;
    const name = stem.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
    if (!taken.has(name)) return name;
  }
}
