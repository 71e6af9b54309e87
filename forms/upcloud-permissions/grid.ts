import { member, type Json, type Slot } from "@/lib/patch/json";
import { toDraft } from "@/lib/schema/draft";
import { rowIds, type Address, type Operation } from "@/lib/schema/edits";
import type { Context } from "@/lib/schema/field";
import { permission } from "./field";
import {
  EVERY,
  identityOf,
  keyOf,
  TAG,
  TARGET_TYPES,
  wildcardOf,
  withStorage,
  type Identity,
  type Permission,
  type Target,
} from "./permission";

/** A target. A tag has a second column, for its `storage` option. */
export interface Column extends Target {
  key: string;
  /** What the provider calls it, if that is known. */
  name?: string;
  storage: boolean;
}

export function columnKey(target: Target, storage = false): string {
  const { target_type, target_identifier } = target;
  return JSON.stringify([target_type, target_identifier, storage]);
}

const collator = new Intl.Collator("en", { numeric: true });

export function sortedUsers(users: Iterable<string>): string[] {
  return [...new Set(users)].sort(collator.compare);
}

/** The targets by type, each type led by its wildcard. */
export function columnsOf(
  targets: Iterable<Target>,
  names: Map<string, string>,
): Column[] {
  const byType = new Map<string, Set<string>>(
    TARGET_TYPES.map(({ value }) => [value, new Set()]),
  );
  for (const { target_type, target_identifier } of targets) {
    const identifiers = byType.get(target_type) ?? new Set();
    byType.set(target_type, identifiers.add(target_identifier));
  }

  const shown = (identifier: string) => names.get(identifier) ?? identifier;
  return [...byType].flatMap(([target_type, identifiers]) => {
    if (identifiers.size === 0) return [];
    const specific = [...identifiers]
      .filter((identifier) => identifier !== EVERY)
      .sort((a, b) => shown(a).localeCompare(shown(b), "en"));

    return [EVERY, ...specific].flatMap((target_identifier) => {
      const target = { target_type, target_identifier };
      const name = names.get(target_identifier);
      return (target_type === TAG ? [false, true] : [false]).map((storage) => ({
        ...target,
        key: columnKey(target, storage),
        name,
        storage,
      }));
    });
  });
}

/** The permissions that are applied, and those of the draft. */
export type Versions = Record<"base" | "draft", Map<string, Permission>>;

function identityAt(user: string, column: Column): Identity {
  return identityOf({ ...column, user });
}

export function cellOf(versions: Versions, user: string, column: Column) {
  const identity = identityAt(user, column);
  const key = keyOf(identity);
  const [applied, drafted] = [versions.base.get(key), versions.draft.get(key)];
  const grants = (found: Permission | undefined) =>
    found !== undefined && (!column.storage || withStorage(found.row));

  return {
    granted: grants(drafted),
    pending: grants(drafted) !== grants(applied),
    covered:
      column.target_identifier !== EVERY &&
      grants(versions.draft.get(keyOf(wildcardOf(identity)))),
    /** Its place in the draft's list. */
    index: drafted?.index,
    /**
     * The identity that its row gets. It is the same for everyone, so two people
     * who tick one cell add one row.
     */
    rowId: applied ? String(applied.index) : key.slice(0, MAX_ROW_ID),
  };
}

/** Colleagues are told of the row in focus, in keys of at most this length. */
const MAX_ROW_ID = 256;

/** The list in a draft. */
interface Rows {
  at: Address;
  rows: Json[];
  context: Context;
}

/** The edits that flip a cell. They touch no other row. */
export function toggleCell(
  { at, rows, context }: Rows,
  versions: Versions,
  user: string,
  column: Column,
): Operation[] {
  const identity = identityAt(user, column);
  const key = keyOf(identity);
  const applied = versions.base.get(key);
  const { granted, rowId } = cellOf(versions, user, column);
  const ids = rowIds(rows);
  const own = ids.filter((_, index) => keyOf(identityOf(rows[index])) === key);

  const setStorage = (id: string, value: Slot): Operation => ({
    op: "set",
    at: [...at, id, "options", "storage"],
    value,
  });
  if (own.length > 0 && !column.storage) {
    return own.map((id) => ({ op: "remove", at: [...at, id] }));
  }
  if (own.length > 0) {
    // There and back must not leave a value where there was none.
    const was = member(member(applied?.row, "options"), "storage");
    const off = was === "yes" ? "no" : was;
    return own.map((id) => setStorage(id, granted ? off : "yes"));
  }

  // One that is applied comes back as it was, and where it was.
  const value = toDraft(permission, applied?.row ?? identity, context) ?? null;
  const before = applied && ids.find((id) => Number(id) > applied.index);
  // In the list, the row with this identity may have been given another target.
  let row = rowId;
  while (ids.includes(row)) row += "+";
  return [
    { op: "insert", at, value, row, before },
    ...(column.storage ? [setStorage(row, "yes")] : []),
  ];
}
