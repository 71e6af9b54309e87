import { startTransition, useEffect, useState } from "react";
import { useScope } from "../form/scope";
import type { FormStore } from "../form/store";

const PAUSE = 200;

const snapshot = ({ base = {}, spec, issues }: FormStore) => ({
  base,
  spec,
  issues,
});

export type Settled = ReturnType<typeof snapshot>;

/** The draft as of the last pause in typing, for whole-document work. */
export function useSettled(): Settled {
  const { store } = useScope();
  const [settled, setSettled] = useState(() => snapshot(store));

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const settle = () =>
      startTransition(() =>
        setSettled((old) =>
          old.issues === store.issues ? old : snapshot(store),
        ),
      );
    const unsubscribe = store.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(settle, PAUSE);
    });
    settle();
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [store]);

  return settled;
}
