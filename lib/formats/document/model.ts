import { isObject, type Json } from "@/lib/patch/json";
import { VALUE } from "@/lib/patch/shape";
import { entryAt, type Entry, type Node } from "./node";
import { plan, type Collection, type Planned } from "./plan";

/**
 * Text in the file that new text takes after. A `neighbour` lends its quotes
 * and layout. A `peer`, which is the same field of another row, also lends its
 * type, such as float or date. A value's earlier `self` lends everything.
 */
export interface Model<N> {
  kin: "self" | "peer" | "neighbour";
  node: N;
  entry?: Entry<N>;
}

export function modelOf<N>(kin: Model<N>["kin"], entry: Entry<N>): Model<N> {
  return { kin, node: entry.node, entry };
}

/** A member or row that is to be written. */
export interface Child<N> {
  key?: string;
  value: Json;
  model?: Model<N>;
}

export function kindOf(value: Json): string {
  if (Array.isArray(value)) return isObject(value[0]) ? "rows" : "list";
  return value === null ? "null" : typeof value;
}

/** Plans a collection, and finds each new entry the nearest one of its kind. */
export function withModels<N extends Node>(
  node: N,
  planned: Planned<N>[],
): (Planned<N> & Child<N>)[] {
  if (planned.every(({ was }) => was)) return planned;

  const kin = Array.isArray(node.value) ? "peer" : "neighbour";
  const entries = (node.entries ?? []).filter(
    ({ key }) => kin === "peer" || key !== undefined,
  );
  const nearest = new Map(
    entries.toReversed().map((entry) => [kindOf(entry.node.value), entry]),
  );
  let previous = entries[0];

  return planned.map((row) => {
    if (row.was && (kin === "peer" || row.key !== undefined)) {
      previous = row.was.entry;
      nearest.set(kindOf(previous.node.value), previous);
      return row;
    }
    const near = nearest.get(kindOf(row.value)) ?? previous;
    return { ...row, model: near && modelOf(kin, near) };
  });
}

/** The parts of a new collection, each with the matching part of its model. */
export function childrenOf<N extends Node>(
  value: Collection,
  model: Model<N> | undefined,
): Child<N>[] {
  const entries = model?.node.entries ?? [];

  if (Array.isArray(value)) {
    if (!model || !Array.isArray(model.node.value)) {
      return value.map((row) => ({ value: row }));
    }
    const planned = model.kin === "self" ? plan(model.node, value, VALUE) : [];
    return value.map((row, index) => {
      const self = planned[index]?.was?.entry;
      if (self) return { value: row, model: modelOf("self", self) };
      const near = entries[index] ?? entries.at(-1);
      const kin = model.kin === "neighbour" ? "neighbour" : "peer";
      return { value: row, model: near && modelOf(kin, near) };
    });
  }

  const last = entries.findLast(({ key }) => key !== undefined);
  return Object.entries(value).flatMap(([key, child]) => {
    if (child === undefined) return [];
    const same = isObject(model?.node.value) && entryAt(model.node, key);
    const found = same
      ? modelOf(model.kin === "self" ? "self" : "peer", same)
      : last && modelOf("neighbour", last);
    return { key, value: child, model: found };
  });
}
