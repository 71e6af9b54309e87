import { Search } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { member } from "@/lib/patch/json";
import { valueAt, type Address } from "@/lib/schema/edits";
import { childField, type Field, type FieldOf } from "@/lib/schema/field";
import { inSentence } from "@/lib/schema/messages";
import { useScope, useTargetKey } from "../scope";
import { AddEntry } from "./add-entry";
import { Member } from "./member";
import { useOtherKeys } from "./use-other-keys";

/** A group with more members than this mounts this many at a time. */
const PAGE = 40;

/** Parts start open if, all told, that mounts no more fields than this. */
const ROOM = 40;
const SMALL_PART = 8;

/** How many fields show once a part is open. */
function sizeOf(field: Field | undefined): number {
  if (field?.widget !== "group") return 1;
  return Object.values(field.fields).reduce((n, part) => n + sizeOf(part), 1);
}

/** Some or all members of a verbatim group, however many there are. */
export function Members({
  group,
  address,
  names,
  others,
  closed,
}: {
  group: FieldOf<"group">;
  address: Address;
  names: string[];
  /** Also the keys that the group has no field for. */
  others?: boolean;
  /** Without the button that adds one. */
  closed?: boolean;
}) {
  const { store, readOnly } = useScope();
  const entries = useOtherKeys(group, address, others);
  const target = useTargetKey(address);
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const [pinned, setPinned] = useState<string[]>([]);
  // Worked out once, so that nothing moves or folds while it is edited.
  const [layout] = useState(() => {
    const draft = valueAt(store.draft, address);
    const isSet = (name: string) => member(draft, name) !== undefined;
    const inUse = (name: string) =>
      isSet(name) || !group.fields[name]?.optional;
    const size = (name: string) => sizeOf(childField(group, name));
    const all = [...names, ...entries];
    const roomy = all.reduce((sum, name) => sum + size(name), 0) <= ROOM;
    const few = all.filter(isSet).length <= SMALL_PART;
    const isOpen = (name: string) =>
      roomy || (few && isSet(name) && size(name) <= SMALL_PART);
    return {
      open: new Set(all.filter(isOpen)),
      unused: new Set(
        names.length > PAGE ? names.filter((n) => !inUse(n)) : [],
      ),
    };
  });

  const all = [
    ...names.filter((name) => !layout.unused.has(name)),
    ...entries,
    ...layout.unused,
  ];
  const wanted = search.trim().toLowerCase();
  const matching = all.filter(
    (name) =>
      !wanted ||
      `${name} ${childField(group, name)?.label}`
        .toLowerCase()
        .includes(wanted),
  );
  const shown = matching.filter(
    (name, i) => i < limit || pinned.includes(name),
  );
  if (target !== undefined && all.includes(target) && !shown.includes(target)) {
    setSearch("");
    setPinned([...pinned, target]);
  }

  const extensible = others && !closed && group.extensible && !readOnly;
  if (all.length === 0 && !extensible) return null;
  const hidden = matching.length - shown.length;
  // A tab's only part needs no heading of its own.
  const alone = address.length === 0 && all.length === 1 && !others;

  return (
    <div className="flex max-w-3xl flex-col gap-4">
      {(all.length > PAGE || wanted) && (
        <div className="relative">
          <Search className="pointer-events-none absolute top-2 left-2 text-muted" />
          <input
            type="search"
            data-secondary
            className="control pl-8"
            aria-label={`Search ${inSentence(group.label)}`}
            placeholder={`Search ${all.length.toLocaleString("en")} ${names.length > 0 ? "settings" : "entries"}`}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        </div>
      )}
      {wanted && shown.length === 0 && (
        <p className="text-sm text-muted">Nothing here has that name.</p>
      )}
      {shown.map((name) => (
        <Member
          key={name}
          group={group}
          address={address}
          name={name}
          alone={alone}
          startsOpen={layout.open.has(name) || all.length === 1}
        />
      ))}
      {(hidden > 0 || extensible) && (
        <div className="flex flex-wrap items-start gap-2">
          {hidden > 0 && (
            <Button onClick={() => setLimit(limit + PAGE)}>
              Show more ({hidden.toLocaleString("en")} left)
            </Button>
          )}
          {extensible && <AddEntry group={group} address={address} />}
        </div>
      )}
    </div>
  );
}
