import {
  isObject,
  member,
  objectFrom,
  withMember,
  type Json,
  type Slot,
} from "@/lib/patch/json";

/** A place in a draft: object keys and row identities, never indexes. */
export type Address = readonly string[];

/**
 * `before` names the row to land in front of. Without it, the row goes last.
 * Putting something back keeps its identities: `row` is its own, and `ids` are
 * those of each list inside it, depth first.
 */
export type Operation =
  | { op: "set"; at: Address; value?: Json; ids?: string[][] }
  | {
      op: "insert";
      at: Address;
      value: Json;
      before?: string;
      row?: string;
      ids?: string[][];
    }
  | { op: "move"; at: Address; before?: string }
  | { op: "remove"; at: Address };

/** An inserted row takes the edit's `id` as its identity. */
export type Edit = Operation & { id: string };

// Kept beside the lists rather than in them, so that rows stay plain data.
const identities = new WeakMap<Json[], string[]>();

/** A list that was never edited is numbered as it was in the draft's base. */
export function rowIds(rows: Json[]): string[] {
  let ids = identities.get(rows);
  if (!ids) identities.set(rows, (ids = rows.map((_, i) => String(i))));
  return ids;
}

function identified(rows: Json[], ids: string[]): Json[] {
  identities.set(rows, ids);
  return rows;
}

export function valueAt(draft: Slot, address: Address): Slot {
  return address.reduce<Slot>(
    (parent, key) =>
      Array.isArray(parent)
        ? parent[rowIds(parent).indexOf(key)]
        : member(parent, key),
    draft,
  );
}

/**
 * Returns the edited draft, which shares every untouched part with the old one.
 * An edit to a row that is gone changes nothing, nor does inserting one twice.
 */
export function applyEdit(draft: Slot, edit: Edit): Slot {
  switch (edit.op) {
    case "set":
      return update(draft, edit.at, () =>
        adopt(edit.value, edit.id, edit.ids?.values()),
      );
    case "insert":
      return update(draft, edit.at, (rows) => {
        const list = Array.isArray(rows) ? rows : [];
        const id = edit.row ?? edit.id;
        if (rowIds(list).includes(id)) return rows;
        const row = adopt(edit.value, edit.id, edit.ids?.values()) ?? null;
        return place(list, row, id, edit.before);
      });
    case "remove":
      return update(draft, edit.at, () => undefined);
    case "move":
      return update(draft, edit.at.slice(0, -1), (rows) => {
        const id = edit.at.at(-1) ?? "";
        const row = valueAt(rows, [id]);
        if (!Array.isArray(rows) || row === undefined) return rows;
        if (edit.before === id) return rows;
        const others = withRow(rows, rowIds(rows).indexOf(id), undefined);
        return place(others, row, id, edit.before);
      });
  }
}

function update(
  node: Slot,
  address: Address,
  change: (old: Slot) => Slot,
): Slot {
  const [key, ...rest] = address;
  if (key === undefined) return change(node);

  const old = valueAt(node, [key]);
  if (Array.isArray(node) && old === undefined) return node;
  const child = update(old, rest, change);
  if (child === old) return node;

  return Array.isArray(node)
    ? withRow(node, rowIds(node).indexOf(key), child)
    : withMember(isObject(node) ? node : {}, key, child);
}

function withRow(rows: Json[], index: number, row: Slot): Json[] {
  const ids = rowIds(rows);
  return row === undefined
    ? identified(rows.toSpliced(index, 1), ids.toSpliced(index, 1))
    : identified(rows.with(index, row), ids);
}

function place(rows: Json[], row: Json, id: string, before?: string): Json[] {
  const ids = rowIds(rows);
  const anchor = before === undefined ? -1 : ids.indexOf(before);
  const index = anchor < 0 ? rows.length : anchor;
  return identified(rows.toSpliced(index, 0, row), ids.toSpliced(index, 0, id));
}

/** Copies an edit's value, giving its rows the `known` identities or new ones. */
function adopt(
  value: Slot,
  editId: string,
  known?: Iterator<string[], undefined>,
): Slot {
  if (Array.isArray(value)) {
    const ids = known?.next().value;
    const fit =
      ids?.length === value.length && new Set(ids).size === ids.length;
    return identified(
      value.map((row) => adopt(row, editId, known) ?? null),
      fit ? ids : value.map((_, index) => `${editId}.${index}`),
    );
  }
  // Sending it as JSON does the same, and both ends must hold one draft.
  if (typeof value === "number" && !Number.isFinite(value)) return null;
  if (!isObject(value)) return value;
  return objectFrom(
    Object.entries(value).map(([key, child]) => [
      key,
      adopt(child, editId, known),
    ]),
  );
}

/** Unlike `randomUUID`, this works on plain HTTP pages too. */
export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}

export function toEdit(operation: Operation): Edit {
  return { ...operation, id: randomId() };
}
