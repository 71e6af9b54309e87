import { X } from "lucide-react";
import { memo, useRef, useState, type CSSProperties } from "react";
import { Button, IconButton } from "@/components/ui/button";
import type { Field } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import { AnyField, MemberField } from "../field";
import { Help } from "../field-frame";
import { OwnIssues } from "../issue-list";
import { Members } from "../members/members";
import { useChildAddress, useFocusTarget, useTargetKey } from "../scope";
import type { RowProps, RowsProps } from "./rows-props";
import { RowMenu } from "./sentence-row";

/** Every row of a grid is a set of live inputs, so only this many are mounted. */
const PAGE_SIZE = 25;

const NO_NAMES: string[] = [];

const GRID = "grid gap-2 @lg:grid-cols-(--columns)";

const columnsOf = (row: Field) =>
  row.widget === "group" ? Object.values(row.fields) : [row];

/** A row of one input needs no heading, and fits on a line at any width. */
const isLone = (row: Field) => row.verbatim && row.widget !== "group";

function widthOf(column: Field): string {
  if (column.verbatim) return "minmax(0,1fr)";
  if (column.widget === "select" && !column.custom) return "9rem";
  const long = column.widget === "text" && column.mono && !column.optional;
  return long ? "minmax(0,2fr)" : "minmax(0,1fr)";
}

export function GridRows({ shown, ...list }: RowsProps) {
  const [wantedPage, setPage] = useState(0);
  const target = useTargetKey(list.address);
  const targetPage = Math.floor(
    shown.findIndex(({ id }) => id === target) / PAGE_SIZE,
  );
  if (targetPage >= 0 && targetPage !== wantedPage) setPage(targetPage);

  const page = Math.min(wantedPage, Math.ceil(shown.length / PAGE_SIZE) - 1);
  const start = page * PAGE_SIZE;
  const rows = shown.slice(start, start + PAGE_SIZE);
  const columns = columnsOf(list.field.row);
  const lone = isLone(list.field.row);
  const template: CSSProperties & { "--columns": string } = {
    "--columns": `${columns.map(widthOf).join(" ")} 2rem`,
  };

  return (
    <div className="@container space-y-1.5" style={template}>
      <div
        aria-hidden
        className={
          lone
            ? "hidden"
            : `${GRID} text-xs font-medium text-muted @max-lg:hidden`
        }
      >
        {columns.map(({ label, optional }) => (
          <span key={label}>
            {label}
            {optional && <span className="font-normal"> (optional)</span>}
          </span>
        ))}
      </div>
      {rows.map((row) => (
        <GridRow key={row.id} {...list} {...row} />
      ))}
      {shown.length > PAGE_SIZE && (
        <div className="flex items-center justify-end gap-1 text-xs text-muted">
          Rows {start + 1} to {start + rows.length} of {shown.length}
          <Button
            look="quiet"
            disabled={page === 0}
            onClick={() => setPage(page - 1)}
          >
            Previous
          </Button>
          <Button
            look="quiet"
            disabled={start + PAGE_SIZE >= shown.length}
            onClick={() => setPage(page + 1)}
          >
            Next
          </Button>
        </div>
      )}
      {columns.map(({ label, help }) => (
        <Help key={label}>{help && (lone ? help : `${label}: ${help}`)}</Help>
      ))}
    </div>
  );
}

const GridRow = memo(function GridRow(props: RowProps) {
  const { field, address, actions, id, index, locked } = props;
  const { row } = field;
  const own = useChildAddress(address, id);
  const element = useRef<HTMLDivElement>(null);
  useFocusTarget(own, element);
  const name = `${inSentence(row.label)} ${index + 1}`;

  return (
    <div
      ref={element}
      className={
        isLone(row)
          ? undefined
          : "@max-lg:rounded-md @max-lg:border @max-lg:p-3"
      }
    >
      <div className={isLone(row) ? "grid grid-cols-(--columns) gap-2" : GRID}>
        {row.widget === "group" ? (
          Object.keys(row.fields).map((key) => (
            <div key={key}>
              <MemberField group={row} address={own} name={key} cell={name} />
            </div>
          ))
        ) : (
          <AnyField field={row} address={own} cell={name} bare={isLone(row)} />
        )}
        {field.verbatim && !locked ? (
          <RowMenu {...props} />
        ) : (
          <IconButton
            label={`Remove ${name}`}
            className="justify-self-end"
            disabled={locked}
            onClick={() => actions.remove(id)}
          >
            <X />
          </IconButton>
        )}
      </div>
      {row.widget === "group" && row.verbatim && (
        <Members group={row} address={own} names={NO_NAMES} others closed />
      )}
      {row.widget === "group" && <OwnIssues address={own} />}
    </div>
  );
});
