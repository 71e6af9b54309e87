import { isObject, keysOf, member, objectFrom, type Slot } from "./json";
import { matchRows } from "./rows";
import { memberShape, same, type Shape } from "./shape";

/**
 * `written`, with the members that a server added to it. One that `before` had
 * was removed on purpose, so finding it again is no addition. Nor is a row.
 */
export function filledIn(
  shape: Shape,
  { before, written, found }: Record<"before" | "written" | "found", Slot>,
): Slot {
  if (shape.type === "list" && Array.isArray(written) && Array.isArray(found)) {
    const earlier = Array.isArray(before) ? before : [];
    const inEarlier = matchRows(shape, earlier, written);
    const inFound = matchRows(shape, found, written);
    return written.map(
      (row, index) =>
        filledIn(shape.row, {
          before: earlier[inEarlier[index] ?? -1],
          written: row,
          found: found[inFound[index] ?? -1],
        }) ?? row,
    );
  }
  if (!isObject(written) || !isObject(found)) return written;

  return objectFrom(
    keysOf(written, found).map((key) => {
      const child = memberShape(shape, key);
      const members = {
        before: member(before, key),
        written: member(written, key),
        found: member(found, key),
      };
      if (members.written !== undefined) return [key, filledIn(child, members)];
      const added =
        members.before === undefined && !same(child, members.found, undefined);
      return [key, added ? members.found : undefined];
    }),
  );
}
