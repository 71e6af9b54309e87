import { rowsAt } from "@/forms/loose-spec";
import {
  isObject,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";

/**
 * A patch replaces a list whole, so its rows may lack what UpCloud added to them:
 * an allocated address, or members that Formwork does not know. Those stay.
 */
export function complete(spec: JsonObject, base: JsonObject = {}): JsonObject {
  const keepEntries = (share: JsonObject, before: JsonObject) =>
    withRowsFilled(share, before, "acl", sameEntry);
  const attached = withRowsFilled(spec, base, "networks", by("uuid"));
  return withRowsFilled(attached, base, "shares", by("path"), keepEntries);
}

/** For each row, the one that it was before. */
type Matcher = (rows: Json[], earlier: Json[]) => Slot[];

const by =
  (key: string): Matcher =>
  (rows, earlier) => {
    const known = new Map(earlier.map((row) => [member(row, key), row]));
    return rows.map((row) => known.get(member(row, key)));
  };

/** An entry for the same client under a new name has been renamed. */
const sameEntry: Matcher = (rows, earlier) => {
  const named = by("name")(rows, earlier);
  const unclaimed = earlier.filter((row) => !named.includes(row));
  return rows.map((row, index) => {
    if (named[index] !== undefined) return named[index];
    const target = member(row, "target");
    const at = unclaimed.findIndex((old) => member(old, "target") === target);
    return at < 0 ? undefined : unclaimed.splice(at, 1)[0];
  });
};

function withRowsFilled(
  parent: JsonObject,
  base: JsonObject,
  list: string,
  match: Matcher,
  fillDeeper?: (row: JsonObject, before: JsonObject) => JsonObject,
): JsonObject {
  const rows = rowsAt(parent, list);
  if (rows.length === 0 || parent[list] === base[list]) return parent;

  const earlier = match(rows, rowsAt(base, list));
  const filled = rows.map((row, index) => {
    const before = earlier[index];
    if (!isObject(row) || !isObject(before) || row === before) return row;
    const given = objectFrom(Object.entries(fillDeeper?.(row, before) ?? row));
    return { ...before, ...given };
  });
  return { ...parent, [list]: filled };
}
