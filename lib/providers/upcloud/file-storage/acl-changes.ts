import { equal } from "@/lib/patch/json";
import type { Entry } from "./service";

/** Without `from` an entry is added, and without `to` it is removed. */
export type EntryChange =
  { from: Entry; to?: Entry } | { from?: undefined; to: Entry };

/**
 * The calls from one ACL to another. Removals come first, so the ACL never
 * exceeds its limit. Each entry on the way is one of the old or the new ones, so
 * no client ever has access that neither ACL gives.
 */
export function aclChanges(before: Entry[], after: Entry[]): EntryChange[] {
  const named = (entries: Entry[], { name }: Entry) =>
    entries.find((entry) => entry.name === name);
  const unclaimed = before.filter((entry) => !named(after, entry));

  /** An entry for the same client under a new name has been renamed. */
  function renamedFrom({ target }: Entry) {
    const index = unclaimed.findIndex((entry) => entry.target === target);
    return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
  }

  const edits: EntryChange[] = [];
  const additions: EntryChange[] = [];
  for (const to of after) {
    const from = named(before, to) ?? renamedFrom(to);
    if (!from) additions.push({ to });
    else if (!equal(from, to)) edits.push({ from, to });
  }
  return [...unclaimed.map((from) => ({ from })), ...edits, ...additions];
}
