import { BLOCK_COMMENT, LINE_COMMENT } from "./comments";
import { hanging, indentAt, skipAll, startsLine, type Span } from "./text";

/** A JSON collection, a YAML one in flow style, or a TOML array or inline table. */
export interface Brackets extends Span {
  entries?: (Span & { name?: Span })[];
}

const TRIVIA = new RegExp(
  String.raw`[ \t\r\n]+|${BLOCK_COMMENT}|${LINE_COMMENT}`,
  "y",
);
/** Where the comma after `offset` is, if there is one. */
export function commaAfter(text: string, offset: number): number | undefined {
  const next = skipAll(text, offset, TRIVIA);
  return text[next] === "," ? next : undefined;
}

/** The space after commas where there is no comma: none in minified JSON. */
export function spaceIn(text: string): string {
  return /^\s*\{"[^"]*":\S/.test(text.slice(0, 200)) ? "" : " ";
}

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
