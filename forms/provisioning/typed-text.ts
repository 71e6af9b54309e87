import { wholePlaceholder } from "@/lib/layers/interpolation/template";
import type { Json, Slot } from "@/lib/patch/json";
import { parseJsonText } from "@/lib/schema/json-text";

export type ValueType = "text" | "number" | "boolean" | "list";

/** Each finishes "Enter …" and "… must be …". */
export const EXPECTED: Record<ValueType, string> = {
  text: "text",
  number: "a number, such as `30` or `0.5`",
  boolean: "`true` or `false`",
  list: 'a list, such as `["a", "b"]`',
};

export function typeOf(value: Slot): ValueType {
  if (Array.isArray(value)) return "list";
  if (typeof value === "number") return "number";
  return typeof value === "boolean" ? "boolean" : "text";
}

/**
 * Text as a value of a type, or nothing if it is not one. A placeholder passes
 * for any type. `item` is the type of a list's items, when commas divide them.
 */
export function typedText(
  text: string,
  type: ValueType,
  item: ValueType = "text",
): Slot {
  if (type === "text") return text;
  const word = text.trim();
  if (wholePlaceholder(word)) return word;
  if (type === "list") return typedList(word, item);
  if (type === "boolean") {
    if (/^(true|yes|on|1)$/i.test(word)) return true;
    return /^(false|no|off|0)$/i.test(word) ? false : undefined;
  }
  const isNumber = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(word);
  const number = Number(word) + 0;
  // A longer integer would lose its last digits.
  const isExact = /^[+-]?\d+$/.test(word)
    ? Number.isSafeInteger(number)
    : Number.isFinite(number);
  return isNumber && isExact ? number : undefined;
}

function typedList(text: string, item: ValueType): Json[] | undefined {
  if (text.startsWith("[")) {
    const { value } = parseJsonText(text);
    return Array.isArray(value) ? value : undefined;
  }
  if (text === "") return [];
  if (item === "list") return undefined;
  const items = text.split(",").map((part) => typedText(part.trim(), item));
  return items.every((value) => value !== undefined) ? items : undefined;
}
