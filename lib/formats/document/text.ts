export interface Span {
  start: number;
  end: number;
}

/** New text for a span of the old. */
export interface Splice extends Span {
  text: string;
}

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

/** The text of `within`, with splices that lie inside it. */
export function spliced(
  text: string,
  splices: Splice[],
  within: Span = { start: 0, end: text.length },
): string {
  let result = "";
  let cursor = within.start;
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(cursor, splice.start) + splice.text;
    cursor = Math.max(cursor, splice.end);
  }
  return result + text.slice(cursor, within.end);
}

/** Writes `content` over a span, with the line ends that are used there. */
export function replace(text: string, span: Span, content: string): Splice {
  const { start, end } = span;
  return { start, end, text: withBreaks(text, start, content) };
}

export function insert(text: string, offset: number, content: string): Splice {
  return replace(text, { start: offset, end: offset }, content);
}

export function withBreaks(text: string, offset: number, content: string) {
  if (!content.includes("\n")) return content;
  const next = text.indexOf("\n", offset);
  const nearest = next < 0 ? text.lastIndexOf("\n") : next;
  return text[nearest - 1] === "\r"
    ? content.replaceAll("\n", "\r\n")
    : content;
}

/** What a sticky pattern matches at `offset`. */
export function matchAt(text: string, offset: number, pattern: RegExp) {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

/** The offset after what a sticky pattern matches at `offset`. */
export function skip(text: string, offset: number, pattern: RegExp): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Repeats a pattern in a loop: `(…)*` overflows the stack on a long run. */
export function skipAll(text: string, offset: number, pattern: RegExp): number {
  for (let next; (next = skip(text, offset, pattern)) > offset;) offset = next;
  return offset;
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the line ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  return skip(text, offset, /[^\r\n]*/y);
}

export function nextLine(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

/** The indentation of the line that `offset` is on. */
export function indentAt(text: string, offset: number): string {
  return matchAt(text, lineStart(text, offset), /[ \t]*/y);
}

/** Whether only indentation comes before `offset` on its line. */
export function startsLine(text: string, offset: number): boolean {
  let before = offset - 1;
  while (text[before] === " " || text[before] === "\t") before--;
  return before < 0 || text[before] === "\n";
}

/** Indents every line but the first. */
export function hanging(content: string, indent: string): string {
  return content.replaceAll("\n", `\n${indent}`);
}

/** The same, as far as the line at `offset`. A minified line is slow to find. */
export function hangingAt(text: string, offset: number, content: string) {
  const hasLines = content.includes("\n");
  return hasLines ? hanging(content, indentAt(text, offset)) : content;
}
