import type { Slot } from "@/lib/patch/json";
import { toDraft } from "@/lib/schema/draft";
import type { Edit } from "@/lib/schema/edits";
import { inverseOf } from "@/lib/schema/inverse";
import type { DraftUpdate, OpenDraft } from "@/lib/server/drafts/schemas";
import type { ProblemBody } from "@/lib/server/problem";
import { problemOf, type api } from "../api";
import type { FormStore } from "../form/store";
import { Observable } from "../observable";
import { inBatches } from "./batches";
import type { Outbox, Unsent } from "./outbox";
import { Replica, type Loss } from "./replica";

/** A request costs more than the keystroke, so it waits if nobody is watching. */
const SEND_DELAY = { watched: 30, alone: 500 };
const RETRY_DELAY = 2_000;

/** Only a resource has revisions. */
type Draft = OpenDraft & { baseRevision?: number };

export interface SessionState {
  /** The draft as the server has confirmed it: `ID.NUMBER`. */
  position: string;
  baseRevision?: number;
  saving: boolean;
  /** Why the last attempt to save failed. */
  problem?: ProblemBody;
}

/** `restore` answers false once the draft has been applied or discarded. */
export type Overwrite = Loss & { restore(): boolean };

interface Surroundings {
  /** The user's e-mail address. */
  me: string;
  /** Calls a path under the draft's route. */
  call: typeof api;
  outbox: Outbox;
  reopen(): void;
}

/** Keeps a form's store and the server's draft in step. */
export class DraftSession extends Observable {
  state!: SessionState;
  replica!: Replica;
  /** Whether a colleague has the draft open. */
  watched = false;
  onOverwrite: ((overwrite: Overwrite) => void) | undefined;

  private draft!: Pick<Draft, "id" | "baseRevision" | "form">;
  private kept = true;
  private leftovers: string[] | undefined;
  private problem: ProblemBody | undefined;
  private queue = Promise.resolve(true);
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `store` has been opened on the draft's base. */
  constructor(
    readonly store: FormStore,
    draft: Draft,
    private readonly surroundings: Surroundings,
  ) {
    super();
    this.open(draft, store.draft);
    store.load(this.replica.draft);
    store.onEdit = (edits) => {
      for (const edit of edits) this.replica.add(edit);
      this.publish();
      this.syncIn(SEND_DELAY[this.watched ? "watched" : "alone"]);
    };
  }

  /** Whether closing the page now would lose something. */
  get atRisk(): boolean {
    return this.state.saving && !this.kept;
  }

  /** Sends our edits and fetches others'. Resolves to whether that worked. */
  sync(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.queue = this.queue.then(() => this.attempt()));
  }

  /** Takes in an event. If it does not follow on from what we have, we ask. */
  hear(update: DraftUpdate): void {
    if (update.id !== this.draft.id) return;
    this.receive(update);
    const caughtUp =
      this.replica.sequence >= (update.edits.at(-1)?.sequence ?? Infinity);
    if (!caughtUp) this.syncIn(0);
    this.publish();
  }

  async discard(): Promise<void> {
    const saved = await this.sync();
    await this.surroundings.call("DELETE", `?draft=${this.state.position}`);
    // What the server would not take goes too, or it would block saving for good.
    if (!saved) {
      this.replica.dropPending();
      this.store.load(this.replica.draft);
    }
    await this.sync();
  }

  private syncIn(delay: number) {
    this.timer ??= setTimeout(() => this.sync(), delay);
  }

  private async attempt(): Promise<boolean> {
    try {
      await this.sendLeftovers();
      await this.exchange();
      this.problem = undefined;
    } catch (error) {
      this.problem = problemOf(error);
      if (this.observed) this.syncIn(RETRY_DELAY);
    }
    this.publish();
    return this.problem === undefined;
  }

  private async exchange(): Promise<void> {
    let closed = false;
    for (const batch of inBatches(this.replica.takeToSend())) {
      const update = await this.send(this.draft.id, batch);
      this.receive(update);
      closed = update.closed;
    }
    if (!closed) return;

    const next = await this.surroundings.call<Draft>("GET", "");
    // Edits typed meanwhile refer to the old draft's rows, so they go there.
    if (this.replica.pending.length > 0) return this.exchange();
    // Its edits address another form, which only a new editor can draw.
    if (next.form !== this.draft.form) return this.surroundings.reopen();
    const { form, context } = this.store;
    this.open(next, toDraft(form.root, next.base, context));
    this.store.restart(this.replica.draft, next.base);
    // Events for the new draft meant nothing to us until now.
    return this.exchange();
  }

  private send(draft: string, edits: Edit[]) {
    const { call } = this.surroundings;
    const after = this.replica.sequence;
    return edits.length === 0
      ? call<DraftUpdate>("GET", `/edits?draft=${draft}&after=${after}`)
      : call<DraftUpdate>("POST", "/edits", { draft, after, edits });
  }

  private async sendLeftovers() {
    const { outbox } = this.surroundings;
    // Looked for once: what turns up later belongs to a tab that is still open.
    this.leftovers ??= outbox.leftovers();
    for (const key of [...this.leftovers]) {
      await outbox.forward(key, (unsent) => this.sendLeftover(unsent));
      this.leftovers.shift();
    }
  }

  private async sendLeftover({ draft, edits }: Unsent) {
    try {
      for (const batch of inBatches(edits)) await this.send(draft, batch);
    } catch (error) {
      // The resource is another of the same name, or no longer ours to edit.
      if (!["not-found", "forbidden"].includes(problemOf(error).code))
        throw error;
    }
  }

  private open({ id, baseRevision, form, edits }: Draft, opened: Slot) {
    this.draft = { id, baseRevision, form };
    this.replica = new Replica(this.surroundings.me, opened, edits);
    this.publish();
  }

  private receive({ id, edits }: DraftUpdate) {
    const { changed, losses } = this.replica.receive(edits);
    if (changed) this.store.load(this.replica.draft);
    for (const loss of losses) {
      const inverse = inverseOf(loss.before, loss.edit);
      const restore = () =>
        inverse !== undefined &&
        id === this.draft.id &&
        Boolean(this.store.edit(inverse));
      this.onOverwrite?.({ ...loss, restore });
    }
  }

  private publish() {
    const { id, baseRevision } = this.draft;
    const { pending, sequence } = this.replica;
    if (this.state?.saving || pending.length > 0) {
      this.kept = this.surroundings.outbox.keep({ draft: id, edits: pending });
    }
    const state = {
      position: `${id}.${sequence}`,
      baseRevision,
      saving: pending.length > 0,
      problem: this.problem,
    };
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.notify();
  }
}
