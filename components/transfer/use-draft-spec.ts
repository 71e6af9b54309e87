import { useMemo, useSyncExternalStore } from "react";
import { toDocument } from "@/lib/schema/draft";
import { useEditor } from "../editor/editor-context";

/** Never behind the draft, or an import would undo an edit that just arrived. */
export function useDraftSpec() {
  const { store } = useEditor().session;
  const draft = useSyncExternalStore(store.subscribe, () => store.draft);
  return useMemo(
    () => toDocument(store.form.root, draft, store.context),
    [store, draft],
  );
}
