import { equal, type Slot } from "@/lib/patch/json";
import { toDraft } from "@/lib/schema/draft";
import { applyEdit, type Edit } from "@/lib/schema/edits";
import type { Draft, DraftUpdate } from "@/lib/server/drafts/schemas";
import type { ProblemBody } from "@/lib/server/problem";
import { api, problemOf } from "../api";
import type { FormStore } from "../form/store";
import type { Outbox } from "./outbox";

const SEND_DELAY = 150;
const RETRY_DELAY = 2_000;

export interface SessionState {
  /** The draft as the server has confirmed it: `ID.NUMBER`. */
  position: string;
  baseRevision: number;
  saving: boolean;
  /** Why the last attempt to save failed. */
  problem?: ProblemBody;
}

/**
 * Keeps a form's store and the server's draft in step. The form shows the
 * edits that the server has ordered, followed by our own that it has not.
 */
export class DraftSession {
  state!: SessionState;

  private draft!: Pick<Draft, "id" | "baseRevision">;
  private sequence = 0;
  private confirmed: Slot;
  private pending: Edit[] = [];
  /** How many pending edits the server may have seen. They must not change. */
  private sent = 0;
  private kept = true;
  private leftovers: ReturnType<Outbox["leftovers"]> | undefined;
  private problem: ProblemBody | undefined;
  private queue = Promise.resolve(true);
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly store: FormStore,
    /** The draft's route. */
    private readonly path: string,
    private readonly outbox: Outbox,
    draft: Draft,
  ) {
    this.open(draft, store.draft);
    store.onEdit = (edits) => this.enqueue(edits);
  }

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  /** Whether closing the page now would lose something. */
  get atRisk(): boolean {
    return this.pending.length > 0 && !this.kept;
  }

  /** Sends our edits and fetches others'. Resolves to whether that worked. */
  sync(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.queue = this.queue.then(() => this.attempt()));
  }

  async discard(): Promise<void> {
    await this.sync();
    await api("DELETE", `${this.path}?draft=${this.state.position}`);
    await this.sync();
  }

  private enqueue(edits: Edit[]) {
    for (const edit of edits) {
      const last = this.pending.length > this.sent && this.pending.at(-1);
      if (last && supersedes(edit, last)) this.pending.pop();
      this.pending.push(edit);
    }
    this.publish();
    this.syncIn(SEND_DELAY);
  }

  private syncIn(delay: number) {
    this.timer ??= setTimeout(() => this.sync(), delay);
  }

  private async attempt(): Promise<boolean> {
    try {
      await this.sendLeftovers();
      let closed;
      do {
        this.sent = this.pending.length;
        const update = await this.send(this.draft.id, [...this.pending]);
        this.receive(update);
        const next = update.closed && (await api<Draft>("GET", this.path));
        // Edits typed meanwhile refer to the old draft's rows, so they go there.
        closed = next && this.pending.length > 0;
        if (next && !closed) this.open(next);
      } while (closed);
      this.problem = undefined;
    } catch (error) {
      this.problem = problemOf(error);
      if (this.listeners.size > 0) this.syncIn(RETRY_DELAY);
    }
    this.publish();
    return this.problem === undefined;
  }

  private send(draft: string, edits: Edit[]) {
    const body = { draft, after: this.sequence, edits };
    return api<DraftUpdate>("POST", `${this.path}/edits`, body);
  }

  private async sendLeftovers() {
    // Looked for once: what turns up later belongs to a tab that is still open.
    this.leftovers ??= this.outbox.leftovers();
    for (const { draft, edits, discard } of [...this.leftovers]) {
      await this.send(draft, edits).catch((error) => {
        // They belong to an earlier resource of the same name.
        if (problemOf(error).code !== "not-found") throw error;
      });
      discard();
      this.leftovers.shift();
    }
  }

  private open(draft: Draft, opened?: Slot) {
    const { form, context } = this.store;
    this.draft = draft;
    this.sequence = draft.edits.length;
    this.confirmed = draft.edits.reduce(
      (value, { edit }) => applyEdit(value, edit),
      opened ?? toDraft(form.root, draft.base, context),
    );
    this.store.load(this.confirmed, draft.base);
    this.publish();
  }

  private receive({ edits }: DraftUpdate) {
    let foreign = false;
    for (const { sequence, edit } of edits) {
      if (sequence !== this.sequence + 1) continue;
      this.sequence = sequence;
      this.confirmed = applyEdit(this.confirmed, edit);
      const index = this.pending.findIndex(({ id }) => id === edit.id);
      foreign ||= index !== 0;
      if (index < 0) continue;
      this.pending.splice(index, 1);
      this.sent--;
    }
    if (foreign)
      this.store.load(this.pending.reduce(applyEdit, this.confirmed));
  }

  private publish() {
    const { id, baseRevision } = this.draft;
    this.kept = this.outbox.keep({ draft: id, edits: this.pending });
    const state = {
      position: `${id}.${this.sequence}`,
      baseRevision,
      saving: this.pending.length > 0,
      problem: this.problem,
    };
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    for (const listener of this.listeners) listener();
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
