import type { JsonObject } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import { linesOf, type Below } from "../comments";
import type { Dialect } from "../dialect";
import { rewriteLines } from "../lines";
import { editsInPlace, newTexts, type Row } from "../rows";
import {
  insert,
  nextLine,
  skipAll,
  spliced,
  withBreaks,
  type Splice,
} from "../text";
import { tomlEditor } from "./edit";
import type { Host, TomlFile } from "./node";
import { outlineToml } from "./parse";
import { inOrder } from "./places";

export const toml: Dialect = (text) => {
  const file = outlineToml(text);
  return {
    root: file.root,
    edit: (wanted, shape) => editFile(text, file, wanted, shape),
  };
};

/** Comments that run on from a section's last line are part of the section. */
const closingComments: Below = (text, offset) => {
  const end = skipAll(text, offset, /[ \t]*#[^\n]*\n/y);
  return text.slice(end, nextLine(text, end)).trim() === "" ? end : offset;
};

function editFile(
  text: string,
  { root, top, sections }: TomlFile,
  wanted: JsonObject,
  shape: Shape,
): string {
  const edit = tomlEditor(text, root, (host, rows) =>
    editPairs(text, host, rows),
  );
  const statements = edit(wanted, shape);
  const pairs = inOrder(statements.pairs);
  const rows = inOrder(statements.sections);

  // The first pairs of a file go where a first section would.
  const last = top.pairs.at(-1);
  const splices = last ? editPairs(text, top, pairs) : [];
  if (!last && pairs.length > 0)
    rows.unshift({ text: newTexts(pairs).join("\n") });

  const edits = editsInPlace(rows, sections.length);
  if (edits) return spliced(text, splices.concat(edits));
  if (sections.length === 0) {
    const start = spliced(text, splices);
    const gap = /(^|\n[ \t]*\r?\n)$/.test(start.slice(-80)) ? "" : "\n";
    const added = `${gap}${newTexts(rows).join("\n\n")}\n`;
    return start + withBreaks(text, text.length, added);
  }

  const spans = sections.map(({ start, end, pairs }) => ({
    start,
    end: pairs.at(-1)?.end ?? end,
  }));
  const floor = last ? nextLine(text, last.end) : 0;
  const slots = linesOf(text, spans, floor, closingComments);
  return spliced(text, [...splices, rewriteLines(text, slots, rows, true)]);
}

function editPairs(text: string, host: Host, rows: Row[]): Splice[] {
  const edits = editsInPlace(rows, host.pairs.length);
  if (edits) return edits;

  const floor = host.index < 0 ? 0 : nextLine(text, host.end);
  if (host.pairs.length === 0) {
    return [insert(text, floor, `${newTexts(rows).join("\n")}\n`)];
  }
  const entries = host.pairs.map((pair) => ({ ...pair, name: pair.names[0] }));
  return [rewriteLines(text, linesOf(text, entries, floor), rows)];
}
