import type { Effective } from "@/forms/provisioning/effective";
import { masked } from "@/forms/provisioning/secrets";
import { formatKey } from "@/lib/layers/keys";
import { mergeLayers, type KeyPath, type Trace } from "@/lib/layers/merge";
import { DEEP_TABLES } from "@/lib/layers/rules";
import { groupBy } from "@/lib/patch/group-by";
import { isObject, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { plainValue } from "../layers/origin";

export interface ListedKey {
  /** The dotted key. */
  id: string;
  path: KeyPath;
  /** Absent for a key that a check asks for, and no layer sets. */
  trace?: Trace;
}

export type Line = ListedKey | { id: string; table: string; size: number };

export function showValue(value: Slot, path: KeyPath): string {
  return plainValue(masked(value, path.at(-1)));
}

/** The effective keys, the layer's own that lost their table, and those `wanted`. */
export function listKeys(
  effective: Effective,
  layer: string,
  wanted: KeyPath[],
): ListedKey[] {
  const keys = new Map<string, ListedKey>();
  for (const trace of effective.entries) {
    const id = formatKey(trace.path);
    if (!isObject(trace.value)) keys.set(id, { id, path: trace.path, trace });
  }
  const own = effective.layers.filter(({ id }) => id === layer);
  const ownPaths = mergeLayers(own, DEEP_TABLES)
    .entries.filter(({ value }) => !isObject(value))
    .map(({ path }) => path);
  for (const path of [...ownPaths, ...wanted]) {
    const id = formatKey(path);
    if (!keys.has(id)) keys.set(id, { id, path, trace: effective.trace(path) });
  }
  return [...keys.values()];
}

export function matchesSearch({ id, path, trace }: ListedKey, search: string) {
  const text = `${id} ${trace ? showValue(trace.value, path) : ""}`;
  return text.toLowerCase().includes(search.trim().toLowerCase());
}

/** Each table's heading and then its keys, with the top level's first. */
export function byTable(keys: ListedKey[]): Line[] {
  const tables = groupBy(keys, ({ path }) => formatKey(path.slice(0, -1)));
  return [...tables]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .flatMap<Line>(([table, rows]) => [
      { id: `[${table}]`, table, size: rows.length },
      ...rows,
    ]);
}

/** The key on the way to `path` that holds a value, where a table is needed. */
export function obstacle(values: Slot, path: KeyPath): KeyPath | undefined {
  return path
    .slice(0, -1)
    .map((_, depth) => path.slice(0, depth + 1))
    .find((table) => !isObject(getAt(values, table) ?? {}));
}
