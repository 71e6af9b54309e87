import { useState } from "react";

/** `base` is the version that the edits began from. A new thing has none. */
type Versioned = { base?: number };

/** Why a reload would lose the edits. */
export type Risk = "no-room" | "secrets";

function recall<Copy>(key: string): Copy | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * Edits that are not saved yet, kept across a reload of this tab unless they
 * may hold secrets. Browser only.
 */
export function useUnsavedEdits<Copy extends Versioned>(
  name: string,
  saved: Copy,
  isSaved: (copy: Copy) => boolean,
  mayHoldSecrets?: (copy: Copy) => boolean,
) {
  const key = `formwork:${name}`;
  const [edited, setEdited] = useState(() => recall<Copy>(key));
  const [atRisk, setAtRisk] = useState<Risk>();
  const copy = edited && !isSaved(edited) ? edited : saved;

  function keep(next: Copy | undefined) {
    setEdited(next);
    const withheld = next && mayHoldSecrets?.(next);
    try {
      if (next && !withheld) sessionStorage.setItem(key, JSON.stringify(next));
      else sessionStorage.removeItem(key);
      setAtRisk(withheld ? "secrets" : undefined);
    } catch {
      setAtRisk(next && "no-room");
    }
  }

  return {
    copy,
    isEdited: copy !== saved,
    atRisk,
    edit(change: Partial<Copy>) {
      const next = { ...copy, ...change };
      keep(isSaved(next) ? undefined : next);
    },
    discard: () => keep(undefined),
  };
}
