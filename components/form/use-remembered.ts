import { useEffect } from "react";
import { objectFrom } from "@/lib/patch/json";
import { childField } from "@/lib/schema/field";
import type { FormStore } from "./store";

const storageKey = (key: string) => `formwork:form:${key}`;

export function forget(key: string | undefined) {
  if (key) sessionStorage.removeItem(storageKey(key));
}

/** Keeps a form's answers, but never its secrets, across a reload of this tab. */
export function useRemembered(store: FormStore, key: string | undefined) {
  useEffect(() => {
    if (!key) return;
    const saved = sessionStorage.getItem(storageKey(key));
    if (saved) store.moveToward(JSON.parse(saved));

    let last = store.spec;
    return store.subscribe(() => {
      if (store.spec === last) return;
      last = store.spec;
      const answers = Object.entries(last).filter(
        ([name]) => childField(store.form.root, name)?.widget !== "password",
      );
      sessionStorage.setItem(
        storageKey(key),
        JSON.stringify(objectFrom(answers)),
      );
    });
  }, [store, key]);
}
