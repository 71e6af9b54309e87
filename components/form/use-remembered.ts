import { useEffect } from "react";
import { keysOf, member, objectFrom, type Slot } from "@/lib/patch/json";
import { childField, type Field } from "@/lib/schema/field";
import type { FormStore } from "./store";

const storageKey = (key: string) => `formwork:form:${key}`;

export function forget(key: string | undefined) {
  if (key) sessionStorage.removeItem(storageKey(key));
}

function withoutSecrets(field: Field | undefined, value: Slot): Slot {
  if (field?.widget === "password") return undefined;
  if (field?.widget !== "group") return value;
  return objectFrom(
    keysOf(value).map((key) => [
      key,
      withoutSecrets(childField(field, key), member(value, key)),
    ]),
  );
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
      const answers = withoutSecrets(store.form.root, last);
      sessionStorage.setItem(storageKey(key), JSON.stringify(answers));
    });
  }, [store, key]);
}
