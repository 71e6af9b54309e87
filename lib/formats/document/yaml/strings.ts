import { isDate } from "../dates";
import type { Style } from "./node";

/** Characters that only double quotes can hold, or that YAML 1.1 breaks at. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u;

const SWITCH = /^(?:yes|no|on|off)$/i;
const NOT_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const RESERVED = /^(?:y|n|true|false|null|~|=|<<|[-+]?\.(?:inf|nan))$/i;
const DATE_LIKE = /^\d{4}-\d\d?-\d\d?(?:$|[t ]+\d\d?:)/i;
const NUMBER_LIKE =
  /^[-+]?(?:0[xob][\da-f]*|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|\d+(?::[0-5]?\d)+(?:\.\d*)?)$/i;

/** Whether readers of YAML 1.1 and 1.2 alike take it, unquoted, as this text. */
export function canBePlain(value: string, inFlow: boolean): boolean {
  const breaksSyntax =
    /^(?:$|[\s,[\]{}#&*!|>'"%@`]|[-?:](?:\s|$)|---|\.\.\.)|[\t\n]|: | #|[\s:]$/;
  if (breaksSyntax.test(value) || UNPRINTABLE.test(value)) return false;
  if (inFlow && /^:|[,[\]{}?]/.test(value)) return false;

  const isNumber =
    !value.startsWith("_") && NUMBER_LIKE.test(value.replaceAll("_", ""));
  return !isNumber && ![SWITCH, RESERVED, DATE_LIKE].some((p) => p.test(value));
}

/** An unquoted `yes`, date or `.inf` is not text to other tools, and stays so. */
export function haveSameType(before: string, after: string): boolean {
  if (DATE_LIKE.test(before)) return isDate(after);
  return [SWITCH, NOT_FINITE].some(
    (type) => type.test(before) && type.test(after),
  );
}

export function quoted(value: string, style: Style): string {
  if (style === "single" && !value.includes("\n") && !UNPRINTABLE.test(value)) {
    return `'${value.replaceAll("'", "''")}'`;
  }
  return JSON.stringify(value).replace(
    new RegExp(UNPRINTABLE, "gu"),
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export interface BlockOptions {
  folded: boolean;
  /** The columns of its key or dash, and of its lines. */
  column: number;
  indent: number;
  /** The header and lines that it replaces. */
  old?: { header: string; lines: string[] };
}

/** A block scalar's header and lines, if one can hold the value. */
export function blockScalar(
  value: string,
  { folded, column, indent, old }: BlockOptions,
): string[] | undefined {
  let end = value.length;
  while (value[end - 1] === "\n") end--;
  const breaks = value.length - end;
  const lines = value.slice(0, end).split("\n");

  const [first = "", last = ""] = [lines.find(Boolean), lines.at(-1)];
  if (UNPRINTABLE.test(value) || !first.trim() || !last.trim())
    return undefined;
  // `+` would take in the blank lines that follow.
  const keeps = old?.header.includes("+");
  if (breaks > 1 && !keeps) return undefined;

  const marksIndent = /^\s/.test(first) || /\d/.test(old?.header ?? "");
  if (marksIndent && indent - column > 9) return undefined;
  const header =
    (folded ? ">" : "|") +
    (marksIndent ? indent - column : "") +
    (breaks === 0 ? "-" : keeps ? "+" : "");

  const body = folded ? fold(lines, widthOf(old?.lines ?? []) - indent) : lines;
  return [
    header,
    ...body.map((line) => line && " ".repeat(indent) + line),
    ...Array<string>(Math.max(0, breaks - 1)).fill(""),
  ];
}

function widthOf(lines: string[]): number {
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  return lines.length > 1 ? longest : Math.max(longest, 80);
}

/** A break between two unindented lines is read as a space, so it is doubled. */
function fold(lines: string[], width: number): string[] {
  let afterProse = false;
  return lines.flatMap((line) => {
    if (line === "") return line;
    const isProse = !/^[ \t]/.test(line);
    const doubled = isProse && afterProse;
    afterProse = isProse;
    const wrapped = isProse ? wrap(line, width) : [line];
    return doubled ? ["", ...wrapped] : wrapped;
  });
}

function wrap(line: string, width: number): string[] {
  const [first = "", ...words] = line.split(/(?<=\S) (?=\S)/);
  const lines: string[] = [];
  let current = first;
  for (const word of words) {
    if (current.length + word.length < width) current += ` ${word}`;
    else {
      lines.push(current);
      current = word;
    }
  }
  return [...lines, current];
}
