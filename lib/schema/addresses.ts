import type { Slot } from "@/lib/patch/json";
import { matchRows } from "@/lib/patch/rows";
import { nameByKeys } from "./describe";
import { toSpec } from "./draft";
import { rowIds, valueAt, type Address } from "./edits";
import { childField, type Context, type Field } from "./field";

/** The field one step down an address, and how many keys that step takes. */
function descend(field: Field, [key = "", branch = ""]: Address) {
  switch (field.widget) {
    case "list":
      return { child: field.row, length: 1 };
    case "projection":
      return { child: key === "view" ? field.shown : undefined, length: 1 };
    case "variant":
      return {
        child: key === "branches" ? field.branches[branch]?.field : undefined,
        length: 2,
      };
    default:
      return { child: childField(field, key), length: 1 };
  }
}

/** The labels on the way to an address, and the field that it ends at. */
export function describeAddress(
  field: Field,
  draft: Slot,
  address: Address,
): { field: Field; trail: string[] } {
  const { child, length } = descend(field, address);
  if (!child || address.length === 0) return { field, trail: [] };

  const value = valueAt(draft, address.slice(0, length));
  const rest = describeAddress(child, value, address.slice(length));
  if (field.widget === "projection" || field.widget === "variant") return rest;
  const name = field.widget === "list" ? nameByKeys(field, value) : undefined;
  return { ...rest, trail: [name ?? child.label, ...rest.trail] };
}

/** The same place in another draft, in which rows have other identities. */
export function translateAddress(
  field: Field,
  drafts: { from: Slot; to: Slot },
  address: Address,
  context: Context,
): Address | undefined {
  const { child, length } = descend(field, address);
  if (!child || address.length === 0) return address;

  const { from, to } = drafts;
  let step = address.slice(0, length);
  const source = valueAt(from, step);
  if (field.shape.type === "list" && Array.isArray(from) && Array.isArray(to)) {
    const specs = (rows: Slot[]) =>
      rows.map((row) => toSpec(child, row, context) ?? null);
    const origin = rowIds(from).indexOf(address[0] ?? "");
    const id =
      rowIds(to)[
        matchRows(field.shape, specs(from), specs(to)).indexOf(origin)
      ];
    if (id === undefined) return undefined;
    step = [id];
  }
  const rest = translateAddress(
    child,
    { from: source, to: valueAt(to, step) },
    address.slice(length),
    context,
  );
  return rest && [...step, ...rest];
}
