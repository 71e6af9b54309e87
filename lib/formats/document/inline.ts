import { BLOCK_COMMENT, LINE_COMMENT, REST_OF_LINE } from "./comments";
import { commaAfter, spaceIn, type Brackets } from "./layout";
import { unmoved, type Row } from "./rows";
import {
  hangingAt,
  matchAt,
  skip,
  spliced,
  startsLine,
  withBreaks,
  type Span,
  type Splice,
} from "./text";

const COMMENT = new RegExp(`${BLOCK_COMMENT}|${LINE_COMMENT}`, "g");
const COMMENT_BEHIND = new RegExp(
  String.raw`[ \t]*${BLOCK_COMMENT}(?=[ \t]*[,\]}])`,
  "y",
);

/** Rewrites entries that share lines with each other, or with a bracket. */
export function rewriteInline(
  text: string,
  brackets: Brackets,
  rows: Row[],
  comma: (index: number) => string,
): Splice {
  const { items, gaps } = splitInline(text, brackets);
  const isComment = (gap: string) => gap.trim() !== "";
  const [opening = "", closing = ""] = [gaps[0], gaps.at(-1)];
  const indented = (content: string) =>
    hangingAt(text, items.at(-1)?.start ?? brackets.start, content);
  const usual =
    gaps.slice(1, -1).findLast((gap) => !isComment(gap)) ??
    (opening.includes("\n")
      ? withBreaks(text, brackets.start, indented("\n"))
      : spaceIn(text));

  /** The comments in some gaps, or else a line break, or else the last gap. */
  function across(from: number, to: number, last: string): string {
    const passed = gaps.slice(from, to);
    const comments = [...passed, last].filter(isComment);
    if (comments.length === 0) {
      return passed.find((gap) => to < items.length && /\n/.test(gap)) ?? last;
    }
    return comments.reduce((all, gap) => all + gap.trimStart());
  }

  const staying = unmoved(rows);
  let result = "";
  let passed = 1;
  let inComment = false;
  function space(gap: string): void {
    // Nothing can follow a comment on its line, and YAML needs indentation.
    if (inComment && !/^[ \t]*\r?\n/.test(gap)) {
      result += withBreaks(text, brackets.start, indented("\n").padEnd(2));
      result += gap.trimStart();
    } else result += gap;
  }

  for (const [index, row] of rows.entries()) {
    let gap = index === 0 ? opening : usual;
    if (row.origin !== undefined && staying.has(row.origin) && row.origin > 0) {
      const own = across(passed, row.origin, gaps[row.origin] ?? "");
      if (index > 0) gap = own;
      else if (isComment(own))
        gap = isComment(gap) ? gap + own.trimStart() : own;
      passed = row.origin + 1;
    }
    space(gap);

    const item = items[row.origin ?? -1];
    result +=
      row.origin === undefined
        ? withBreaks(text, brackets.start, indented(row.text))
        : spliced(text, row.splices, item);
    result += comma(index) + (item?.note ?? "");
    inComment = Boolean(item?.note);
  }
  space(across(rows.length > 0 ? passed : 0, items.length, closing));
  return { start: brackets.start + 1, end: brackets.end - 1, text: result };
}

/** The entries with their own comments, and all else without the commas. */
function splitInline(text: string, brackets: Brackets) {
  const entries = brackets.entries ?? [];
  const items: (Span & { note: string })[] = [];
  const gaps: string[] = [];
  let gap = text.slice(brackets.start + 1, entries[0]?.start);

  for (const [index, entry] of entries.entries()) {
    const own = commentAhead(gap).length;
    gaps.push(gap.slice(0, gap.length - own));
    const alone = index === 0 || startsLine(text, entry.start - own);

    const end = skip(text, entry.end, COMMENT_BEHIND);
    const next = entries[index + 1]?.start ?? brackets.end - 1;
    const comma = commaAfter(text, end) ?? next;
    gap = text.slice(end, comma) + text.slice(comma + 1, next);

    const rest = alone ? matchAt(gap, 0, REST_OF_LINE) : "";
    const note = rest.trim() ? rest : "";
    gap = gap.slice(note.length);
    items.push({ start: entry.start - own, end, note });
  }
  return { items, gaps: [...gaps, gap] };
}

/** A block comment that ends a gap, on the line of the entry after it. */
function commentAhead(gap: string): string {
  const last = [...gap.matchAll(COMMENT)].at(-1);
  const rest = last ? gap.slice(last.index) : "";
  return rest.includes("\n") ? "" : rest;
}
