import type * as z from "zod";
import type { Slot } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { malformed, type Issue } from "./issue";
import { plainMessage } from "./messages";

/** After an invalid key, zod does not check the value under it. */
const UNTYPED = [
  "invalid_type",
  "invalid_union",
  "invalid_value",
  "invalid_key",
];

/** What a zod schema finds wrong with any JSON value, in plain words. */
export function schemaIssues(schema: z.ZodType, value: Slot): Issue[] {
  let found: z.core.$ZodIssue[];
  try {
    if (schema.safeParse(value).success) return [];
    found =
      schema.safeParse(value, { error: plainMessage }).error?.issues ?? [];
  } catch (error) {
    // zod compares limits with any `length`, even an object that is no number.
    if (!(error instanceof TypeError)) throw error;
    return malformed("An object stands where text or a list belongs.");
  }

  // For the same reason, it would add limits to the news that a type is wrong.
  const mistyped = new Set<string>();
  return found.flatMap<Issue>(({ code, message, path: keys }) => {
    const path = keys.filter((key) => typeof key !== "symbol");
    if (mistyped.has(toPointer(path))) return [];
    if (code === "invalid_type") mistyped.add(toPointer(path));
    const malformed = UNTYPED.includes(code);
    return { path, address: [], message, severity: "error", malformed };
  });
}
