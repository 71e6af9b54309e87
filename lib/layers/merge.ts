import { groupBy } from "@/lib/patch/group-by";
import {
  isObject,
  keysOf,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";

/** Keys of tables. In a list that unites, a row's name stands for its index. */
export type KeyPath = readonly string[];

export interface Layer {
  id: string;
  values: JsonObject;
}

/** `deep` merges tables key by key, and replaces anything else. */
export type Strategy = "deep" | "replace" | { uniteBy: string };

/** A preset's way of merging. */
export interface MergeRules {
  strategy(path: KeyPath): Strategy;
  /** Whether a value that a layer holds inherits all the same. */
  isUnset(value: Json, path: KeyPath): boolean;
}

/** What one layer says about one key. */
export interface Setting {
  layer: string;
  value: Json;
}

/** Where a key's effective value comes from. */
export interface Trace {
  path: KeyPath;
  /** Absent if a layer replaced a table that holds the key. */
  value: Slot;
  /** The layer that decides it. For a table, the highest that adds to it. */
  origin: string;
  /** The settings that lost, highest first. */
  overrides: Setting[];
}

export interface Merged {
  value: JsonObject;
  /** Each value that comes whole from one layer, in the document's order. */
  entries: Trace[];
  /** Nothing if no layer sets the key. */
  trace(path: KeyPath): Trace | undefined;
}

/** The settings of one key, lowest first. Those `hidden` lost further up. */
interface Stack {
  path: KeyPath;
  live: Setting[];
  hidden: Setting[];
  /** It is a united list's row, or part of another value that is taken whole. */
  whole?: boolean;
}

/** Merges layers, given lowest first. */
export function mergeLayers(layers: Layer[], rules: MergeRules): Merged {
  const entries: Trace[] = [];
  const live = layers.map(({ id, values }) => ({ layer: id, value: values }));
  const root: Stack = { path: [], live, hidden: [] };
  const value = settle(root, rules, entries);

  function trace(path: KeyPath): Trace | undefined {
    let stack = root;
    let origin: string | undefined;
    for (const key of path) {
      const { strategy, merging, lost } = divide(stack, rules);
      // A value that is taken whole still has parts to ask about.
      const parents = merging.length > 0 ? merging : stack.live.slice(-1);
      const find = ({ layer, value }: Setting) => {
        const child = new Map(partsOf(value, strategy)).get(key);
        const unset =
          child === undefined || rules.isUnset(child, [...stack.path, key]);
        return unset ? [] : [{ layer, value: child }];
      };
      origin = parents[0]?.layer ?? origin;
      stack = {
        path: [...stack.path, key],
        live: parents.flatMap(find),
        hidden: lost.flatMap(find),
        whole: strategy !== "deep",
      };
    }
    origin = stack.live.at(-1)?.layer ?? origin;
    if (!origin || stack.live.length + stack.hidden.length === 0) return;
    const overrides = divide(stack, rules).lost.toReversed();
    return { path, value: settle(stack, rules, []), origin, overrides };
  }

  return { value: isObject(value) ? value : {}, entries, trace };
}

/** The top settings, if they merge with each other, and those that lose. */
function divide({ path, live, hidden, whole }: Stack, rules: MergeRules) {
  const strategy = whole ? "replace" : rules.strategy(path);
  const start = live.findLastIndex(({ value }) => !merges(value, strategy)) + 1;
  const merging = live.slice(start);
  const lost = live.slice(0, merging.length > 0 ? start : -1);
  return { strategy, merging, lost: [...hidden, ...lost] };
}

function merges(value: Json, strategy: Strategy): boolean {
  if (strategy === "replace") return false;
  return strategy === "deep" ? isObject(value) : Array.isArray(value);
}

/** A table's members, or a united list's rows by name. */
function partsOf(value: Json, strategy: Strategy): [string, Slot][] {
  if (typeof strategy === "string" || !Array.isArray(value)) {
    return keysOf(value).map((key) => [key, member(value, key)]);
  }
  // A row that has no name yet is still being typed.
  const named = groupBy(value, (row) => member(row, strategy.uniteBy));
  return [...named].flatMap<[string, Slot]>(([name, rows]) =>
    typeof name === "string" ? [[name, rows.at(-1)]] : [],
  );
}

function settle(stack: Stack, rules: MergeRules, entries: Trace[]): Slot {
  const { path } = stack;
  const top = stack.live.at(-1);
  if (!top) return undefined;

  const { strategy, merging, lost } = divide(stack, rules);
  const children = new Map<string, Stack>();
  const collect = (settings: Setting[], side: "live" | "hidden") => {
    for (const { layer, value: parent } of settings) {
      for (const [key, value] of partsOf(parent, strategy)) {
        const child = children.get(key) ?? {
          path: [...path, key],
          live: [],
          hidden: [],
          whole: strategy !== "deep",
        };
        if (value === undefined || rules.isUnset(value, child.path)) continue;
        child[side].push({ layer, value });
        if (side === "live") children.set(key, child);
      }
    }
  };
  collect(merging, "live");
  if (children.size > 0) collect(lost, "hidden");

  const parts = [...children].map(
    ([key, child]) => [key, settle(child, rules, entries)] as const,
  );
  const value =
    merging.length === 0
      ? top.value
      : strategy === "deep"
        ? objectFrom(parts)
        : parts.flatMap(([, row]) => (row === undefined ? [] : [row]));

  if (parts.length === 0 && path.length > 0) {
    const overrides = lost.toReversed();
    entries.push({ path, value, origin: top.layer, overrides });
  }
  return value;
}
