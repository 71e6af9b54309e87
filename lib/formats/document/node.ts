import type { Json, JsonObject } from "@/lib/patch/json";
import type { Span } from "./text";

/** A value, and where it is written. */
export interface Node extends Span {
  value: Json;
  /** The members or rows that are written in a collection, in order. */
  entries?: Entry<this>[];
  /** The nodes that a YAML alias or merge key takes its entries from. */
  sources?: this[];
}

/** A member or a row, from its key or dash to the end of its value. */
export interface Entry<N> extends Span {
  /** Rows and YAML's merge keys have none. */
  key?: string;
  /** Where the key is written. */
  name?: Span;
  node: N;
}

/** The value of a mapping's own entries. `Object.fromEntries` is far slower. */
export function objectOf(entries: Entry<Node>[]): JsonObject {
  const object: JsonObject = {};
  for (const { key, node } of entries) {
    if (key === "__proto__") {
      // Otherwise, assigning to this key would set the prototype.
      const plain = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(object, key, plain);
    }
    if (key !== undefined) object[key] = node.value;
  }
  return object;
}

const indexes = new WeakMap<Node, Map<string, Entry<Node>>>();

/** The entry that gives a member or row its value, wherever it is written. */
export function entryAt<N extends Node>(
  node: N,
  key: string | number,
): Entry<N> | undefined {
  const own = Array.isArray(node.value)
    ? node.entries?.[Number(key)]
    : indexOf(node).get(String(key));
  if (own) return own;

  for (const source of node.sources ?? []) {
    const inherited = entryAt(source, key);
    if (inherited) return inherited;
  }
}

function indexOf<N extends Node>(node: N): Map<string, Entry<N>> {
  const index = indexes.get(node) ?? new Map<string, Entry<Node>>();
  if (!indexes.has(node)) {
    for (const entry of node.entries ?? []) {
      if (entry.key !== undefined) index.set(entry.key, entry);
    }
    indexes.set(node, index);
  }
  // The index of a node holds that node's own entries.
  return index as Map<string, Entry<N>>;
}

/** Every node under `root` that passes `test`, in the order of the file. */
export function* nodesWhere<N extends Node>(
  root: N,
  test: (node: N) => unknown,
): Generator<N, undefined> {
  const waiting = [root];
  for (let node; (node = waiting.pop());) {
    if (test(node)) yield node;
    for (const entry of node.entries?.toReversed() ?? []) {
      waiting.push(entry.node);
    }
  }
}
