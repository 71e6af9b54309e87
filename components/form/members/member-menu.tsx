import { Ellipsis } from "lucide-react";
import { Menu, MenuItem } from "@/components/ui/menu";
import { equal, type Slot } from "@/lib/patch/json";
import { toDraft, toSpec } from "@/lib/schema/draft";
import type { Address } from "@/lib/schema/edits";
import { initialValue, type Field } from "@/lib/schema/field";
import { mayBeSecret } from "@/lib/schema/secrets";
import { useScope, useValue } from "../scope";

interface Props {
  field: Field;
  address: Address;
  /** Only an entry of a map can be renamed. */
  onRename?(): void;
}

/** The values that a control cannot show apart: absent, empty and null. */
export function MemberMenu(props: Props) {
  return (
    <Menu
      align="end"
      trigger={
        <button
          type="button"
          data-secondary
          className="grid size-6 shrink-0 place-items-center rounded text-muted hover:bg-sunken hover:text-ink"
        >
          <Ellipsis />
          <span className="sr-only">Actions for {props.field.label}</span>
        </button>
      }
    >
      <Actions {...props} />
    </Menu>
  );
}

function emptyValueOf(field: Field): Slot {
  switch (field.widget) {
    case "group":
      return {};
    case "list":
    case "chips":
    case "multi-select":
      return [];
    default:
      return field.widget === "text" || mayBeSecret(field) ? "" : undefined;
  }
}

function Actions({ field, address, onRename }: Props) {
  const { store } = useScope();
  const { context } = store;
  const value = toSpec(field, useValue(address), context);
  const usual = initialValue({ ...field, optional: false });
  const empty = emptyValueOf(field);

  const item = (label: string, next: Slot) => (
    <MenuItem
      disabled={equal(next, value) && (next !== undefined || !onRename)}
      onSelect={() =>
        store.edit({
          op: "set",
          at: address,
          value: toDraft(field, next, context),
        })
      }
    >
      {label}
    </MenuItem>
  );
  const hasDefault = usual !== undefined && !equal(usual, empty);
  return (
    <>
      {onRename && <MenuItem onSelect={onRename}>Rename…</MenuItem>}
      {hasDefault && item("Set to the default", usual)}
      {empty !== undefined && item("Set to empty", empty)}
      {field.nullable && item("Set to null", null)}
      {item("Remove", undefined)}
    </>
  );
}
