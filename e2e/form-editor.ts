import type { Slot } from "@/lib/patch/json";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { toPointer } from "@/lib/patch/path";
import { toDocument, toDraft } from "@/lib/schema/draft";
import {
  applyEdit,
  toEdit,
  type Edit,
  type Operation,
} from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import type { Field } from "@/lib/schema/field";
import type { Issue } from "@/lib/schema/issue";
import { validateDraftChange } from "@/lib/schema/validate-change";

/** Edits an applied spec the way that the form on screen does. */
export function openForm(root: Field, base: Slot, context = {}) {
  const opened = toDraft(root, base, context);
  const original = toDocument(root, opened, context);

  const form = {
    draft: opened,
    edits: [] as Edit[],
    spec: () => toDocument(root, form.draft, context),
    patch: () => createMergePatch(original, form.spec()),
    issues: () => validateDraftChange(root, base, form.draft, context),

    apply(edit: Edit) {
      form.edits.push(edit);
      form.draft = applyEdit(form.draft, edit);
      return form;
    },
    edit: (operation: Operation) => form.apply(toEdit(operation)),
    /** `address` is its steps, with spaces between them. */
    set: (address: string, value?: Slot) =>
      form.edit({ op: "set", at: address.split(" "), value }),
    reach(target: Slot) {
      editsToward(root, form.draft, target, context).forEach(form.apply);
      return form;
    },
  };
  return form;
}

/** Issues as "severity pointer" lines. */
export function located(issues: Issue[]): string[] {
  return issues.map(({ severity, path }) => `${severity} ${toPointer(path)}`);
}
