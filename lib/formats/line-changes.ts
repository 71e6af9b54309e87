/** Comparing and merging texts line by line. */
import { diffArrays, structuredPatch } from "diff";

/** Beyond this many changed lines, finding the fewest would take seconds. */
const MAX_EDITS = 2000;

/** The lines from `start` up to `end` give way to `lines`. */
interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function hunksBetween(before: string[], after: string[]): Hunk[] {
  const runs = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!runs) return [{ start: 0, end: before.length, lines: after }];

  const hunks: Hunk[] = [];
  let line = 0;
  let open: Hunk | undefined;
  for (const { added, removed, value } of runs) {
    if (!added && !removed) open = undefined;
    else if (!open) hunks.push((open = { start: line, end: line, lines: [] }));
    if (!added) line += value.length;
    if (open) open.end = line;
    if (open && added) open.lines = value;
  }
  return hunks.flatMap(lineByLine);
}

/** So that edits to neighbouring lines do not get in each other's way. */
function lineByLine(hunk: Hunk): Hunk[] {
  const { start, end, lines } = hunk;
  if (lines.length !== end - start) return [hunk];
  return lines.map((line, index) => ({
    start: start + index,
    end: start + index + 1,
    lines: [line],
  }));
}

const collide = (a: Hunk, b: Hunk) =>
  (a.start < b.end && b.start < a.end) ||
  (a.start === b.start && a.end === b.end);

const alike = (a: Hunk, b: Hunk) =>
  a.start === b.start && a.end === b.end && String(a.lines) === String(b.lines);

/** Both sets of edits to `base`. Where they clash, it has mine, and says so. */
export function mergeLines(texts: {
  base: string;
  mine: string;
  theirs: string;
}): { text: string; clashed: boolean } {
  const base = linesOf(texts.base);
  const mine = hunksBetween(base, linesOf(texts.mine));
  const theirs = hunksBetween(base, linesOf(texts.theirs)).filter(
    (hunk) => !mine.some((own) => alike(own, hunk)),
  );
  const kept = theirs.filter((hunk) => !mine.some((own) => collide(own, hunk)));

  let [text, line] = ["", 0];
  const inOrder = (a: Hunk, b: Hunk) => a.start - b.start || a.end - b.end;
  for (const { start, end, lines } of [...mine, ...kept].sort(inOrder)) {
    text += base.slice(line, start).join("") + lines.join("");
    line = end;
  }
  text += base.slice(line).join("");
  return { text, clashed: kept.length < theirs.length };
}

/** The lines of a unified diff's hunks, each with its `@@` heading. */
export function unifiedDiff(before: string, after: string): string[] {
  const options = { context: 3, maxEditLength: MAX_EDITS };
  const found =
    before === ""
      ? undefined
      : structuredPatch("", "", before, after, "", "", options);
  return (found?.hunks ?? [replacement(before, after)]).flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
}

function replacement(before: string, after: string) {
  const marked = (sign: string, text: string) =>
    linesOf(text).map((line) => sign + line.replace(/\n$/, ""));
  const [removed, added] = [marked("-", before), marked("+", after)];
  return {
    oldStart: Math.min(1, removed.length),
    oldLines: removed.length,
    newStart: Math.min(1, added.length),
    newLines: added.length,
    lines: [...removed, ...added],
  };
}
