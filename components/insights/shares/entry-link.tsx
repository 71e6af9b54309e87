import type { ReactNode } from "react";
import type { Granting } from "@/forms/file-storage/access/effective";
import { addressOf } from "@/lib/schema/issue";
import { useScope } from "@/components/form/scope";

/** Opens an ACL entry in the form. */
export function EntryLink({
  granting: { node, grant },
  children,
}: {
  granting: Granting;
  children?: ReactNode;
}) {
  const { store } = useScope();

  function open() {
    const path = ["shares", node.index, "acl", grant.index, "target"];
    store.focus(addressOf(store.form.root, store.draft, path, store.context));
  }

  return (
    <button
      type="button"
      className="min-h-6 min-w-6 text-left wrap-anywhere underline decoration-edge underline-offset-2 hover:decoration-ink"
      onClick={open}
    >
      {grant.name || grant.target}
      {children}
    </button>
  );
}
