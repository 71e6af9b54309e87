import { clsx } from "clsx";
import { useLayoutEffect, useRef, type KeyboardEvent } from "react";
import { flushSync } from "react-dom";
import {
  cellOf,
  type Column,
  type Versions,
} from "@/forms/upcloud-permissions/grid";
import { describeTarget } from "@/forms/upcloud-permissions/permission";
import { rowIds, type Address } from "@/lib/schema/edits";
import { rowsAt } from "../form/list/row-actions";
import { useStore } from "../form/scope";
import { Cell } from "./cell";
import { Headings, NAMES, startsType } from "./headings";
import type { Page } from "./paging";

export interface Cursor {
  user: string;
  column: string;
}

/** How far each key moves, in rows and in columns. */
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** Shades the right edge, until the end of the table scrolls over the shade. */
const SHADE = {
  background: `
    linear-gradient(to left, var(--color-surface) 50%, transparent) right / 3rem 100% no-repeat local,
    linear-gradient(to left, var(--color-edge), transparent) right / 1rem 100% no-repeat scroll,
    var(--color-surface)`,
};

const CURRENT = "[role=checkbox][tabindex='0']";

export function focusCursor(within: HTMLElement | null) {
  within?.querySelector<HTMLElement>(CURRENT)?.focus();
}

interface Props {
  address: Address;
  locked?: boolean;
  versions: Versions;
  userPage: Page<string>;
  columnPage: Page<Column>;
  /** The one cell that Tab stops at. */
  cursor: { row: number; column: number };
  onMove(row: number, column: number): void;
  onToggle(user: string, column: Column): void;
}

export function GridTable(props: Props) {
  const { address, locked, versions, userPage, columnPage, cursor } = props;
  const frame = useRef<HTMLDivElement>(null);
  const ids = useStore((store) => rowIds(rowsAt(store, address)));
  const issues = useStore((store) => store.issues);
  const columns = columnPage.shown;

  useLayoutEffect(() => {
    const cell = frame.current?.querySelector(CURRENT)?.closest("td");
    if (frame.current && cell) scrollSideways(frame.current, cell);
  }, [cursor.column]);

  function onKeyDown(event: KeyboardEvent) {
    const move = MOVES[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    // The cell may be on another page, which has to be drawn first.
    flushSync(() =>
      props.onMove(cursor.row + move[0], cursor.column + move[1]),
    );
    focusCursor(frame.current);
  }

  function drawCell(user: string, row: number, column: Column, place: number) {
    const { index, rowId, ...state } = cellOf(versions, user, column);
    const id = ids[index ?? -1] ?? rowId;
    const at = [...address, id];
    return (
      <Cell
        key={column.key}
        {...state}
        label={`${user}: ${describeColumn(column)}`}
        address={column.storage ? [...at, "options", "storage"] : at}
        atFault={!column.storage && issues.within(at, "error") > 0}
        current={row === cursor.row && place === cursor.column}
        leading={place > columnPage.start && startsType(column)}
        locked={locked}
        onFocus={() => props.onMove(row, place)}
        onToggle={() => props.onToggle(user, column)}
      />
    );
  }

  return (
    <div ref={frame} className="card relative overflow-x-auto" style={SHADE}>
      <table
        role="grid"
        aria-label="Permissions by sub-account and target"
        aria-readonly={locked}
        className="border-separate border-spacing-0 text-sm"
        onKeyDown={onKeyDown}
      >
        <Headings columns={columns} />
        <tbody>
          {userPage.shown.map((user, row) => (
            <tr key={user}>
              <th scope="row" className={clsx(NAMES, "border-t")}>
                <div className="w-max max-w-28 font-mono text-xs wrap-anywhere md:max-w-48">
                  {user}
                </div>
              </th>
              {columns.map((column, place) =>
                drawCell(
                  user,
                  userPage.start + row,
                  column,
                  columnPage.start + place,
                ),
              )}
              <td aria-hidden className="w-full border-t p-0" />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Unlike `scrollIntoView`, it leaves the page still and clears the names. */
function scrollSideways(frame: HTMLElement, cell: HTMLElement) {
  const names = frame.querySelector("th")?.offsetWidth ?? 0;
  const least = cell.offsetLeft + cell.offsetWidth - frame.clientWidth;
  const most = cell.offsetLeft - names;
  frame.scrollLeft = Math.min(Math.max(frame.scrollLeft, least), most);
}

function describeColumn({ name, storage, ...target }: Column): string {
  const target_identifier = name ?? target.target_identifier;
  const words = describeTarget({ ...target, target_identifier });
  return (storage ? `storages of ${words}` : words).replaceAll("`", "");
}
