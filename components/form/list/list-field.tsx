import { Search } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { toast } from "sonner";
import { Sentence } from "@/components/ui/sentence";
import { toSpec } from "@/lib/schema/draft";
import { rowIds } from "@/lib/schema/edits";
import type { FieldOf } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import { ContainerFrame, type WidgetProps } from "../field-frame";
import { useScope, useStore, useTargetKey } from "../scope";
import { AddRow } from "./add-row";
import { DRAWINGS } from "./drawings";
import { GridRows } from "./grid-rows";
import { rowActions, rowsAt } from "./row-actions";
import type { RowsProps } from "./rows-props";
import { SentenceRows } from "./sentence-rows";
import { AddSiblingRows } from "./sibling-rows";

const SEARCHABLE_FROM = 10;

export function ListField(props: WidgetProps<FieldOf<"list">>) {
  const { field, address, locked } = props;
  const Drawing = field.drawing && DRAWINGS[field.drawing];
  const rows = <Rows {...props} />;
  return (
    <ContainerFrame {...props}>
      {Drawing ? <Drawing {...{ address, locked }}>{rows}</Drawing> : rows}
    </ContainerFrame>
  );
}

function Rows(props: WidgetProps<FieldOf<"list">>) {
  const { field, address } = props;
  const { store } = useScope();
  const toolbar = useRef<HTMLDivElement>(null);
  // Identities change only when rows come, go or move; not with each keystroke.
  const ids = useStore((store) => rowIds(rowsAt(store, address)));
  const [search, setSearch] = useState("");
  if (useTargetKey(address) !== undefined && search !== "") setSearch("");

  const actions = useMemo(() => {
    const actions = rowActions(store, field, address);
    function remove(id: string) {
      const undo = actions.remove(id);
      toolbar.current?.querySelector("button")?.focus({ preventScroll: true });
      toast(`${field.row.label} removed from the draft`, {
        action: { label: "Undo", onClick: undo },
      });
      return undo;
    }
    return { ...actions, remove };
  }, [store, field, address]);

  // A row stays while it is edited, even once it no longer matches.
  const shown = useMemo(() => {
    const wanted = search.trim().toLowerCase();
    const rows = rowsAt(store, address);
    return ids
      .map((id, index) => ({ id, index }))
      .filter(({ index }) => {
        if (wanted === "") return true;
        const spec = toSpec(field.row, rows[index], store.context);
        return JSON.stringify(spec ?? null)
          .toLowerCase()
          .includes(wanted);
      });
  }, [store, field, address, ids, search]);

  const rows: RowsProps = {
    field,
    address,
    actions,
    shown,
    total: ids.length,
    locked: props.locked,
  };
  const long = ids.length >= SEARCHABLE_FROM || search !== "";
  const emptyText = search ? "No row matches." : field.emptyText;
  const add = !props.locked && (
    <div ref={toolbar}>
      <AddRow field={field} total={ids.length} onAdd={actions.add} />
    </div>
  );

  return (
    <div className="space-y-2.5">
      {long && (
        <div className="flex flex-wrap items-center gap-2">
          <div className="relative min-w-40 flex-1">
            <Search className="pointer-events-none absolute top-2 left-2 text-muted" />
            <input
              type="search"
              data-secondary
              className="control pl-8"
              aria-label={`Search ${inSentence(field.label)}`}
              placeholder={`Search ${ids.length.toLocaleString("en")} rows`}
              value={search}
              onChange={({ target }) => setSearch(target.value)}
            />
          </div>
          {add}
        </div>
      )}
      {shown.length === 0 && emptyText && (
        <p className="rounded-md border border-dashed border-edge px-3 py-2.5 text-sm text-muted">
          <Sentence>{emptyText}</Sentence>
        </p>
      )}
      {shown.length > 0 && (
        <AddSiblingRows value={actions.addSiblings}>
          {field.display === "grid" ? (
            <GridRows {...rows} />
          ) : (
            <SentenceRows {...rows} />
          )}
        </AddSiblingRows>
      )}
      {!long && add}
    </div>
  );
}
