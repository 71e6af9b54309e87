import { equal, type JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { effectiveChanges, type KeyChange } from "./compare";
import { mergeLayers, type Layer, type Merged, type MergeRules } from "./merge";

/** Each environment's layers, lowest first, by its name. */
export type Stacks = Record<string, Layer[]>;

/** A change to one key of one layer, and what comes of it. */
export interface Reach extends KeyChange {
  layer: string;
  /** The environments whose effective value changes with it. */
  reaches: string[];
  /** Those where a higher layer decides the key. */
  hidden: { environment: string; by: string }[];
}

/** Which environments each edit reaches. A layer is known by its `id`. */
export function reachOf(
  before: Stacks,
  after: Stacks,
  rules: MergeRules,
): Reach[] {
  const all = [...Object.values(after), ...Object.values(before)].flat();
  const edits = [...new Set(all.map(({ id }) => id))].flatMap((layer) => {
    const [from, to] = [versionsOf(before, layer), versionsOf(after, layer)];
    if (equal(from, to)) return [];
    const alone = (versions: JsonObject[]) =>
      mergeLayers(
        versions.map((values) => ({ id: layer, values })),
        rules,
      );
    return effectiveChanges(alone(from), alone(to)).map((change): Reach => ({
      ...change,
      layer,
      reaches: [],
      hidden: [],
    }));
  });
  if (edits.length === 0) return [];

  for (const [environment, layers] of Object.entries(after)) {
    const old = before[environment] ?? [];
    const from = mergeLayers(old, rules);
    const to = mergeLayers(layers, rules);
    const changed = new Set(
      effectiveChanges(from, to).flatMap(({ path }) =>
        path.map((_, depth) => toPointer(path.slice(0, depth + 1))),
      ),
    );
    const originOf = origins(to);
    const rank = (id?: string) => layers.findIndex((layer) => layer.id === id);

    for (const edit of edits) {
      if (![...layers, ...old].some(({ id }) => id === edit.layer)) continue;
      const by = originOf(edit);
      if (by && rank(edit.layer) >= 0 && rank(by) > rank(edit.layer)) {
        edit.hidden.push({ environment, by });
      } else if (changed.has(toPointer(edit.path))) {
        edit.reaches.push(environment);
      }
    }
  }
  return edits;
}

/** What a layer sets may depend on the environment, as with variables. */
function versionsOf(stacks: Stacks, id: string): JsonObject[] {
  const own = Object.values(stacks)
    .flat()
    .filter((layer) => layer.id === id);
  return [...new Set(own.map(({ values }) => values))];
}

/** Looks among the entries first, as a trace reads every table on its way. */
function origins(merged: Merged) {
  const known = new Map(
    merged.entries.map(({ path, origin }) => [toPointer(path), origin]),
  );
  return ({ path, after }: KeyChange) =>
    path
      .map((_, depth) => known.get(toPointer(path.slice(0, depth + 1))))
      .find((origin) => origin !== undefined) ??
    (after === undefined ? undefined : merged.trace(path)?.origin);
}
