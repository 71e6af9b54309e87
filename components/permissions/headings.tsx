import { clsx } from "clsx";
import type { Column } from "@/forms/upcloud-permissions/grid";
import { EVERY, TAG, targetType } from "@/forms/upcloud-permissions/permission";
import { groupBy } from "@/lib/patch/group-by";

/** The first column, which stays in view. */
export const NAMES =
  "sticky left-0 z-10 border-r bg-surface px-2.5 py-1 text-left font-medium";

export const startsType = (column: Column) =>
  column.target_identifier === EVERY && !column.storage;

export function Headings({ columns }: { columns: Column[] }) {
  const types = [...groupBy(columns, ({ target_type }) => target_type)];
  return (
    <thead>
      <tr>
        <th
          scope="col"
          rowSpan={2}
          className={clsx(NAMES, "pb-2 align-bottom whitespace-nowrap")}
        >
          Sub-account
        </th>
        {types.map(([type, own], index) => (
          <th
            key={type}
            scope="colgroup"
            colSpan={own.length}
            className={clsx(
              "px-2 pt-2 text-left font-medium whitespace-nowrap",
              index > 0 && "border-l",
            )}
          >
            {targetType(type)?.label ?? type}
          </th>
        ))}
      </tr>
      <tr>
        {columns.map((column, index) => (
          <th
            key={column.key}
            scope="col"
            title={column.target_identifier}
            className={clsx(
              "px-2 pt-0.5 pb-2 align-bottom text-xs font-normal text-muted",
              index > 0 && startsType(column) && "border-l",
            )}
          >
            <ColumnName column={column} />
          </th>
        ))}
      </tr>
    </thead>
  );
}

function ColumnName({ column }: { column: Column }) {
  const { target_type, target_identifier, name, storage } = column;
  if (storage) return <div className="whitespace-nowrap">+ storages</div>;
  if (target_identifier === EVERY) {
    return <div className="min-w-7 font-medium text-ink">All</div>;
  }
  const short = target_type !== TAG && target_identifier.length > 12;
  return (
    <div className="mx-auto line-clamp-2 w-max max-w-24 font-mono wrap-anywhere">
      {name ??
        (short ? `${target_identifier.slice(0, 8)}…` : target_identifier)}
    </div>
  );
}
