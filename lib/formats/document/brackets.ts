import { BLOCK_COMMENT, LINE_COMMENT, linesOf, REST_OF_LINE } from "./comments";
import { rewriteLines } from "./lines";
import { editsInPlace, newTexts, unmoved, type Row } from "./rows";
import {
  hanging,
  indentAt,
  insert,
  lineStart,
  matchAt,
  nextLine,
  skip,
  spliced,
  startsLine,
  withBreaks,
  type Span,
  type Splice,
} from "./text";

/** A JSON collection, a YAML one in flow style, or a TOML array or inline table. */
export interface Brackets extends Span {
  entries?: (Span & { name?: Span })[];
}

const TRIVIA = new RegExp(
  String.raw`(?:\s|${BLOCK_COMMENT}|${LINE_COMMENT})*`,
  "y",
);
const COMMENT_BEHIND = new RegExp(
  String.raw`[ \t]*${BLOCK_COMMENT}(?=[ \t]*[,\]}])`,
  "y",
);
const COMMENT_AHEAD = new RegExp(String.raw`${BLOCK_COMMENT}[ \t]*$`);

/** Where the comma after `offset` is, if there is one. */
export function commaAfter(text: string, offset: number): number | undefined {
  const next = skip(text, offset, TRIVIA);
  return text[next] === "," ? next : undefined;
}

export function hasComments(text: string, { start, end }: Span): boolean {
  return /[#/]/.test(text.slice(start, end));
}

/**
 * Rewrites the entries between two brackets, and sees to their commas. A new
 * row's later lines are indented as if its first were not.
 */
export function rewriteBrackets(
  text: string,
  brackets: Brackets,
  rows: Row[],
): Splice[] {
  const entries = brackets.entries ?? [];
  const edits = editsInPlace(rows, entries.length);
  if (edits) return edits;

  const last = entries.at(-1);
  if (!last) return [fill(text, brackets, rows)];
  const trailing = commaAfter(text, last.end) !== undefined;
  const comma = (index: number) =>
    trailing || index < rows.length - 1 ? "," : "";

  const stacked = entries.every(({ start, end }) => {
    const rest = skip(text, end, REST_OF_LINE);
    const endsLine = /[\r\n]/.test(text.charAt(rest));
    const ownComma = (commaAfter(text, end) ?? end) <= rest;
    return startsLine(text, start) && endsLine && ownComma;
  });
  const rewrite = stacked ? rewriteStacked : rewriteInline;
  const splice = rewrite(text, brackets, rows, comma);

  const inside = { start: brackets.start + 1, end: brackets.end - 1 };
  const emptied = rows.length === 0 && !spliced(text, [splice], inside).trim();
  return [emptied ? { ...inside, text: "" } : splice];
}

/** Adds the first entries, after the comments that were alone in there. */
function fill(text: string, { end }: Span, rows: Row[]): Splice {
  const items = newTexts(rows);
  const close = end - 1;
  if (!startsLine(text, close)) {
    return insert(
      text,
      close,
      hanging(items.join(", "), indentAt(text, close)),
    );
  }

  const offset = lineStart(text, close);
  const [outer, above] = [indentAt(text, close), indentAt(text, offset - 1)];
  const indent = above.length > outer.length ? above : `${outer}  `;
  return insert(
    text,
    offset,
    `${indent}${hanging(items.join(",\n"), indent)}\n`,
  );
}

function rewriteStacked(
  text: string,
  { start, entries = [] }: Brackets,
  rows: Row[],
  comma: (index: number) => string,
): Splice {
  const indent = indentAt(text, entries.at(-1)?.start ?? start);
  const lines = rows.map((row, index): Row => {
    if (row.origin === undefined) {
      return { text: indent + hanging(row.text, indent) + comma(index) };
    }
    const end = entries[row.origin]?.end ?? 0;
    const old = commaAfter(text, end);
    const span =
      old === undefined ? { start: end, end } : { start: old, end: old + 1 };
    return {
      ...row,
      splices: [...row.splices, { ...span, text: comma(index) }],
    };
  });

  const floor = nextLine(text, skip(text, start + 1, REST_OF_LINE));
  return rewriteLines(text, linesOf(text, entries, floor), lines);
}

function rewriteInline(
  text: string,
  brackets: Brackets,
  rows: Row[],
  comma: (index: number) => string,
): Splice {
  const { items, gaps } = splitInline(text, brackets);
  const isComment = (gap: string) => gap.trim() !== "";
  const [opening = "", closing = ""] = [gaps[0], gaps.at(-1)];
  const indent = indentAt(text, items.at(-1)?.start ?? brackets.start);
  const usual =
    gaps.slice(1, -1).findLast((gap) => !isComment(gap)) ??
    (opening.includes("\n") ? `\n${indent}` : spaceIn(text));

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
    const broken = `\n${indent || " "}${gap.trimStart()}`;
    const needed = inComment && !/^[ \t]*\r?\n/.test(gap) ? broken : gap;
    result += withBreaks(text, brackets.start, needed.replaceAll("\r\n", "\n"));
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
        ? withBreaks(text, brackets.start, hanging(row.text, indent))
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
    const ahead = COMMENT_AHEAD.exec(gap)?.[0] ?? "";
    const own = /[\n#]|\/\//.test(ahead) ? 0 : ahead.length;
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

/** The space after commas where there is no comma: none in minified JSON. */
export function spaceIn(text: string): string {
  return /^\s*\{"[^"]*":\S/.test(text.slice(0, 200)) ? "" : " ";
}
