import { equal, isObject, member, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { matchRows } from "@/lib/patch/rows";
import { toDraft, toSpec } from "./draft";
import type { Context, Field, Finding } from "./field";
import { toIssue, type Issue } from "./issue";
import { tolerateInherited } from "./tolerate";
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

const earlierIssues = new WeakMap<object, Issue[]>();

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
    () => {
      if (!isObject(before)) return [];
      const known =
        earlierIssues.get(before) ?? validate(root, before, context);
      earlierIssues.set(before, known);
      return known;
    },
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
  const after = toSpec(root, draft, context);
  return [...transitions(root, before, after, context, [])].map((finding) =>
    toIssue(finding, root, draft, context),
  );
}

function* transitions(
  field: Field,
  before: Slot,
  after: Slot,
  context: Context,
  path: Path,
): Iterable<Finding> {
  if (before === undefined || equal(before, after)) return;

  if (field.immutable) {
    const fix = { label: "Change it back", value: before };
    yield { path, message: field.immutable, fix };
  }
  const wellTyped = (value: Slot) =>
    value === undefined || field.schema.safeParse(value).success;
  if (field.transition && wellTyped(before) && wellTyped(after)) {
    for (const finding of field.transition(before, after, context)) {
      yield { ...finding, path: [...path, ...(finding.path ?? [])] };
    }
  }

  if (field.widget === "projection") {
    yield* transitions(field.stored, before, after, context, path);
  } else if (field.widget === "group") {
    for (const [key, child] of Object.entries(field.fields)) {
      const [from, to] = [member(before, key), member(after, key)];
      yield* transitions(child, from, to, context, [...path, key]);
    }
  } else if (field.widget === "list" && field.shape.type === "list") {
    if (!Array.isArray(before) || !Array.isArray(after)) return;
    for (const [i, origin] of matchRows(field.shape, before, after).entries()) {
      const from = origin === undefined ? undefined : before[origin];
      yield* transitions(field.row, from, after[i], context, [...path, i]);
    }
  }
}
