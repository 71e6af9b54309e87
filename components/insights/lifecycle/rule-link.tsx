import { useScope } from "@/components/form/scope";
import { addressOf } from "@/lib/schema/issue";

/** A rule's name, which opens the rule in the form. */
export function RuleLink({ index, id }: { index: number; id?: string }) {
  const { store } = useScope();

  function open() {
    const { form, draft, context } = store;
    const path = ["lifecycle", index, "ID"];
    store.focus(addressOf(form.root, draft, path, context));
  }

  return (
    <button
      type="button"
      className="link min-h-6 min-w-6 text-left font-mono wrap-anywhere"
      onClick={open}
    >
      <span className="sr-only">Open </span>
      {id || `rule ${index + 1}`}
    </button>
  );
}
