import { member, type Json } from "@/lib/patch/json";
import { rowKey, type ListShape } from "@/lib/patch/shape";
import { describeValue } from "./describe";
import type { FieldOf, Finding } from "./field";
import { inSentence, listed } from "./messages";

/** A list's own limits: how many rows it has, and that their keys differ. */
export function* listFindings(
  field: FieldOf<"list">,
  rows: Json[],
): Iterable<Finding> {
  const { min = 0, max = Infinity, keys, jointKeys, ordered } = field;
  if (rows.length < min) yield { message: `Add at least ${min}.` };
  if (rows.length > max) {
    yield {
      message: `There are ${rows.length}, and the limit is ${max}. Remove ${rows.length - max}.`,
    };
  }

  const shape: ListShape = {
    type: "list",
    row: field.row.shape,
    keys,
    jointKeys,
    ordered,
  };
  for (const key of jointKeys ? keys.slice(0, 1) : keys) {
    const seen = new Set<unknown>();
    for (const [index, row] of rows.entries()) {
      const identity = rowKey(shape, row, key);
      if (identity === undefined || identity === "") continue;
      if (seen.has(identity) && jointKeys) {
        const values = keys.map((name) =>
          describeValue(undefined, member(row, name)),
        );
        yield {
          path: [index],
          message: `Another ${inSentence(field.row.label)} already has ${listed(values)}. Keep one of them.`,
          fix: { label: "Remove this one", value: undefined },
        };
      } else if (seen.has(identity)) {
        const value = describeValue(undefined, member(row, key));
        yield {
          path: [index, key],
          message: `Another ${inSentence(field.row.label)} already has ${value}. Each needs its own.`,
        };
      }
      seen.add(identity);
    }
  }
}
