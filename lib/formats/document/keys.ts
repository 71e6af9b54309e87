import { groupBy } from "@/lib/patch/group-by";
import {
  equal,
  member,
  stableText,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import type { Node } from "./node";

/** New keys by old ones. Equal numbers or switches are too likely by chance. */
export function findRenames(node: Node, wanted: JsonObject, added: string[]) {
  const renames = new Map<string, string>();
  if (added.length === 0) return renames;
  const removed = (node.entries ?? []).filter(
    ({ key, node: { value } }) =>
      key !== undefined &&
      member(wanted, key) === undefined &&
      isDistinctive(value),
  );
  if (removed.length === 0) return renames;

  const fresh = added.filter((key) => member(node.value, key) === undefined);
  const byValue = groupBy(fresh, (key) => stableText(wanted[key]));
  for (const { key = "", node: old } of removed) {
    const renamed = byValue.get(stableText(old.value))?.shift();
    if (renamed !== undefined) renames.set(key, renamed);
  }
  return renames;
}

function isDistinctive(value: Json): boolean {
  if (typeof value === "string") return value !== "";
  return typeof value === "object" && Object.keys(value ?? {}).length > 0;
}

/** Fewer keys than this are often in alphabetical order by chance. */
const MIN_SORTED = 4;

/** The new keys, by the kept key that they go before. The rest go last. */
export function placeKeys(kept: string[], wanted: string[]) {
  const known = new Set(kept);
  const added = wanted.filter((key) => !known.has(key));

  // JavaScript lists whole-number keys first, whatever was meant.
  const isNamed = (key: string) => !/^\d+$/.test(key);
  const named = wanted.filter(isNamed);
  const successors = new Map<string, string | undefined>();
  if (
    equal(
      kept.filter(isNamed),
      named.filter((key) => known.has(key)),
    )
  ) {
    let successor: string | undefined;
    for (const key of named.toReversed()) {
      if (known.has(key)) successor = key;
      else successors.set(key, successor);
    }
  }

  const sorted = kept.length >= MIN_SORTED && equal(kept, kept.toSorted());
  if (!sorted) return groupBy(added, (key) => successors.get(key));
  let next = 0;
  return groupBy(added.toSorted(), (key) => {
    while ((kept[next] ?? key) < key) next++;
    return kept[next];
  });
}
