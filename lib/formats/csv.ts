import Papa from "papaparse";
import { FileError } from "./file-error";
import { checkCount, checkWord } from "./tree";

export interface CsvRow {
  cells: string[];
  offset: number;
}

const DELIMITERS = [",", ";", "\t", "|"];

/** Spreadsheets run a cell that starts so. `'` is here to survive the trip. */
const FORMULA = /^[=+\-@\t\r\n']/;

/** Cells are trimmed. Empty rows, comments and Excel's `sep=` are skipped. */
export function readCsv(text: string): CsvRow[] {
  let marks = 0;
  for (const { index } of text.matchAll(/[,;\t|\n]/g)) {
    checkCount(++marks, index);
  }
  const [hint = "", declared] = /^"?sep=(.)"?\n/i.exec(text) ?? [];
  const body = text.slice(hint.length);

  const rows: CsvRow[] = [];
  let offset = hint.length;
  Papa.parse<string[]>(body, {
    delimiter: declared ?? likeliestDelimiter(body),
    newline: "\n",
    step({ data, errors, meta }) {
      for (const cell of data) checkWord(cell.length, offset);
      const cells = data.map(plainCell);
      const isComment = /^#\D/.test(cells[0] ?? "");
      // A stray quote, even in a comment, swallows the lines after it.
      if (errors.length > 0) {
        const message =
          'A quoted cell is not closed properly. End it with `"`, and double each `"` inside it.';
        throw new FileError(message, offset);
      }
      if (!isComment && cells.some(Boolean)) rows.push({ cells, offset });
      offset = hint.length + meta.cursor;
    },
  });
  return rows;
}

/** The one on most lines. The library's guess trips over a title or a note. */
function likeliestDelimiter(text: string): string {
  const lines = text
    .slice(0, 20_000)
    .replace(/"[^"]*"/g, "")
    .split("\n")
    .filter((line) => !line.startsWith("#"));
  const score = (delimiter: string) =>
    lines.filter((line) => line.trim().includes(delimiter)).length;
  return DELIMITERS.reduce((best, next) =>
    score(next) > score(best) ? next : best,
  );
}

function plainCell(cell: string): string {
  // Quotes are left on a cell that has a space before them, or Excel's `=`.
  const text = cell.trim().replace(/^=?"([^"]*)"$/, "$1");
  const guarded = text.startsWith("'") && FORMULA.test(text.slice(1));
  return guarded ? text.slice(1) : text;
}

export function writeCsv(rows: string[][]): string {
  return `${Papa.unparse(rows, { escapeFormulae: FORMULA })}\r\n`;
}
