import { halves, type Block } from "./block";

interface Member {
  block: Block;
}

/** Members whose blocks do not overlap, in order, so that they can be searched. */
export type Cover<T extends Member> = readonly T[];

export function byBlock(a: Member, b: Member): number {
  return a.block < b.block ? -1 : a.block > b.block ? 1 : 0;
}

/** Leaves out each member that another holds. Of equals, the first stays. */
export function toCover<T extends Member>(members: readonly T[]): Cover<T> {
  const cover: T[] = [];
  for (const member of members.toSorted(byBlock)) {
    const last = cover.at(-1);
    if (!last || !member.block.startsWith(last.block)) cover.push(member);
  }
  return cover;
}

/** As `toCover` of both, but quick when `many` is long. */
export function joinCovers<T extends Member>(few: Cover<T>, many: Cover<T>) {
  const parts: Cover<T>[] = [];
  let from = 0;
  for (const member of few) {
    const { block } = member;
    const outer = holder(many, block);
    if (outer && outer.block !== block) continue;
    parts.push(many.slice(from, countUpTo(many, block) - (outer ? 1 : 0)), [
      member,
    ]);
    // Sorts after every block that lies inside this one.
    from = countUpTo(many, `${block}2`);
  }
  const cover: T[] = [];
  return cover.concat(...parts, many.slice(from));
}

function countUpTo(cover: Cover<Member>, block: Block): number {
  let low = 0;
  let high = cover.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((cover[middle]?.block ?? "") <= block) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The member that holds `block`, or else one that lies inside it. */
export function overlapping<T extends Member>(cover: Cover<T>, block: Block) {
  const low = countUpTo(cover, block);
  const before = low > 0 ? cover[low - 1] : undefined;
  if (before && block.startsWith(before.block)) return before;
  const after = cover[low];
  return after?.block.startsWith(block) ? after : undefined;
}

/** The one member that holds all of `block`. */
export function holder<T extends Member>(cover: Cover<T>, block: Block) {
  const member = overlapping(cover, block);
  return member && member.block.length <= block.length ? member : undefined;
}

/** Whether the members hold all of `block` between them. */
export function holdsAll(cover: Cover<Member>, block: Block): boolean {
  const member = overlapping(cover, block);
  if (!member) return false;
  if (member.block.length <= block.length) return true;
  return halves(block).every((half) => holdsAll(cover, half));
}
