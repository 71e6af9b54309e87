import { isObject, type Json, type Slot } from "@/lib/patch/json";
import { setAt } from "@/lib/patch/path";
import { toDraft, toSpec } from "@/lib/schema/draft";
import { rowIds, valueAt, type Address } from "@/lib/schema/edits";
import { initialValue, type FieldOf } from "@/lib/schema/field";
import type { FormStore } from "../store";

const NO_ROWS: Json[] = [];

export function rowsAt(store: FormStore, address: Address): Json[] {
  const rows = valueAt(store.draft, address);
  return Array.isArray(rows) ? rows : NO_ROWS;
}

export type RowActions = ReturnType<typeof rowActions>;

/** What can be done to a list's rows. Each reads the list as it is just then. */
export function rowActions(
  store: FormStore,
  list: FieldOf<"list">,
  at: Address,
) {
  const ids = () => rowIds(rowsAt(store, at));
  const neighbour = (id: string, offset: number) =>
    ids()[ids().indexOf(id) + offset];
  const specOf = (row: Slot) => toSpec(list.row, row, store.context) ?? null;
  const rowSpec = (id: string) => specOf(valueAt(store.draft, [...at, id]));

  function insert(spec: Slot, before?: string): string {
    const others = rowsAt(store, at).map(specOf);
    const completed =
      (isObject(spec) && list.completeRow?.(spec, others)) || spec;
    const value = toDraft(list.row, completed, store.context) ?? null;
    return store.edit({ op: "insert", at, value, before });
  }

  const focusRow = (id: string) => store.focus([...at, id]);

  return {
    add: (spec = initialValue(list.row)) => focusRow(insert(spec)),

    duplicate: (id: string) => focusRow(insert(rowSpec(id), neighbour(id, 1))),

    addSiblings(address: Address, values: string[]) {
      const [id = "", ...path] = address.slice(at.length);
      const before = neighbour(id, 1);
      for (const value of values)
        insert(setAt(rowSpec(id), path, value), before);
    },

    move(id: string, direction: "up" | "down") {
      const before = neighbour(id, direction === "up" ? -1 : 2);
      store.edit({ op: "move", at: [...at, id], before });
    },

    /** Returns a function that puts the row back. */
    remove(id: string) {
      const spec = rowSpec(id);
      const before = neighbour(id, 1);
      // Such a list would stay as `[]`, though it may never have been there.
      const goes = list.verbatim && list.optional && ids().length === 1;
      store.edit(goes ? { op: "set", at } : { op: "remove", at: [...at, id] });
      return () => void insert(spec, before);
    },
  };
}
