/** For tests: edits a bucket's spec the way the form on screen does. */
import type { JsonObject, Slot } from "@/lib/patch/json";
import { setAt, toPointer } from "@/lib/patch/path";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit, toEdit, type Operation } from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import type { Context } from "@/lib/schema/field";
import { validateDraftChange } from "@/lib/schema/validate-change";
import { bucketForm } from ".";

const { root } = bucketForm;

/** `before` is the applied spec. Without it, `spec` is a new submission. */
export function openEditor(
  spec: JsonObject,
  before?: JsonObject,
  context: Context = { name: "assets" },
) {
  let draft: Slot = toDraft(root, spec, context);

  const editor = {
    draft: () => draft,
    spec: () => toDocument(root, draft, context),
    issues: () => validateDraftChange(root, before, draft, context),
    pointers: (severity = "error") =>
      editor
        .issues()
        .filter((issue) => issue.severity === severity)
        .map((issue) => toPointer(issue.path)),

    edit(operation: Operation) {
      draft = applyEdit(draft, toEdit(operation));
      return editor;
    },
    set: (at: string, value: Slot) =>
      editor.edit({ op: "set", at: at.split("/"), value }),

    /** Clicks the first fix on offer. */
    fix() {
      const fix = editor.issues().find((issue) => issue.fix)?.fix;
      if (!fix) throw new Error("No issue offers a fix.");
      const target = setAt(editor.spec(), fix.path, fix.value);
      for (const edit of editsToward(root, draft, target, context)) {
        draft = applyEdit(draft, edit);
      }
      return editor;
    },
  };
  return editor;
}
