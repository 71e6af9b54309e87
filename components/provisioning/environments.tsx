import { useDeferredValue, useMemo, useState } from "react";
import {
  compareResolved,
  effectiveIn,
  resolve,
  UNKNOWN_SOURCES,
} from "@/forms/provisioning/effective";
import {
  byEnvironment,
  ENVIRONMENTS,
  titleOf,
} from "@/forms/provisioning/layers";
import { faultAt } from "@/lib/layers/interpolation";
import { formatKey } from "@/lib/layers/keys";
import { getAt } from "@/lib/patch/path";
import type { Settled } from "../editor/use-settled";
import { Comparison } from "../layers/comparison";
import { showValue } from "./listing";
import { useSources } from "./use-sources";

/** The environments' resolved values, side by side. */
export default function Environments({ spec }: Settled) {
  const { sources, failure } = useSources();
  const [typed, setTyped] = useState("");
  const search = useDeferredValue(typed.trim().toLowerCase());

  const rows = useMemo(() => {
    const resolved = byEnvironment((name) =>
      resolve(effectiveIn(spec, name), sources),
    );
    return compareResolved(spec, resolved).map(({ path, cells, differs }) => ({
      path,
      differs,
      cells: byEnvironment((name) => {
        const cell = cells[name];
        const value = faultAt(resolved[name], path)
          ? `${showValue(cell?.value, path)} (cannot be resolved)`
          : getAt(resolved[name].value, path);
        return cell && { ...cell, value };
      }),
    }));
  }, [spec, sources]);

  if (sources === UNKNOWN_SOURCES) {
    return failure || <p className="text-sm text-muted">Loading…</p>;
  }
  return (
    <div className="space-y-3">
      <input
        type="search"
        aria-label="Search keys"
        placeholder="Search keys"
        className="control block"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <Comparison
        environments={[...ENVIRONMENTS]}
        rows={rows.filter(({ path }) =>
          formatKey(path).toLowerCase().includes(search),
        )}
        titleOf={titleOf}
      />
    </div>
  );
}
