import { rowsAt } from "@/forms/loose-spec";
import {
  isObject,
  member,
  objectFrom,
  type JsonObject,
} from "@/lib/patch/json";

/**
 * A patch replaces a list whole, so its rows may lack what UpCloud added to them:
 * an allocated address, or members that Formwork does not know. Those stay.
 */
export function complete(spec: JsonObject, base: JsonObject = {}): JsonObject {
  const keepEntries = (share: JsonObject, before: JsonObject) =>
    withRowsFilled(share, before, "acl", "name");
  const attached = withRowsFilled(spec, base, "networks", "uuid");
  return withRowsFilled(attached, base, "shares", "path", keepEntries);
}

function withRowsFilled(
  parent: JsonObject,
  base: JsonObject,
  list: string,
  key: string,
  fillDeeper?: (row: JsonObject, before: JsonObject) => JsonObject,
): JsonObject {
  const rows = rowsAt(parent, list);
  if (rows.length === 0 || parent[list] === base[list]) return parent;

  const earlier = new Map(rowsAt(base, list).map((r) => [member(r, key), r]));
  const filled = rows.map((row) => {
    const before = earlier.get(member(row, key));
    if (!isObject(row) || !isObject(before) || row === before) return row;
    const given = objectFrom(Object.entries(fillDeeper?.(row, before) ?? row));
    return { ...before, ...given };
  });
  return { ...parent, [list]: filled };
}
