import { equal, type Slot } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import type { KeyPath, Merged, Trace } from "./merge";

/** Each environment's result, by its name. */
export type Environments = Record<string, Merged>;

export interface ComparedKey {
  path: KeyPath;
  /** By environment. One that lacks the key has nothing. */
  cells: Record<string, Trace | undefined>;
  differs: boolean;
}

/** Every key of any environment, side by side. */
export function compareEnvironments(environments: Environments): ComparedKey[] {
  const rows = new Map<string, Omit<ComparedKey, "differs">>();
  for (const [name, { entries }] of Object.entries(environments)) {
    for (const entry of entries) {
      const pointer = toPointer(entry.path);
      const row = rows.get(pointer) ?? { path: entry.path, cells: {} };
      row.cells[name] = entry;
      rows.set(pointer, row);
    }
  }
  const names = Object.keys(environments);
  return [...rows.values()].map(({ path, cells }) => {
    const [first, ...others] = names.map((name) => cells[name]?.value);
    return { path, cells, differs: others.some((v) => !equal(v, first)) };
  });
}

export interface KeyChange {
  path: KeyPath;
  before: Slot;
  after: Slot;
}

/** The keys whose effective value differs between two results. */
export function effectiveChanges(before: Merged, after: Merged): KeyChange[] {
  return compareEnvironments({ before, after }).flatMap(
    ({ path, cells, differs }) => {
      if (!differs) return [];
      const [from, to] = [cells.before?.value, cells.after?.value];
      // An empty table or list that fills has changed only by what it holds.
      const fills =
        isEmpty(from ?? to) &&
        (from === undefined || to === undefined) &&
        (from === undefined ? before : after).trace(path)?.value !== undefined;
      return fills ? [] : [{ path, before: from, after: to }];
    },
  );
}

const isEmpty = (value: Slot) => equal(value, {}) || equal(value, []);
