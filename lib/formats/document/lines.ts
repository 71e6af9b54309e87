import { unmoved, type Row } from "./rows";
import {
  columnOf,
  lineStart,
  skipAll,
  spliced,
  withBreaks,
  type Span,
  type Splice,
} from "./text";

const BLANK_LINE = /[ \t]*\r?\n/y;

const afterBlankLines = (lines: string) =>
  lines.slice(skipAll(lines, 0, BLANK_LINE));

const startsBlank = (lines: string) => skipAll(lines, 0, BLANK_LINE) > 0;

function beforeBlankLines(text: string, offset = text.length): number {
  while (offset > 0) {
    const start = lineStart(text, offset - 1);
    if (text.slice(start, offset).trim() !== "") break;
    offset = start;
  }
  return offset;
}

/** Joins what stood between entries, without piling up blank lines. */
function joinGaps(gaps: string[]): string {
  let endsBlank = false;
  const parts = gaps.map((gap) => {
    const part = endsBlank ? afterBlankLines(gap) : gap;
    if (part) endsBlank = beforeBlankLines(part) < part.length;
    return part;
  });
  return parts.join("");
}

/**
 * Rewrites entries that have lines to themselves, given as `slots`. The blank
 * lines and comments between slots stay. A new row is whole lines, without the
 * last line break; it is `spaced` from others if the file gives no example.
 */
export function rewriteLines(
  text: string,
  slots: Span[],
  rows: Row[],
  spaced = false,
): Splice {
  const start = slots[0]?.start ?? 0;
  const end = slots.at(-1)?.end ?? 0;
  const gaps = slots.map((slot, index) =>
    text.slice(slots[index - 1]?.end ?? start, slot.start),
  );
  const blanks = gaps.filter(startsBlank).length;
  const apart = slots.length > 1 ? blanks * 2 > slots.length - 1 : spaced;

  // In YAML, the first entry may share its line with a dash.
  const overhang = " ".repeat(columnOf(text, start));
  const staying = unmoved(rows);
  let result = "";
  let passed = 0;

  for (const row of rows) {
    const near = (slots[passed - 1]?.end ?? start + 1) - 1;
    let gap = apart ? withBreaks(text, near, "\n") : "";
    if (row.origin !== undefined && staying.has(row.origin)) {
      if (row.origin > 0) gap = joinGaps(gaps.slice(passed, row.origin + 1));
      passed = row.origin + 1;
    }
    result += result ? gap : afterBlankLines(gap);

    if (row.origin === undefined) {
      result += withBreaks(text, near, `${row.text}\n`);
    } else {
      if (row.origin === 0) result += overhang;
      result += spliced(text, row.splices, slots[row.origin]);
    }
  }

  const rest = joinGaps(gaps.slice(passed));
  const comments = rest.slice(0, beforeBlankLines(rest));
  result += result ? comments : afterBlankLines(comments);
  if (result === "") return removal(text, { start, end });
  return { start, end, text: overhang ? result.trimStart() : result };
}

/** Takes the blank lines on one side along, where two runs would meet. */
function removal(text: string, { start, end }: Span): Splice {
  const next = skipAll(text, end, BLANK_LINE);
  if (start === 0) return { start, end: next, text: "" };
  const blankFollows = next > end || end === text.length;
  const from = blankFollows ? beforeBlankLines(text, start) : start;
  return { start: from, end, text: "" };
}
