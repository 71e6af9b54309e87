import { equal, type Slot } from "@/lib/patch/json";
import {
  applyEdit,
  toEdit,
  valueAt,
  type Edit,
  type Operation,
} from "@/lib/schema/edits";
import { inverseOf, targetOf } from "@/lib/schema/inverse";

/** Keystrokes in one field this close together are undone as one. */
const BURST = 1_000;
const MAX_ENTRIES = 200;

interface Done {
  edit: Edit;
  inverse: Operation;
}

export type Direction = "undo" | "redo";

/** The user's own edits. Taking one back never overwrites a colleague's. */
export class UndoHistory {
  private stacks: Record<Direction, Done[][]> = { undo: [], redo: [] };
  private lastAt = 0;

  can(direction: Direction): boolean {
    return this.stacks[direction].length > 0;
  }

  clear(): void {
    this.stacks = { undo: [], redo: [] };
  }

  /** `draft` is as it was before these edits. */
  record(draft: Slot, edits: Edit[]): void {
    const entry = withInverses(draft, edits);
    const { undo } = this.stacks;
    const burst =
      Date.now() - this.lastAt < BURST && continued(undo.at(-1), entry);
    if (burst) undo.pop();
    if (entry.length > 0) undo.push(burst || entry);
    this.stacks = { undo: undo.slice(-MAX_ENTRIES), redo: [] };
    this.lastAt = Date.now();
  }

  /** The edits that take the latest entry back, where it is still as it left things. */
  take(direction: Direction, draft: Slot): Edit[] {
    const edits: Edit[] = [];
    let current = draft;
    for (const { edit, inverse } of this.stacks[direction]
      .pop()
      ?.toReversed() ?? []) {
      const left = valueOf(edit);
      if (edit.op !== "move" && !equal(valueAt(current, targetOf(edit)), left))
        continue;
      const reverse = toEdit(inverse);
      const next = applyEdit(current, reverse);
      if (next !== current) edits.push(reverse);
      current = next;
    }
    const opposite = this.stacks[direction === "undo" ? "redo" : "undo"];
    if (edits.length > 0) opposite.push(withInverses(draft, edits));
    this.lastAt = 0;
    return edits;
  }
}

function valueOf(operation: Operation): Slot {
  return "value" in operation ? operation.value : undefined;
}

function withInverses(draft: Slot, edits: Edit[]): Done[] {
  let current = draft;
  return edits.flatMap((edit) => {
    const inverse = inverseOf(current, edit);
    current = applyEdit(current, edit);
    return inverse ? [{ edit, inverse }] : [];
  });
}

/** Two entries as one, if both type into the same field. */
function continued(earlier: Done[] = [], later: Done[]): Done[] | undefined {
  const [first, second, third] = [...earlier, ...later];
  if (!first || !second || third || later.length !== 1) return undefined;
  const typing = [first, second].every(
    ({ edit }) => edit.op === "set" && !Array.isArray(edit.value),
  );
  const sameField = equal([...first.edit.at], [...second.edit.at]);
  // Otherwise a colleague wrote there in between.
  const unbroken = equal(valueOf(first.edit), valueOf(second.inverse));
  return typing && sameField && unbroken
    ? [{ edit: second.edit, inverse: first.inverse }]
    : undefined;
}
