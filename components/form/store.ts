import type { JsonObject, Slot } from "@/lib/patch/json";
import { fromPointer, setAt, startsWith } from "@/lib/patch/path";
import { translateAddress } from "@/lib/schema/addresses";
import { toDocument, toDraft } from "@/lib/schema/draft";
import {
  applyEdit,
  toEdit,
  type Address,
  type Edit,
  type Operation,
} from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import type { Context } from "@/lib/schema/field";
import type { Form } from "@/lib/schema/form";
import { targetOf } from "@/lib/schema/inverse";
import { toIssue, type Issue } from "@/lib/schema/issue";
import { validateDraftChange } from "@/lib/schema/validate-change";
import type { FieldError } from "@/lib/server/problem";
import { Observable } from "../observable";
import { IssueIndex } from "./issue-index";
import { UndoHistory, type Direction } from "./undo-history";

/**
 * The draft of one form, and the source of truth for it. Controls subscribe to
 * their own slice, so a keystroke renders the same few components in any form.
 */
export class FormStore extends Observable {
  draft: Slot;
  /** The applied spec that is being edited. Absent when creating. */
  base: JsonObject | undefined;
  /** The control that should come into view and take the focus. */
  target: Address | undefined;
  /** Whether to show errors even on fields that were never visited. */
  revealed = false;
  /** The control that has the focus. */
  focused: Address | undefined;
  /** Counts the drafts that it has held. Row identities last for one. */
  generation = 0;
  readonly history = new UndoHistory();
  onFocus: ((address: Address | undefined) => void) | undefined;
  /** Told of the user's own edits, to save them. */
  onEdit: ((edits: Edit[]) => void) | undefined;

  private held = new Map<Address, Promise<boolean>>();
  private serverIssues: Issue[] = [];
  private advisor: ((draft: Slot) => Issue[]) | undefined;
  private judge: ((draft: Slot) => Issue[]) | undefined;
  private advice: Issue[] = [];
  private verdict: Issue[] = [];
  private index: IssueIndex | undefined;

  constructor(
    readonly form: Form,
    readonly context: Context,
    start: { base: JsonObject } | { initial: Slot },
  ) {
    super();
    this.base = "base" in start ? start.base : undefined;
    const spec = "base" in start ? start.base : start.initial;
    this.draft = toDraft(form.root, spec, context);
  }

  /** What submitting would store. */
  get spec(): JsonObject {
    return toDocument(this.form.root, this.draft, this.context);
  }

  get issues(): IssueIndex {
    const { form, base, draft, context, serverIssues } = this;
    return (this.index ??= new IssueIndex([
      ...serverIssues,
      ...validateDraftChange(form.root, base, draft, context),
      ...(this.judge?.(draft) ?? []),
      ...this.verdict,
      ...this.advice,
    ]));
  }

  /** Returns the edit's identity, which an inserted row takes as its own. */
  edit(operation: Operation): string {
    const edit = toEdit(operation);
    this.applyOwn([edit]);
    return edit.id;
  }

  /** Several edits that are undone as one. */
  editAll(operations: Operation[]): void {
    this.applyOwn(operations.map(toEdit));
  }

  /** Edits the draft until it would submit `spec`. */
  moveToward(spec: Slot): void {
    this.applyOwn(editsToward(this.form.root, this.draft, spec, this.context));
  }

  /** Lists of issues lag behind edits, and a fix's path counts rows. */
  applyFix({ address, message }: Issue): void {
    if (this.advisor) this.advise(this.advisor);
    const fix = this.issues
      .at(address)
      .find((issue) => issue.message === message)?.fix;
    if (fix) this.moveToward(setAt(this.spec, fix.path, fix.value));
  }

  /** Undoes or redoes the user's latest edit, and returns where it was. */
  takeBack(direction: Direction): Address | undefined {
    const edits = this.history.take(direction, this.draft);
    this.applyEdits(edits);
    const last = edits.at(-1);
    return (
      last && (last.op === "remove" ? last.at.slice(0, -1) : targetOf(last))
    );
  }

  /** Shows the draft with other people's edits in it. */
  load(draft: Slot): void {
    this.draft = draft;
    this.revalidate();
  }

  /** Moves on to a new draft, and keeps the user in the field that they were in. */
  restart(draft: Slot, base: JsonObject): void {
    const { form, context, focused } = this;
    const drafts = { from: this.draft, to: draft };
    this.target =
      focused && translateAddress(form.root, drafts, focused, context);
    this.base = base;
    this.advice = [];
    this.verdict = [];
    this.serverIssues = [];
    this.generation++;
    this.history.clear();
    this.load(draft);
  }

  /** Notes an edit that is on its way, as a secret's is until it is stored. */
  hold(address: Address, saved: Promise<boolean>): void {
    this.held.set(address, saved);
  }

  /** Waits for those edits, and gives the place of one that was not made. */
  async unsaved(): Promise<Address | undefined> {
    const held = [...this.held];
    this.held.clear();
    for (const [address, saved] of held) if (!(await saved)) return address;
  }

  noteFocus(address: Address | undefined): void {
    this.focused = address;
    this.onFocus?.(address);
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

  /** Adds validation that depends on more than the form and its draft. */
  judgeBy(judge: (draft: Slot) => Issue[]): void {
    this.judge = judge;
    this.revalidate();
  }

  /** Shows warnings that were worked out apart from validation. */
  advise(advisor: (draft: Slot) => Issue[]): void {
    this.advisor = advisor;
    this.advice = advisor(this.draft);
    this.revalidate();
  }

  /** Shows what only the server's validation finds, until its field is edited. */
  showVerdict(issues: Issue[]): void {
    if (issues.length + this.verdict.length === 0) return;
    this.verdict = issues;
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

  private applyOwn(edits: Edit[]): void {
    if (edits.length === 0) return;
    this.history.record(this.draft, edits);
    this.applyEdits(edits);
  }

  private applyEdits(edits: Edit[]): void {
    this.draft = edits.reduce(applyEdit, this.draft);
    const untouched = ({ address }: Issue) =>
      !edits.some(
        ({ at }) => startsWith(at, address) || startsWith(address, at),
      );
    this.serverIssues = this.serverIssues.filter(untouched);
    this.verdict = this.verdict.filter(untouched);
    this.onEdit?.(edits);
    this.revalidate();
  }

  private revalidate(): void {
    this.index = undefined;
    this.notify();
  }
}
