import { literal } from "@/lib/schema/describe";

/** Something to tell the user about a file. `offset` is into its text. */
export interface Remark {
  message: string;
  offset?: number;
}

export type Warn = (message: string, offset?: number) => void;

/** Why a file cannot be read, or a value cannot be written as one. */
export class FileError extends Error implements Remark {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

/** Turns offsets into lines and columns, which count from 1. */
export function positionsIn(text: string) {
  const starts = [0];
  for (let end = -1; (end = text.indexOf("\n", end + 1)) >= 0;) {
    starts.push(end + 1);
  }

  return {
    positionAt(offset: number) {
      let [low, high] = [0, starts.length];
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if ((starts[middle] ?? 0) <= offset) low = middle;
        else high = middle;
      }
      return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
    },
    offsetAt: (line: number, column = 1) =>
      (starts[line - 1] ?? text.length) + column - 1,
  };
}

/** A piece of a file as a literal inside a sentence, cut if it is long. */
export function excerpt(text: string): string {
  const shown = text.length > 100 ? `${text.slice(0, 100)}…` : text;
  return literal(shown.replace(/\p{Cc}/gu, " "));
}

/** Text from a web page can look right and still not parse. */
export function hiddenCause(text: string): string {
  if (text.trimStart().startsWith("```")) {
    return " Remove the Markdown fence around the text.";
  }
  const offset = text.indexOf("\u00a0");
  if (offset < 0) return "";
  const { line, column } = positionsIn(text).positionAt(offset);
  return ` There is a non-breaking space at line ${line}, column ${column}; it may need to be an ordinary one.`;
}

/** A `FileError` as it leaves this layer, with its place spelled out. */
export class ImportError extends Error {
  constructor(
    cause: string,
    readonly position?: { line: number; column: number },
  ) {
    super(
      position
        ? `Line ${position.line}, column ${position.column}: ${cause}`
        : cause,
    );
  }
}
