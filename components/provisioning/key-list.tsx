import { Plus } from "lucide-react";
import { useDeferredValue, useId, useMemo, useState } from "react";
import { titleOf } from "@/forms/provisioning/layers";
import { typeOf } from "@/forms/provisioning/typed-text";
import { modelFor } from "@/forms/provisioning/variables";
import { formatKey, parseKey } from "@/lib/layers/keys";
import { isObject, member, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import { VirtualRows } from "../form/list/virtual-rows";
import { useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";
import { AddKey } from "./add-key";
import { KeyRow, type View } from "./key-row";
import {
  byTable,
  listKeys,
  matchesSearch,
  obstacle,
  type Line,
} from "./listing";

const VIRTUAL_FROM = 40;

/** Leaves room for the levels that a request wraps around a key. */
const MAX_PARTS = 32;

/** Every key of an environment, by table, with the edited layer's as controls. */
export function KeyList({ view }: { view: View }) {
  const { layer, effective } = view;
  const { store, readOnly } = useScope();
  const id = useId();
  const [typed, setTyped] = useState("");
  const [ownOnly, setOwnOnly] = useState(false);
  const [adding, setAdding] = useState(false);
  const search = useDeferredValue(typed);

  // The row that has or wants the focus stays, whatever is searched for.
  const [pinned, setPinned] = useState<string>();
  const wanted = useStore(({ target, focused }) => {
    const [first, ...path] = target ?? focused ?? [];
    return first === layer ? formatKey(path) : undefined;
  });
  if (wanted && wanted !== pinned) setPinned(wanted);

  const keys = useMemo(() => {
    const faulty = store.issues.all
      .filter(({ address }) => address[0] === layer && address.length > 1)
      .map(({ address }) => address.slice(1));
    return listKeys(effective, layer, faulty);
  }, [store, effective, layer]);
  const own = effective.layers.find((one) => one.id === layer)?.values;
  const shown = useMemo(
    () =>
      keys.filter(
        (key) =>
          key.id === pinned ||
          ((!ownOnly || getAt(own, key.path) !== undefined) &&
            (!search || matchesSearch(key, search))),
      ),
    [keys, pinned, ownOnly, own, search],
  );
  const lines = useMemo(() => byTable(shown), [shown]);

  const renderLine = (line: Line) =>
    "table" in line ? (
      <h3 className="flex justify-between gap-3 bg-sunken px-3 py-1.5 text-xs text-muted">
        <code className="font-semibold wrap-anywhere text-ink">
          {line.table ? line.id : "Top level"}
        </code>
        <span className="shrink-0">{count(line.size, "key")}</span>
      </h3>
    ) : (
      <KeyRow key={layer} row={line} view={view} />
    );

  return (
    <div className="space-y-3">
      <div
        className="flex flex-wrap items-center gap-x-4 gap-y-2 text-sm"
        onChange={() => setPinned(undefined)}
      >
        <input
          type="search"
          aria-label="Search keys and values"
          placeholder={`Search ${count(keys.length, "key")}`}
          className="control flex-1 basis-48"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <label htmlFor={id} className="flex min-h-6 items-center gap-2">
          <input
            id={id}
            type="checkbox"
            checked={ownOnly}
            onChange={({ target }) => setOwnOnly(target.checked)}
          />
          Only this layer’s
        </label>
        {!readOnly && (
          <Button onClick={() => setAdding(true)}>
            <Plus /> Add key
          </Button>
        )}
      </div>
      {adding && (
        <AddKey
          label="Key"
          example="http.timeout"
          place={(name) => placeKey(name, layer, member(store.spec, layer))}
          typeFor={(name) =>
            typeOf(modelFor(effective.value, parseKey(name) ?? []))
          }
          onClose={() => setAdding(false)}
        />
      )}
      {lines.length === 0 ? (
        <p role="status" className="card p-6 text-center text-sm text-muted">
          {search
            ? "No key or value matches."
            : `${titleOf(layer)} sets no key yet. Add one, or override one that it inherits.`}
        </p>
      ) : (
        <div
          role="list"
          aria-label="Keys"
          className="card @container divide-y overflow-clip"
        >
          {lines.length < VIRTUAL_FROM ? (
            lines.map((line) => (
              <div key={line.id} role="listitem">
                {renderLine(line)}
              </div>
            ))
          ) : (
            <VirtualRows
              rows={lines}
              pinnedId={pinned}
              renderRow={renderLine}
            />
          )}
        </div>
      )}
    </div>
  );
}

function placeKey(name: string, layer: string, values: Slot) {
  const path = parseKey(name);
  if (!path) {
    return "Write the key as `table.key`. Put a part in double quotes if it has other signs than `_` and `-`.";
  }
  if (path.length > MAX_PARTS) return `A key has at most ${MAX_PARTS} parts.`;
  const value = obstacle(values, path);
  if (value) {
    return `${literal(formatKey(value))} is a value in this layer, so it cannot hold keys. Remove it first.`;
  }
  const existing = getAt(values, path);
  if (existing === undefined) return [layer, ...path];
  return isObject(existing)
    ? `${literal(name)} is a table in this layer. Name a key inside it.`
    : `This layer sets ${literal(name)} already. Edit it in the list.`;
}
