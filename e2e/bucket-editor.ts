import { bucketForm } from "@/forms/bucket";
import { setAt, toPointer } from "@/lib/patch/path";
import { validateDraftChange } from "@/lib/schema/validate-change";
import { openForm } from "./form-editor";

const { root } = bucketForm;

/** `before` is the applied spec. Without it, `spec` is a new submission. */
export function openEditor(spec, before?, context = { name: "assets" }) {
  const form = openForm(root, spec, context);

  const editor = {
    draft: () => form.draft,
    spec: form.spec,
    issues: () => validateDraftChange(root, before, form.draft, context),
    pointers: (severity = "error") =>
      editor
        .issues()
        .filter((issue) => issue.severity === severity)
        .map((issue) => toPointer(issue.path)),

    edit(operation) {
      form.edit(operation);
      return editor;
    },
    set: (at, value) => editor.edit({ op: "set", at: at.split("/"), value }),

    /** Clicks the first fix on offer. */
    fix() {
      const { fix } = editor.issues().find((issue) => issue.fix);
      form.reach(setAt(form.spec(), fix.path, fix.value));
      return editor;
    },
  };
  return editor;
}
