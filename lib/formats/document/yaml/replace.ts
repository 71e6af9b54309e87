import { isObject, type Json } from "@/lib/patch/json";
import { linesOf, type Below } from "../comments";
import { rewriteLines } from "../lines";
import {
  insert,
  lineEnd,
  lineStart,
  matchAt,
  nextLine,
  replace,
  skip,
  type Span,
  type Splice,
} from "../text";
import { isBlockScalar, type YamlNode } from "./node";
import { BLOCK_HEADER } from "./read-scalar";
import { isOwnTag, type Place, type Written } from "./write";

/** Comments that are indented under an entry are part of it. */
const deeperComments: Below = (text, offset, column) => {
  const pattern = /\s*?^([ \t]*)#.*\r?\n/my;
  pattern.lastIndex = offset;
  for (let line; (line = pattern.exec(text));) {
    if ((line[1]?.length ?? 0) <= column) break;
    offset = pattern.lastIndex;
  }
  return offset;
};

/** The lines of each entry of a block collection. */
export function slotsOf(text: string, node: YamlNode): Span[] {
  const floor = node.indicator === undefined ? 0 : nextLine(text, node.lead);
  return linesOf(text, node.entries ?? [], floor, deeperComments);
}

/** How far a new block scalar must be indented, to take in nothing below it. */
export function floorBelow(text: string, node: YamlNode): number {
  if (node.style === "block" && text.slice(node.lead, node.end).includes("#")) {
    return Infinity;
  }
  const below = matchAt(text, nextLine(text, node.end), /\s*#?/y);
  if (below.includes("\t")) return Infinity;
  return below.endsWith("#") ? below.length - below.lastIndexOf("\n") - 2 : -1;
}

/** Whether the node's tag, such as `!!int`, is still true of a new value. */
function tagFits({ tag, value: old }: YamlNode, value: Json): boolean {
  if (tag === undefined || (isOwnTag(tag) && !tag.startsWith("!!")))
    return true;
  if (tag === "!!int") return Number.isSafeInteger(value);
  return (
    typeof old === typeof value &&
    isObject(old) === isObject(value) &&
    (old === null) === (value === null)
  );
}

/** Where the new text starts, and what it must repeat if a tag has to go. */
function opening(node: YamlNode, value: Json) {
  if (tagFits(node, value)) return { start: node.lead, anchor: "" };
  const anchor = node.anchor ? ` &${node.anchor}` : "";
  return { start: node.indicator ?? node.lead, anchor };
}

export function replaceInFlow(
  text: string,
  node: YamlNode,
  value: Json,
  content: string,
): Splice {
  const { start, anchor } = opening(node, value);
  const inPlace = start === node.lead && node.start < node.end;
  if (inPlace) return replace(text, node, content);
  const colon = node.indicator === undefined ? ":" : "";
  return replace(
    text,
    { start, end: node.end },
    `${colon}${anchor} ${content}`,
  );
}

/** Replaces a value, and keeps its anchor, its tag and the comment beside it. */
export function replaceInBlock(
  text: string,
  node: YamlNode,
  value: Json,
  written: Written,
  { column, isRow }: Place,
): Splice[] {
  const { start, anchor } = opening(node, value);
  const isInline = node.style !== "block" && !isBlockScalar(node);
  const inPlace = isInline && start === node.lead && node.start < node.end;
  if (inPlace && written.body.length === 0) {
    return [replace(text, node, written.head)];
  }

  const gap = text.slice(node.lead, node.start);
  const onSameLine = !gap.includes("\n");
  let { head, body } = written;
  if (head) head = ((onSameLine && gap) || " ") + head;
  else if (isRow && !anchor && start === node.indicator) {
    [head = "", ...body] = body;
    head = head.slice(column + 1);
  }
  if (node.indicator === undefined) head = `\n${" ".repeat(column)}:${head}`;

  let end = node.lead;
  if (onSameLine && isInline) end = node.end;
  else if (onSameLine && node.style === "block") end = lineEnd(text, node.end);
  else if (onSameLine) end = skip(text, node.start, BLOCK_HEADER);

  const below = lineEnd(text, end);
  const lines = body.map((line) => `\n${line}`).join("");
  const splices = [replace(text, { start, end }, anchor + head)];
  if (onSameLine) {
    const old = { start: below, end: Math.max(below, node.end) };
    return [...splices, replace(text, old, lines)];
  }
  return [...splices, insert(text, below, lines), removeLines(text, node)];
}

function removeLines(text: string, node: YamlNode): Splice {
  if (node.style === "block")
    return rewriteLines(text, slotsOf(text, node), []);
  const [start, end] = [lineStart(text, node.start), nextLine(text, node.end)];
  return { start, end, text: "" };
}
