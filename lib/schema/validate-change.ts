import { isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { toDraft, toSpec } from "./draft";
import type { Context, Field } from "./field";
import { toIssue, type Issue } from "./issue";
import { remember } from "./remember";
import { tolerateInherited } from "./tolerate";
import { transitions } from "./transitions";
import { validate, validateDraft } from "./validate";

/** Validates a spec as an edit to `before`, which is absent on creation. */
export function validateChange(
  root: Field,
  before: Slot,
  after: Slot,
  context: Context,
): Issue[] {
  const draft = toDraft(root, after, context);
  return validateDraftChange(root, before, draft, context);
}

const earlierIssues = remember<JsonObject, Issue[]>(validate);

/**
 * Beyond plain validation, this refuses edits that are not allowed, such as to
 * an immutable field, and only warns of problems that were there before.
 */
export function validateDraftChange(
  root: Field,
  before: Slot,
  draft: Slot,
  context: Context,
): Issue[] {
  const after = toSpec(root, draft, context);
  const issues = tolerateInherited(
    validateDraft(root, draft, context),
    { shape: root.shape, before, after },
    () => (isObject(before) ? earlierIssues(root, before, context) : []),
  );
  return [...issues, ...refusedEdits(root, before, draft, context)];
}

/** The edits in a draft that may not be made to `before`, each with its fix. */
export function refusedEdits(
  root: Field,
  before: Slot,
  draft: Slot,
  context: Context,
): Issue[] {
  if (before === undefined) return [];
  const after = toSpec(root, draft, context);
  return [...transitions(root, before, after, context, [])].map((finding) =>
    toIssue(finding, root, draft, context),
  );
}
