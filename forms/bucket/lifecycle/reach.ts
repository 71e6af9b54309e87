import { member, type Slot } from "@/lib/patch/json";
import { numberAt, textAt } from "../members";
import { conditionsOf } from "./conditions";

/** The objects that a filter selects. Both size bounds are exclusive. */
export interface Reach {
  prefix: string;
  /** As `tagText` writes them. */
  tags: string[];
  above: number;
  below: number;
}

function tagText(key: Slot, value: Slot): string {
  return JSON.stringify([key, value]);
}

export function tagTexts(tags: Record<string, string>): string[] {
  return Object.entries(tags).map(([key, value]) => tagText(key, value));
}

/** A condition that is missing or malformed limits nothing. */
export function reachOf(filter: Slot): Reach {
  const conditions = conditionsOf(filter);
  return {
    prefix: textAt(conditions, "Prefix") ?? "",
    tags: conditions.Tags.map((tag) =>
      tagText(member(tag, "Key"), member(tag, "Value")),
    ),
    above: numberAt(conditions, "ObjectSizeGreaterThan") ?? -Infinity,
    below: numberAt(conditions, "ObjectSizeLessThan") ?? Infinity,
  };
}

export function limitsSize({ above, below }: Reach): boolean {
  return above > -Infinity || below < Infinity;
}

export function admitsSize({ above, below }: Reach, size: number): boolean {
  return above < size && size < below;
}

export function admitsTags(reach: Reach, tags: string[]): boolean {
  return reach.tags.every((tag) => tags.includes(tag));
}

/** Whether every object in `inner` is in `outer` too. */
export function contains(outer: Reach, inner: Reach): boolean {
  return (
    outer.above <= inner.above &&
    outer.below >= inner.below &&
    inner.prefix.startsWith(outer.prefix) &&
    admitsTags(outer, inner.tags)
  );
}
