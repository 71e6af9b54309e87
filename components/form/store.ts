import type { JsonObject, Slot } from "@/lib/patch/json";
import { fromPointer, setAt, startsWith } from "@/lib/patch/path";
import { toDocument, toDraft } from "@/lib/schema/draft";
import {
  applyEdit,
  toEdit,
  type Address,
  type Edit,
  type Operation,
} from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import type { Context, Fix } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import { toIssue, type Issue } from "@/lib/schema/issue";
import { validateDraftChange } from "@/lib/schema/validate-change";
import type { FieldError } from "@/lib/server/problem";
import { IssueIndex } from "./issue-index";

/**
 * The draft of one form, and the source of truth for it. Controls subscribe to
 * their own slice, so a keystroke renders the same few components in any form.
 */
export class FormStore {
  draft: Slot;
  /** The applied spec that is being edited. Absent when creating. */
  base: JsonObject | undefined;
  /** The control that should come into view and take the focus. */
  target: Address | undefined;
  /** Whether to show errors even on fields that were never visited. */
  revealed = false;
  /** Told of the user's own edits, to save them. */
  onEdit: ((edits: Edit[]) => void) | undefined;

  private serverIssues: Issue[] = [];
  private advice: Issue[] = [];
  private index: IssueIndex | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly form: Form,
    readonly context: Context,
    start: { base: JsonObject } | { initial: Slot },
  ) {
    this.base = "base" in start ? start.base : undefined;
    const spec = "base" in start ? start.base : start.initial;
    this.draft = toDraft(form.root, spec, context);
  }

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  /** What submitting would store. */
  get spec(): JsonObject {
    return toDocument(this.form.root, this.draft, this.context);
  }

  get issues(): IssueIndex {
    const { form, base, draft, context, serverIssues } = this;
    return (this.index ??= new IssueIndex([
      ...serverIssues,
      ...validateDraftChange(form.root, base, draft, context),
      ...this.advice,
    ]));
  }

  /** Returns the edit's identity, which an inserted row takes as its own. */
  edit(operation: Operation): string {
    const edit = toEdit(operation);
    this.applyEdits([edit]);
    return edit.id;
  }

  /** Edits the draft until it would submit `spec`. */
  moveToward(spec: Slot): void {
    this.applyEdits(
      editsToward(this.form.root, this.draft, spec, this.context),
    );
  }

  applyFix({ path, value }: Required<Fix>): void {
    this.moveToward(setAt(this.spec, path, value));
  }

  /** Replaces the draft with one from the server, which is not an edit. */
  load(draft: Slot, base = this.base): void {
    this.draft = draft;
    this.base = base;
    this.revalidate();
  }

  /** Puts a server's errors on their fields, until those are edited. */
  showErrors(errors: FieldError[]): Issue[] {
    const { form, draft, context } = this;
    this.serverIssues = errors.map(({ pointer, message }) =>
      toIssue(
        { path: fromPointer(pointer), message },
        form.root,
        draft,
        context,
      ),
    );
    this.revalidate();
    return this.serverIssues;
  }

  /** Shows warnings that were worked out apart from validation. */
  advise(advice: Issue[]): void {
    this.advice = advice;
    this.revalidate();
  }

  focus(address: Address | undefined): void {
    this.target = address;
    this.notify();
  }

  reveal(revealed = true): void {
    this.revealed = revealed;
    this.notify();
  }

  private applyEdits(edits: Edit[]): void {
    this.draft = edits.reduce(applyEdit, this.draft);
    this.serverIssues = this.serverIssues.filter(
      ({ address }) =>
        !edits.some(
          ({ at }) => startsWith(at, address) || startsWith(address, at),
        ),
    );
    this.onEdit?.(edits);
    this.revalidate();
  }

  private revalidate(): void {
    this.index = undefined;
    this.notify();
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
