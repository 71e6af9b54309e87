import { equal, type Slot } from "@/lib/patch/json";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { SavedEdit } from "@/lib/server/drafts/schemas";
import { Authorship } from "./authorship";

/** A colleague's edit that replaced one of ours. `before` is the draft as we saw it. */
export interface Loss {
  author: string;
  edit: Edit;
  before: Slot;
}

/**
 * One editor's copy of a draft: the edits that the server has ordered, followed
 * by our own that it has not. Every copy ends up as the server's.
 */
export class Replica {
  /** The number of the last edit that the server has confirmed. */
  sequence = 0;
  pending: Edit[] = [];
  readonly authorship: Authorship;

  /** How many pending edits the server may have seen. They must not change. */
  private sent = 0;

  constructor(
    private readonly me: string,
    private confirmed: Slot,
    log: SavedEdit[],
  ) {
    this.authorship = new Authorship(me);
    for (const saved of log) this.confirm(saved);
  }

  get draft(): Slot {
    return this.pending.reduce(applyEdit, this.confirmed);
  }

  add(edit: Edit): void {
    const last = this.pending.length > this.sent && this.pending.at(-1);
    if (last && supersedes(edit, last)) this.pending.pop();
    this.pending.push(edit);
    this.authorship.note(edit, this.me);
  }

  dropPending(): void {
    this.pending = [];
    this.sent = 0;
  }

  takeToSend(): Edit[] {
    this.sent = this.pending.length;
    return [...this.pending];
  }

  /** Takes in the next edits, and skips those that it has or cannot place yet. */
  receive(edits: SavedEdit[]): { changed: boolean; losses: Loss[] } {
    const losses: Loss[] = [];
    let changed = false;
    for (const saved of edits) {
      if (saved.sequence !== this.sequence + 1) continue;
      const { author, edit } = saved;
      const own = this.pending.findIndex(({ id }) => id === edit.id);
      changed ||= own !== 0;
      if (own >= 0) {
        this.pending.splice(own, 1);
        this.sent--;
      } else if (author !== this.me) {
        const before = this.draft;
        const after = this.pending.reduce(
          applyEdit,
          applyEdit(this.confirmed, edit),
        );
        if (this.authorship.overwrites(edit, before, after)) {
          losses.push({ author, edit, before });
        }
      }
      this.confirm(saved);
    }
    for (const edit of this.pending) this.authorship.note(edit, this.me);
    return { changed, losses };
  }

  private confirm({ sequence, author, edit }: SavedEdit) {
    this.sequence = sequence;
    this.confirmed = applyEdit(this.confirmed, edit);
    this.authorship.note(edit, author);
  }
}

/** Typing on in one field needs to send only its latest text. */
function supersedes(edit: Edit, earlier: Edit): boolean {
  return (
    edit.op === "set" &&
    earlier.op === "set" &&
    equal([...edit.at], [...earlier.at])
  );
}
