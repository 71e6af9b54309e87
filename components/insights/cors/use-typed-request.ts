import { useState } from "react";
import { exampleRequest } from "@/forms/bucket/cors/examples";
import type { Dialect } from "@/forms/bucket/cors/preflight";
import type { Rule } from "@/forms/bucket/cors/rule";
import { useScope } from "@/components/form/scope";
import type { FormStore } from "@/components/form/store";

export interface Typed {
  origin: string;
  method: string;
  headers: string;
  dialect: Dialect;
}

/** An editor's store outlives its tabs, and so does what is kept by it. */
const remembered = new WeakMap<FormStore, Partial<Typed>>();

/** A control that was never touched follows the first rule. */
export function useTypedRequest(first: Rule | undefined) {
  const { store } = useScope();
  const [edits, setEdits] = useState(remembered.get(store));

  function edit(more: Partial<Typed>) {
    const next = { ...edits, ...more };
    remembered.set(store, next);
    setEdits(next);
  }

  const example = exampleRequest(first);
  const typed: Typed = { ...example, headers: "", dialect: "aws", ...edits };
  return { typed, edit };
}
