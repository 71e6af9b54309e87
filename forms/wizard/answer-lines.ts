import type { Slot } from "@/lib/patch/json";
import { describeValue } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { count } from "@/lib/schema/messages";

const MOST_ROWS = 12;

/** An answer as it was asked for: choices by their labels, and a line for each row. */
export function answerLines(field: Field | undefined, value: Slot): string[] {
  if (field?.widget === "list" && Array.isArray(value) && value.length > 0) {
    const lines = value
      .slice(0, MOST_ROWS)
      .map((row) => describeValue(field.row, row));
    const rest = value.length - lines.length;
    return rest > 0 ? [...lines, `and ${count(rest, "more row")}`] : lines;
  }
  return [labelsOf(field, value) ?? describeValue(field, value)];
}

function labelsOf(field: Field | undefined, value: Slot): string | undefined {
  if (field?.widget !== "select" && field?.widget !== "multi-select") return;
  const { options } = field;
  if (!Array.isArray(options)) return;
  const labels = [value]
    .flat()
    .map((one) => options.find((option) => option.value === one)?.label);
  return labels.length > 0 && labels.every(Boolean)
    ? labels.join("; ")
    : undefined;
}
