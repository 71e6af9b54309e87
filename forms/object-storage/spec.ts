/** Reads a spec, which may be a half-typed draft. */
import { rowsAt, textAt } from "@/forms/loose-spec";
import { member, type Json, type Slot } from "@/lib/patch/json";

/** The lists whose rows UpCloud writes one by one, and what names a row. */
export const ROW_KEYS = {
  buckets: "name",
  users: "username",
  groups: "name",
  policies: "name",
  custom_domains: "domain_name",
} as const;

export type RowPart = keyof typeof ROW_KEYS;

/** The lists whose rows have policies attached, and what to call a row. */
export const HOLDERS = [
  { part: "users", noun: "user" },
  { part: "groups", noun: "group" },
] as const;

export interface NamedRow {
  name: string;
  row: Json;
  index: number;
}

/** The rows that have a name so far, by that name. */
export function namedRows(spec: Slot, part: RowPart): Map<string, NamedRow> {
  const rows = rowsAt(spec, part)
    .map((row, index) => ({ name: textAt(row, ROW_KEYS[part]), row, index }))
    .filter(({ name }) => name !== "");
  return new Map(rows.map((row) => [row.name, row]));
}

/** The rows of `spec` whose names `other` does not have. */
export function rowsOnlyIn(spec: Slot, other: Slot, part: RowPart): NamedRow[] {
  const others = namedRows(other, part);
  return [...namedRows(spec, part).values()].filter(
    ({ name }) => !others.has(name),
  );
}

export function attachedTo(holder: Slot): string[] {
  return rowsAt(holder, "policies")
    .map((row) => textAt(row, "name"))
    .filter(Boolean);
}

/** Every policy that a user or group has, with its place in the spec. */
export function attachmentsIn(spec: Slot) {
  return HOLDERS.flatMap(({ part, noun }) =>
    rowsAt(spec, part).flatMap((holder, index) =>
      rowsAt(holder, "policies").map((row, position) => ({
        noun,
        holder: textAt(holder, ROW_KEYS[part]),
        policy: textAt(row, "name"),
        path: [part, index, "policies", position],
      })),
    ),
  );
}

export function networksOf(spec: Slot, type: "public" | "private"): Json[] {
  return rowsAt(spec, "networks").filter((row) => member(row, "type") === type);
}

export const isPublic = (spec: Slot) => networksOf(spec, "public").length > 0;

export const isStopped = (spec: Slot) =>
  member(spec, "configured_status") === "stopped";

export const isProtected = (spec: Slot) =>
  member(spec, "termination_protection") === true;
