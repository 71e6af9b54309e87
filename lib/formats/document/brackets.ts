import { linesOf, REST_OF_LINE } from "./comments";
import { rewriteInline } from "./inline";
import { commaAfter, type Brackets } from "./layout";
import { rewriteLines } from "./lines";
import { editsInPlace, newTexts, type Row } from "./rows";
import {
  hanging,
  hangingAt,
  indentAt,
  insert,
  lineStart,
  nextLine,
  skip,
  spliced,
  startsLine,
  type Span,
  type Splice,
} from "./text";

/** Whether brackets hold no entry and no comment, and so show no layout. */
export function isBare(text: string, { start, end, entries }: Brackets) {
  return !entries?.length && text.slice(start + 1, end - 1).trim() === "";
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
    return insert(text, close, hangingAt(text, close, items.join(", ")));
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
