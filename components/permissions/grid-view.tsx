import { useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import {
  columnKey,
  toggleCell,
  type Column,
} from "@/forms/upcloud-permissions/grid";
import {
  identityOf,
  permissionsOf,
} from "@/forms/upcloud-permissions/permission";
import { valueAt, type Address } from "@/lib/schema/edits";
import { rowsAt } from "../form/list/row-actions";
import { useScope, useStore } from "../form/scope";
import { Pager } from "../insights/shares/pager";
import { Legend } from "./cell";
import { focusCursor, GridTable, type Cursor } from "./grid-table";
import { has, matching, nearest, pageAround } from "./paging";
import { Toolbar } from "./toolbar";
import { useAxes } from "./use-axes";

const USERS_IN_A_PAGE = 12;
const COLUMNS_IN_A_PAGE = 16;
const NO_FILTER = { user: "", target: "" };

export function GridView(props: { address: Address; locked?: boolean }) {
  const { address, locked } = props;
  const { store } = useScope();
  const applied = useStore((store) => store.base);
  const spec = useStore((store) => store.spec);
  const base = useMemo(() => permissionsOf(applied), [applied]);
  const draft = useMemo(() => permissionsOf(spec), [spec]);
  const versions = { base, draft };
  const axes = useAxes(versions);

  const [filter, setFilter] = useState(NO_FILTER);
  const [cursor, setCursor] = useState<Partial<Cursor>>({});

  // The pages follow the cursor, so the arrow keys reach every cell.
  const users = axes.users.filter((user) => has(user, filter.user));
  const columns = matching(axes.columns, filter.target);
  const row = Math.max(0, users.indexOf(cursor.user ?? ""));
  const keys = columns.map(({ key }) => key);
  const column = Math.max(0, keys.indexOf(cursor.column ?? ""));
  const moveTo = (row: number, column: number) =>
    setCursor({ user: nearest(users, row), column: nearest(keys, column) });
  const userPage = pageAround(users, row, USERS_IN_A_PAGE, (index) =>
    moveTo(index, column),
  );
  const columnPage = pageAround(columns, column, COLUMNS_IN_A_PAGE, (index) =>
    moveTo(row, index),
  );

  const frame = useRef<HTMLDivElement>(null);
  function reveal(place: Partial<Cursor>) {
    setFilter(NO_FILTER);
    setCursor((cursor) => ({ ...cursor, ...place }));
    requestAnimationFrame(() => focusCursor(frame.current));
  }

  // An undo, or a link to a row, leads to its cell.
  const target = useStore(({ target }) => target);
  const follow = useEffectEvent((at: Address) => {
    const row = at.slice(0, address.length + 1);
    const { user, ...rest } = identityOf(valueAt(store.draft, row));
    reveal(
      user ? { user, column: columnKey(rest, at.includes("storage")) } : {},
    );
    store.focus(undefined);
  });
  useEffect(() => {
    if (!target || target.length <= address.length) return;
    const request = requestAnimationFrame(() => follow(target));
    return () => cancelAnimationFrame(request);
  }, [target, address]);

  function toggle(user: string, column: Column) {
    const rows = rowsAt(store, address);
    const list = { at: address, rows, context: store.context };
    const latest = { base, draft: permissionsOf(store.spec) };
    // A row or column must not vanish with its last tick.
    axes.keepUser(user);
    axes.keepTarget(column);
    store.editAll(toggleCell(list, latest, user, column));
  }

  const empty = axes.users.length === 0 || axes.columns.length === 0;
  return (
    <div ref={frame} className="space-y-2.5">
      <Toolbar
        filter={empty ? undefined : filter}
        locked={locked}
        onFilter={setFilter}
        onUser={(user) => {
          axes.keepUser(user);
          reveal({ user });
        }}
        onTarget={(target) => {
          axes.keepTarget(target);
          reveal({ column: columnKey(target) });
        }}
      />
      {users.length > 0 && columns.length > 0 ? (
        <>
          <GridTable
            {...{ address, locked, versions, userPage, columnPage }}
            cursor={{ row, column }}
            onMove={moveTo}
            onToggle={toggle}
          />
          <div className="flex flex-wrap justify-between gap-x-4 empty:hidden">
            <Pager noun="sub-accounts" page={userPage} />
            <Pager noun="columns" page={columnPage} />
          </div>
          <Legend />
        </>
      ) : (
        <p
          role="status"
          className="rounded-md border border-dashed border-edge px-3 py-2.5 text-sm text-muted"
        >
          {empty ? nextStep(axes, locked) : "Nothing matches."}
        </p>
      )}
    </div>
  );
}

function nextStep(axes: ReturnType<typeof useAxes>, locked?: boolean) {
  const none = "No sub-account has access to anything.";
  if (locked) return none;
  if (axes.users.length > 0) return "Now add a target, and tick its cell.";
  if (axes.columns.length > 0)
    return "Now add a sub-account, and tick its cell.";
  return `${none} Add a sub-account and a target, then tick their cell.`;
}
