import { groupBy } from "@/lib/patch/group-by";
import { contains, type Reach } from "./reach";

const UNTAGGED = "";

/** Finds the rules that bear on a key or a scope, without trying them all. */
export class ReachIndex<Item extends { reach: Reach }> {
  /** By prefix, then by the rarest of an item's tags. */
  private readonly shelves = new Map<string, Map<string, Item[]>>();
  private readonly lengths: number[];

  constructor(items: Item[]) {
    const uses = groupBy(
      items.flatMap(({ reach }) => reach.tags),
      (tag) => tag,
    );
    const usesOf = (tag: string) => uses.get(tag)?.length ?? Infinity;
    const rarestTag = ({ reach }: Item) =>
      reach.tags.reduce((a, b) => (usesOf(b) < usesOf(a) ? b : a), UNTAGGED);

    for (const [prefix, group] of groupBy(items, ({ reach }) => reach.prefix)) {
      this.shelves.set(prefix, groupBy(group, rarestTag));
    }
    const prefixes = [...this.shelves.keys()];
    this.lengths = [...new Set(prefixes.map(({ length }) => length))];
  }

  /** The items whose prefix `key` begins with. */
  along(key: string): Item[] {
    return this.shelvesAlong(key).flatMap((shelf) =>
      [...shelf.values()].flat(),
    );
  }

  /** The items that reach every object in `inner`. */
  around(inner: Reach): Item[] {
    const found: Item[] = [];
    for (const shelf of this.shelvesAlong(inner.prefix)) {
      for (const tag of [UNTAGGED, ...inner.tags]) {
        for (const item of shelf.get(tag) ?? []) {
          if (contains(item.reach, inner)) found.push(item);
        }
      }
    }
    return found;
  }

  private shelvesAlong(key: string) {
    return this.lengths
      .filter((length) => length <= key.length)
      .map((length) => this.shelves.get(key.slice(0, length)))
      .filter((shelf) => shelf !== undefined);
  }
}
