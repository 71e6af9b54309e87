import { useState } from "react";

/** `base` is the version that the edits began from. A new thing has none. */
type Versioned = { base?: number };

function recall<Copy>(key: string): Copy | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Edits that are not saved yet, kept across a reload of this tab. Browser only. */
export function useUnsavedEdits<Copy extends Versioned>(
  name: string,
  saved: Copy,
  isSaved: (copy: Copy) => boolean,
) {
  const key = `formwork:${name}`;
  const [edited, setEdited] = useState(() => recall<Copy>(key));
  const [atRisk, setAtRisk] = useState(false);
  const copy = edited && !isSaved(edited) ? edited : saved;

  function keep(next: Copy | undefined) {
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
    edit(change: Partial<Copy>) {
      const next = { ...copy, ...change };
      keep(isSaved(next) ? undefined : next);
    },
    discard: () => keep(undefined),
  };
}
