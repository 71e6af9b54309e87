import type { Slot } from "@/lib/patch/json";
import { toDocument, toDraft } from "./draft";
import type { Context } from "./field";
import type { ResourceForm } from "./form";
import { toIssue, type Issue } from "./issue";
import { validateDraft } from "./validate";

/** A form's advice on a whole draft, as warnings on its fields. */
export function checkDraft(
  form: ResourceForm,
  draft: Slot,
  context: Context,
): Issue[] {
  const { root } = form;
  return form
    .checks(toDocument(root, draft, context), context)
    .map((finding) =>
      toIssue({ ...finding, severity: "warning" }, root, draft, context),
    );
}

/** All that there is to say about a spec by itself: its faults, then advice. */
export function inspectSpec(
  form: ResourceForm,
  spec: Slot,
  context: Context,
): Issue[] {
  const draft = toDraft(form.root, spec, context);
  return [
    ...validateDraft(form.root, draft, context),
    ...checkDraft(form, draft, context),
  ];
}
