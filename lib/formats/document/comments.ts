import {
  columnOf,
  lineStart,
  nextLine,
  skip,
  startsLine,
  type Span,
} from "./text";

// Only the text between entries is searched, so one syntax serves all formats.
export const BLOCK_COMMENT = String.raw`/\*[^*]*\*+(?:[^/*][^*]*\*+)*/`;
export const LINE_COMMENT = String.raw`(?:#|//)[^\r\n]*`;

/** What may follow an entry on its line, up to the line break. */
export const REST_OF_LINE = new RegExp(
  String.raw`[ \t,]*(?:${BLOCK_COMMENT}[ \t,]*)*(?:${LINE_COMMENT})?(?=\r?\n)`,
  "y",
);

const LINES = new RegExp(
  String.raw`([ \t]*)(${BLOCK_COMMENT}|${LINE_COMMENT})?[^\n]*\n`,
  "g",
);

/** Such as `# port: 80`. It is about itself, not about the key below it. */
const DISABLED_SETTING =
  /^(?:#|\/\/) ?(?:"[^"]+" *[:=]|[a-z_][\w./-]*(?: *= *|: +)(?:["'[{]|\S+$)|\[[\w.[\]-]+\]$)/;

/** Such as `# - row`, when it follows a setting. */
const DISABLED_PART = /^# (?:- | +\S|[a-z_][\w./-]*:$)/;

const FILE_HEADER = /^#[!:]|\$schema|copyright|licen[cs]e|spdx|generated/i;

/** How far an entry's own comments reach below it, from the start of a line. */
export type Below = (text: string, offset: number, column: number) => number;

/**
 * The whole lines of each entry, with the comments that are its own: those
 * directly above it and beside it. `floor` is the first line that may be one.
 */
export function linesOf(
  text: string,
  entries: (Span & { name?: Span })[],
  floor: number,
  below?: Below,
): Span[] {
  return entries.map((entry) => {
    const start = startsLine(text, entry.start)
      ? startOfComment(text, entry, floor)
      : entry.start;
    const end = nextLine(text, skip(text, entry.end, REST_OF_LINE));
    floor = below?.(text, end, columnOf(text, entry.start)) ?? end;
    return { start, end: floor };
  });
}

function startOfComment(
  text: string,
  entry: Span & { name?: Span },
  floor: number,
): number {
  const own = lineStart(text, entry.start);
  const indent = text.slice(own, entry.start);

  let start = floor;
  let afterSetting = true;
  for (const line of text.slice(floor, own).matchAll(LINES)) {
    const [{ length }, space, comment] = line;
    const continues: boolean =
      afterSetting && DISABLED_PART.test(comment ?? "");
    afterSetting = continues || DISABLED_SETTING.test(comment ?? "");
    const belongs =
      comment && space === indent && !(entry.name && afterSetting);
    if (!belongs) start = floor + line.index + length;
  }

  // What opens a file is about the file, unless it stands on a TOML header.
  const opensFile = start < 8 && /^(---)?\s*$/.test(text.slice(0, start));
  const isHeader = entry.name || FILE_HEADER.test(text.slice(start, own));
  return opensFile && isHeader ? own : Math.min(start, own);
}
