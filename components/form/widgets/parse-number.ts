import type { Slot } from "@/lib/patch/json";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** A thousand in much of the world, and one in the rest. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}\.000$/;

/** Text that is not a number stays text, for validation to explain. */
export function parseNumber(typed: string): Slot {
  const text = typed.trim();
  if (text === "") return undefined;
  const parses = NUMBER.test(text) && !AMBIGUOUS.test(text);
  return parses && Number.isFinite(Number(text)) ? Number(text) + 0 : text;
}
