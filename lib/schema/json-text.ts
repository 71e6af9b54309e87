import { printParseErrorCode, visit, type ParseErrorCode } from "jsonc-parser";
import { nestsDeeperThan, type Json } from "@/lib/patch/json";

export const MAX_DEPTH = 64;

/** "line 3, column 14" for an offset into `text`. */
function positionIn(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** Parses strict JSON. The error says what is wrong, and where. */
export function parseJsonText(
  text: string,
): { value: Json; error?: undefined } | { value?: undefined; error: string } {
  const tooDeep = { error: `This is nested deeper than ${MAX_DEPTH} levels.` };
  try {
    const value: Json = JSON.parse(text);
    return nestsDeeperThan(MAX_DEPTH, value) ? tooDeep : { value };
  } catch {
    // JSON.parse does not say where it stopped; the second parser does.
  }

  const errors: { error: ParseErrorCode; offset: number }[] = [];
  try {
    // Throwing stops it at the first fault; there may be millions.
    const onError = (error: ParseErrorCode, offset: number) => {
      errors.push({ error, offset });
      throw new SyntaxError();
    };
    visit(text, { onError }, { disallowComments: true });
  } catch {
    if (errors.length === 0) return tooDeep;
  }
  const [first] = errors;
  if (!first) return { error: "This is not valid JSON." };
  const cause = printParseErrorCode(first.error)
    .replace(/(?<=.)[A-Z]/g, " $&")
    .toLowerCase();
  return {
    error: `This is not valid JSON: ${cause} at ${positionIn(text, first.offset)}.`,
  };
}
