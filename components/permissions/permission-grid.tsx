import { useState } from "react";
import { rowIds } from "@/lib/schema/edits";
import type { DrawingProps } from "../form/list/drawings";
import { rowsAt } from "../form/list/row-actions";
import { useIssueCounts, useStore, useTargetKey } from "../form/scope";
import { IssueBadge } from "../ui/badge";
import { GridView } from "./grid-view";

const VIEWS = ["Grid", "List"] as const;

/** The grid, or the plain list, which can show a row that is at fault. */
export default function PermissionGrid({
  address,
  locked,
  children,
}: DrawingProps) {
  const [view, setView] = useState<(typeof VIEWS)[number]>("Grid");
  const counts = useIssueCounts(address);
  const target = useTargetKey(address);
  const targetAtFault = useStore((store) => {
    if (!target || !rowIds(rowsAt(store, address)).includes(target)) return;
    const row = [...address, target];
    const { issues } = store;
    return issues.within(row, "error") + issues.within(row, "warning") > 0;
  });
  if (targetAtFault && view !== "List") setView("List");

  return (
    <div className="space-y-3">
      <div
        role="group"
        aria-label="Show permissions as"
        className="flex w-fit gap-0.5 rounded-lg bg-sunken p-0.5"
      >
        {VIEWS.map((name) => (
          <button
            key={name}
            type="button"
            data-secondary
            aria-pressed={view === name}
            className="flex h-7 items-center gap-1.5 rounded-md px-3 text-sm font-medium text-muted aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-sm"
            onClick={() => setView(name)}
          >
            {name}
            {name === "List" && <IssueBadge {...counts} />}
          </button>
        ))}
      </div>
      {view === "Grid" ? (
        <GridView address={address} locked={locked} />
      ) : (
        children
      )}
    </div>
  );
}
