import { clsx } from "clsx";
import { useState } from "react";
import type { ComparedKey } from "@/lib/layers/compare";
import { formatKey } from "@/lib/layers/keys";
import { count } from "@/lib/schema/messages";
import { Button } from "../ui/button";
import { plainValue, type Wording } from "./origin";

const PAGE = 100;

/** Environments side by side. `rows` come from `compareEnvironments`. */
export function Comparison({
  environments,
  rows,
  titleOf,
  show = plainValue,
}: Wording & { environments: string[]; rows: ComparedKey[] }) {
  const [all, setAll] = useState(false);
  const [limit, setLimit] = useState(PAGE);
  const differing = rows.filter((row) => row.differs);
  const shown = all ? rows : differing;

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-2 text-sm">
        <p role="status" className="text-muted">
          {differing.length.toLocaleString("en")} of {count(rows.length, "key")}{" "}
          {differing.length === 1 ? "differs" : "differ"}.
        </p>
        <label className="flex min-h-6 items-center gap-2">
          <input
            type="checkbox"
            checked={all}
            onChange={(event) => setAll(event.target.checked)}
          />
          Show equal keys too
        </label>
      </div>
      {shown.length > 0 && (
        <div
          role="region"
          aria-label="Environments side by side"
          tabIndex={0}
          className="card overflow-x-auto"
        >
          <table className="w-full min-w-xl table-fixed text-left text-sm">
            <thead className="text-xs text-muted">
              <tr>
                {["Key", ...environments].map((name, index) => (
                  <th key={index} scope="col" className="px-3 py-2 font-medium">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {shown.slice(0, limit).map((row) => (
                <Row
                  key={formatKey(row.path)}
                  {...{ row, environments, titleOf, show }}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {shown.length > limit && (
        <Button onClick={() => setLimit(limit + PAGE)}>
          Show more ({(shown.length - limit).toLocaleString("en")} left)
        </Button>
      )}
    </div>
  );
}

function Row({
  row: { path, cells, differs },
  environments,
  titleOf,
  show,
}: Required<Wording> & { row: ComparedKey; environments: string[] }) {
  return (
    <tr className="border-t border-line align-top">
      <th
        scope="row"
        className="px-3 py-2 font-mono text-xs font-medium wrap-anywhere"
      >
        {formatKey(path)}
      </th>
      {environments.map((name) => {
        const cell = cells[name];
        return (
          <td key={name} className="px-3 py-2 text-xs text-muted">
            <div
              className={clsx(
                "line-clamp-4 wrap-anywhere",
                cell && "font-mono",
                cell && differs && "text-ink",
              )}
            >
              {cell ? show(cell.value, path) : "Not set"}
            </div>
            {cell && <div className="mt-0.5">{titleOf(cell.origin)}</div>}
          </td>
        );
      })}
    </tr>
  );
}
