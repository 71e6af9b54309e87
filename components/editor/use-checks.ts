import { useEffect } from "react";
import { checkDraft } from "@/lib/schema/checks";
import type { ResourceForm } from "@/lib/schema/form";
import type { FormStore } from "../form/store";
import { atPauses } from "./use-settled";

/** Runs the form's whole-document checks whenever typing pauses. */
export function useChecks(form: ResourceForm, store: FormStore) {
  useEffect(() => {
    let checked: unknown;
    return atPauses(store, () => {
      if (store.draft === checked) return;
      checked = store.draft;
      store.advise(checkDraft(form, store.draft, store.context));
    });
  }, [form, store]);
}
