import { parseEvents, YAMLException, type Event } from "js-yaml";
import { FileError } from "@/lib/formats/file-error";
import { checkCount, checkDepth } from "@/lib/formats/tree";
import { MAX_DEPTH } from "@/lib/schema/json-text";
import { lineStart } from "../text";

/** The parser's events, whose offsets point into `text`. */
export function eventsOf(text: string): Event[] {
  let marks = 0;
  for (const { index } of text.matchAll(/,|[-:]\s/g)) {
    checkCount(++marks / 2, index);
  }

  const { padded, original } = padClosingBrackets(text);
  try {
    // The parser counts up to two levels for one of ours.
    const events = parseEvents(padded, { maxDepth: 2 * MAX_DEPTH + 4 });
    if (padded !== text) for (const event of events) shift(event, original);
    return events;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = original(error.mark?.position ?? 0);
    if (error.reason.includes("maxDepth")) checkDepth(Infinity, offset);
    const cause = error.reason.slice(0, 200);
    throw new FileError(`This is not valid YAML: ${cause}.`, offset);
  }
}

/**
 * The specification wants a closing bracket indented further than its key.
 * Few files do that and few tools ask for it, so the parser gets a space more.
 */
function padClosingBrackets(text: string) {
  const spaces: number[] = [];
  const padded = text.replace(/\n(?= *[\]}])/g, (_, offset: number) => {
    if (followsBlockHeader(text, offset)) return "\n";
    spaces.push(offset + 1 + spaces.length);
    return "\n ";
  });

  function original(offset: number): number {
    let [low, high] = [0, spaces.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((spaces[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return offset - low;
  }
  return { padded, original };
}

/** The first line of a block scalar sets its indentation, so it must not move. */
function followsBlockHeader(text: string, offset: number): boolean {
  while (/\s/.test(text.charAt(offset - 1))) offset--;
  const line = text.slice(lineStart(text, offset), offset);
  return /^[^#]*\s[|>][-+\d]*(?:$|[ \t]+#)/.test(line);
}

function shift(event: Event, original: (offset: number) => number): void {
  if ("start" in event) event.start = original(event.start);
  if ("valueStart" in event) {
    event.valueStart = original(event.valueStart);
    event.valueEnd = original(event.valueEnd);
  }
  if ("anchorStart" in event) {
    event.anchorStart = original(event.anchorStart);
    event.anchorEnd = original(event.anchorEnd);
  }
  if ("tagStart" in event) {
    event.tagStart = original(event.tagStart);
    event.tagEnd = original(event.tagEnd);
  }
}
