import { commaAfter, spaceIn, type Brackets } from "./brackets";
import { hanging, indentAt, startsLine } from "./text";

/** How the entries between two brackets are set out. */
export interface Layout {
  /** The added indentation, if each entry has its own line. */
  step?: string;
  /** What stands inside each bracket otherwise. */
  pad: string;
  /** What follows a comma on its line. */
  space: string;
  trailingComma?: boolean;
}

export function layoutOf(
  text: string,
  { start, entries = [] }: Brackets,
): Layout | undefined {
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return undefined;

  const step = startsLine(text, first.start)
    ? indentAt(text, first.start).slice(indentAt(text, start).length)
    : undefined;
  const comma = commaAfter(text, first.end);
  const tight = comma !== undefined && comma + 1 === entries[1]?.start;
  return {
    step,
    pad: text[start + 1] === " " ? " " : "",
    space: tight ? "" : spaceIn(text),
    trailingComma: commaAfter(text, last.end) !== undefined,
  };
}

/** Later lines are indented as if the first were not. */
export function writeBrackets(
  isList: boolean,
  items: string[],
  { step, pad, space, trailingComma }: Layout,
): string {
  const [open, close] = isList ? ["[", "]"] : ["{", "}"];
  if (items.length === 0) return open + close;
  if (step === undefined) {
    return open + pad + items.join(`,${space}`) + pad + close;
  }
  const lines = hanging(`\n${items.join(",\n")}`, step);
  return `${open}${lines}${trailingComma ? "," : ""}\n${close}`;
}
