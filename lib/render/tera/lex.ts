import { RenderError } from "../render-error";
import { Tokens } from "./tokens";

export type Piece =
  | { type: "text"; text: string; line: number }
  | { type: "print" | "tag"; tokens: Tokens };

const OPENING = /\{[{%#]-?/g;
const TOKEN =
  /\s*(-?[}%]\}|"[^"]*"|'[^']*'|`[^`]*`|\d+\.\d+|\.?\w+|[<>=!]=|::|\S)/uy;
const END_RAW = /\{%(-?)\s*endraw\s*(-?)%\}/g;

/** Splits a template into text and tags. Comments and `-` marks end here. */
export function lex(source: string): Piece[] {
  const pieces: Piece[] = [];
  let [offset, line, trimNext] = [0, 1, false];

  function advance(to: number): void {
    for (; offset < to; offset++) if (source[offset] === "\n") line++;
  }

  function find(pattern: RegExp) {
    pattern.lastIndex = offset;
    return pattern.exec(source);
  }

  function readText(to: number, trimEnd: boolean): void {
    let text = source.slice(offset, to);
    if (trimNext) text = text.trimStart();
    if (trimEnd) text = text.trimEnd();
    if (text) pieces.push({ type: "text", text, line });
    advance(to);
  }

  function unclosed(what: string, closing: string, at: number): never {
    throw new RenderError(`This ${what} has no closing \`${closing}\`.`, at);
  }

  function skipComment(): void {
    const end = source.indexOf("#}", offset);
    if (end < 0) unclosed("comment", "#}", line);
    trimNext = source[end - 1] === "-";
    advance(end + 2);
  }

  function readTag(closing: string): Tokens {
    const start = line;
    const tokens: string[] = [];
    for (;;) {
      const token = find(TOKEN)?.[1] ?? unclosed("tag", closing, start);
      advance(TOKEN.lastIndex);
      if (/^["'`]$/.test(token))
        throw new RenderError("This string has no closing quote.", line);
      if (token === closing || token === `-${closing}`) {
        trimNext = token !== closing;
        return new Tokens(tokens, start);
      }
      if (token === "{") unclosed("tag", closing, start);
      tokens.push(token);
    }
  }

  function readRaw(): void {
    const end = find(END_RAW) ?? unclosed("`raw`", "{% endraw %}", line);
    readText(end.index, end[1] === "-");
    advance(end.index + end[0].length);
    trimNext = end[2] === "-";
  }

  for (let opening; (opening = find(OPENING));) {
    const [mark] = opening;
    readText(opening.index, mark.endsWith("-"));
    advance(offset + mark.length);
    if (mark.startsWith("{#")) {
      skipComment();
    } else if (mark.startsWith("{{")) {
      pieces.push({ type: "print", tokens: readTag("}}") });
    } else {
      const tokens = readTag("%}");
      if (tokens.peek() === "raw" && !tokens.peek(1)) readRaw();
      else pieces.push({ type: "tag", tokens });
    }
  }
  readText(source.length, false);
  return pieces;
}
