import { useState } from "react";
import type { FormSource } from "@/forms/custom/sources/source";
import { equal } from "@/lib/patch/json";

export interface WorkingCopy {
  kind: string;
  source: FormSource;
  /** The version that it began as. Absent for a new form. */
  base?: number;
}

function recall(key: string): WorkingCopy | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Edits to a form's source, kept across a reload of this tab. Browser only. */
export function useWorkingCopy(name: string, saved: WorkingCopy) {
  const key = `formwork:form-source:${name}`;
  const [edited, setEdited] = useState(() => recall(key));
  const [atRisk, setAtRisk] = useState(false);
  const isSaved = ({ kind, source }: WorkingCopy) =>
    kind === saved.kind && equal(source, saved.source);
  const copy = edited && !isSaved(edited) ? edited : saved;

  function keep(next: WorkingCopy | undefined) {
    setEdited(next);
    try {
      if (next) sessionStorage.setItem(key, JSON.stringify(next));
      else sessionStorage.removeItem(key);
      setAtRisk(false);
    } catch {
      setAtRisk(next !== undefined);
    }
  }

  return {
    copy,
    isEdited: copy !== saved,
    /** Whether the browser had no room to keep the edits. */
    atRisk,
    edit(change: Partial<WorkingCopy>) {
      const next = { ...copy, ...change };
      keep(isSaved(next) ? undefined : next);
    },
    discard: () => keep(undefined),
  };
}
