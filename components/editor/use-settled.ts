import { startTransition, useEffect, useState } from "react";
import type { JsonObject } from "@/lib/patch/json";
import { useScope } from "../form/scope";
import type { FormStore } from "../form/store";

export const PAUSE = 200;

/** Runs `work` soon, and then after each pause in editing, until it is stopped. */
export function atPauses(store: FormStore, work: () => void): () => void {
  let timer = setTimeout(work);
  let draft = store.draft;
  const unsubscribe = store.subscribe(() => {
    if (store.draft === draft) return;
    draft = store.draft;
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE);
  });
  return () => {
    clearTimeout(timer);
    unsubscribe();
  };
}

export interface Settled {
  base: JsonObject;
  spec: JsonObject;
}

/** The draft as of the last pause in typing, for whole-document work. */
export function useSettled(): Settled {
  const { store } = useScope();
  const [spec, setSpec] = useState(store.spec);
  const [base, setBase] = useState(store.base ?? spec);

  useEffect(
    () =>
      atPauses(store, () =>
        startTransition(() => {
          setSpec(store.spec);
          setBase(store.base ?? store.spec);
        }),
      ),
    [store],
  );

  return { base, spec };
}
