import { equal, type Slot } from "@/lib/patch/json";
import { startsWith, toPointer } from "@/lib/patch/path";
import { valueAt, type Address, type Edit } from "@/lib/schema/edits";
import { targetOf } from "@/lib/schema/inverse";

/** Who last wrote each field and row of a draft. */
export class Authorship {
  private readonly authors = new Map<string, string>();
  private readonly mine = new Map<string, Address>();

  constructor(private readonly me: string) {}

  of(address: Address): string | undefined {
    return this.authors.get(toPointer(address));
  }

  note(edit: Edit, author: string): void {
    if (edit.op === "move") return;
    const address = targetOf(edit);
    const pointer = toPointer(address);
    this.authors.set(pointer, author);
    if (author === this.me) this.mine.set(pointer, address);
    else this.mine.delete(pointer);
  }

  /** Whether an edit changed something that the user was the last to write. */
  overwrites({ at }: Edit, before: Slot, after: Slot): boolean {
    const hit = [...this.mine.values()].filter((address) =>
      startsWith(address, at),
    );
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
