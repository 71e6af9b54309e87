import { useEffect } from "react";
import { checkDraft } from "@/lib/schema/checks";
import type { ResourceForm } from "@/lib/schema/form";
import type { FormStore } from "../form/store";
import { atPauses } from "./use-settled";

/** Runs the form's whole-document checks whenever typing pauses. */
export function useChecks(form: ResourceForm, store: FormStore) {
  useEffect(
    () =>
      atPauses(store, () =>
        store.advise((draft) => checkDraft(form, draft, store.context)),
      ),
    [form, store],
  );
}
