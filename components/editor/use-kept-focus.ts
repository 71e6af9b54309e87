import { useEffect } from "react";
import { valueAt, type Address } from "@/lib/schema/edits";
import type { FormStore } from "../form/store";

let left: { path: string; form: string; at: Address | undefined } | undefined;

/** A form's new version replaces the editor, under someone who may be typing. */
export function useKeptFocus(store: FormStore, path: string, form = "") {
  useEffect(() => {
    const at = left?.path === path && left.form !== form && left.at;
    if (at && valueAt(store.draft, at) !== undefined) store.focus(at);
    return () => void (left = { path, form, at: store.focused });
  }, [store, path, form]);
}
