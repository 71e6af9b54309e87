import {
  CHOMPING_MODE,
  getScalarValue,
  SCALAR_STYLE,
  type ScalarEvent,
} from "js-yaml";
import type { Json } from "@/lib/patch/json";
import { lineEnd, lineStart, skip, skipAll, type Span } from "../text";
import type { Style } from "./node";

export const SPACE = /[ \t\r\n]+|#[^\r\n]*/y;
export const BLOCK_HEADER = /[|>][-+\d]*/y;

const STYLES = {
  [SCALAR_STYLE.PLAIN]: "plain",
  [SCALAR_STYLE.SINGLE_QUOTED]: "single",
  [SCALAR_STYLE.DOUBLE_QUOTED]: "double",
  [SCALAR_STYLE.LITERAL_BLOCK]: "literal",
  [SCALAR_STYLE.FOLDED_BLOCK]: "folded",
} as const;

export function readScalar(
  text: string,
  event: ScalarEvent,
  lead: number,
  tag: string | undefined,
) {
  const style = STYLES[event.style];
  const spelling = getScalarValue(text, event);
  const typed = tag?.startsWith("!!")
    ? /^!!(int|float|bool|null)$/.test(tag)
    : style === "plain" && tag !== "!";
  const { start, end } = spanOf(text, event, style, lead);
  const value = typed ? plainValue(spelling) : spelling;
  return { start, end, style, spelling, value };
}

function spanOf(
  text: string,
  { valueStart, valueEnd, indent, chomping }: ScalarEvent,
  style: Style,
  lead: number,
): Span {
  if (valueStart < 0) return { start: lead, end: lead };
  if (style === "plain") return { start: valueStart, end: valueEnd };
  if (style === "single" || style === "double") {
    return { start: valueStart - 1, end: valueEnd + 1 };
  }

  // Blank lines after a block scalar are part of it only with `+`.
  const start = skipAll(text, lead, SPACE);
  for (let next = valueEnd; next > valueStart;) {
    next = lineStart(text, next - 1);
    const end = lineEnd(text, next);
    const counts = indent >= 0 && end - next > indent;
    if (counts || chomping === CHOMPING_MODE.KEEP) return { start, end };
  }
  return { start, end: skip(text, start, BLOCK_HEADER) };
}

const NUMBER =
  /^(?:0x[\da-fA-F]+|0o[0-7]+|[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)$/;

/** Not YAML 1.2, but a number to Helm, Compose and Ansible. */
const THOUSANDS = /^[-+]?[1-9]\d{0,2}(?:_\d{3})+$/;

/** By the core schema. JSON has no `.inf` or `.nan`, so they stay text. */
function plainValue(spelling: string): Json {
  if (/^[^-+.~\dnNtTfF]/.test(spelling)) return spelling;
  if (/^(?:|~|null|Null|NULL)$/.test(spelling)) return null;
  if (/^(?:true|True|TRUE)$/.test(spelling)) return true;
  if (/^(?:false|False|FALSE)$/.test(spelling)) return false;
  if (!NUMBER.test(spelling) && !THOUSANDS.test(spelling)) return spelling;
  const number = Number(spelling.replaceAll("_", ""));
  return Number.isFinite(number) ? number : spelling;
}
