import { startTransition, useEffect, useState } from "react";
import type { JsonObject } from "@/lib/patch/json";
import { useScope } from "../form/scope";
import type { FormStore } from "../form/store";

const PAUSE = 200;

/** With several people typing, there may be no pause. */
const MAX_WAIT = 2_000;

/** Runs `work` soon, and then after each pause in editing, until it is stopped. */
export function atPauses(
  store: FormStore,
  work: () => void,
  watched: "draft" | "issues" = "draft",
): () => void {
  let last = store[watched];
  let deadline: number | undefined;
  function run() {
    deadline = undefined;
    work();
  }

  let timer = setTimeout(run);
  const unsubscribe = store.subscribe(() => {
    if (store[watched] === last) return;
    last = store[watched];
    deadline ??= Date.now() + MAX_WAIT;
    clearTimeout(timer);
    timer = setTimeout(run, Math.min(PAUSE, deadline - Date.now()));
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
