import { usePathname, useRouter } from "next/navigation";
import { useCallback } from "react";
import type { Address } from "@/lib/schema/edits";
import { sectionOf } from "@/lib/schema/form";
import { useEditor } from "./editor-context";

/** The open section or view. Both are absent on the resource's other pages. */
export function useSection() {
  const { form, views, href } = useEditor();
  const router = useRouter();
  const id = usePathname().slice(href().length + 1);
  const section = id
    ? form.sections.find((other) => other.id === id)
    : form.sections[0];
  const view = views.find((other) => other.id === id);
  const current = (section ?? view)?.id;

  // The whole draft is already here, so changing tabs needs no server.
  const open = useCallback(
    (next: string) => {
      if (!current) router.push(href(next));
      else if (current !== next) history.pushState(null, "", href(next));
    },
    [current, router, href],
  );

  function openFor({ address: [key] }: { address: Address }) {
    const holder = sectionOf(form, key);
    open((holder ?? section ?? form.sections[0])?.id ?? "");
  }

  return { section, view, open, openFor };
}
