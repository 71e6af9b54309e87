import { equal, type Slot } from "@/lib/patch/json";
import { fromPointer, startsWith, toPointer } from "@/lib/patch/path";
import { valueAt, type Address, type Edit } from "@/lib/schema/edits";
import { targetOf } from "@/lib/schema/inverse";

/** Who last wrote each field and row of a draft. */
export class Authorship {
  private readonly authors = new Map<string, string>();

  of(address: Address): string | undefined {
    return this.authors.get(toPointer(address));
  }

  note(edit: Edit, author: string): void {
    if (edit.op !== "move") this.authors.set(toPointer(targetOf(edit)), author);
  }

  /** Whether an edit changed something that `author` was the last to write. */
  overwrites(author: string, { at }: Edit, before: Slot, after: Slot): boolean {
    const hit = [...this.authors]
      .filter(([, last]) => last === author)
      .map(([pointer]) => fromPointer(pointer))
      .filter((address) => startsWith(address, at));
    const isRow = (address: Address) =>
      Array.isArray(valueAt(before, address.slice(0, -1)));
    return hit.some((address) => {
      const now = valueAt(after, address);
      // Whoever adds a row does not own what others then type into it.
      return isRow(address)
        ? now === undefined && valueAt(before, address) !== undefined
        : !equal(valueAt(before, address), now);
    });
  }
}
