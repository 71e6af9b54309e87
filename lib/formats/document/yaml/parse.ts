import {
  COLLECTION_STYLE,
  EVENT_ID,
  type AliasEvent,
  type MappingEvent,
  type SequenceEvent,
} from "js-yaml";
import { excerpt, FileError } from "@/lib/formats/file-error";
import {
  checkCount,
  checkDepth,
  checkExpansion,
  givenTwice,
} from "@/lib/formats/tree";
import { isObject } from "@/lib/patch/json";
import { objectOf } from "../node";
import { columnOf, skip, skipAll } from "../text";
import { eventsOf } from "./events";
import {
  emptyNode,
  merged,
  resolved,
  type YamlEntry,
  type YamlNode,
} from "./node";
import { readScalar, SPACE } from "./read-scalar";

const SPACE_OR_COMMA = /[ \t\r\n,]+|#[^\r\n]*/y;
const BETWEEN_DOCUMENTS = /[ \t\r\n]+|[#%][^\r\n]*|^(?:---|\.\.\.)(?=\s)/my;

/** The one document that holds anything, if there is one. */
export function parseYaml(text: string): YamlNode | undefined {
  const events = eventsOf(text);
  const anchors = new Map<string, YamlNode>();
  let next = 0;
  /** The end of what has been read. */
  let cursor = 0;
  let spelling = "";
  let values = 0;
  let expansion = 0;

  /** `column` is that of the node's key or dash. */
  function read(depth: number, column: number): YamlNode {
    const event = events[next++];
    if (event?.type === EVENT_ID.ALIAS) return readAlias(event, depth);
    if (!event || !("tagStart" in event)) throw new Error("Expected a node.");

    const { anchorStart, anchorEnd, tagStart, tagEnd } = event;
    const anchor =
      anchorEnd > 0 ? text.slice(anchorStart, anchorEnd) : undefined;
    const tag = tagEnd > 0 ? text.slice(tagStart, tagEnd) : undefined;
    const lead = Math.max(cursor, anchorEnd, tagEnd);
    const node = emptyNode(lead, anchor, tag);
    if (anchor) anchors.delete(anchor);

    if (event.type === EVENT_ID.SCALAR) {
      const scalar = readScalar(text, event, lead, tag);
      spelling = scalar.spelling;
      node.start = scalar.start;
      node.end = cursor = scalar.end;
      node.style = scalar.style;
      node.value = scalar.value;
      node.indent = event.indent;
      node.size += spelling.length;
    } else readCollection(node, event, depth + 1, column);

    if (anchor) anchors.set(anchor, node);
    return node;
  }

  function readAlias(event: AliasEvent, depth: number): YamlNode {
    const alias = text.slice(event.anchorStart, event.anchorEnd);
    const start = event.anchorStart - 1;
    const target = anchors.get(alias);
    if (!target) {
      const message = `No anchor ${excerpt(alias)} is complete before this alias.`;
      throw new FileError(message, start);
    }
    const { value, size, height } = target;
    checkDepth(depth + height, start);
    checkExpansion((expansion += size), start);

    const node = emptyNode(cursor);
    cursor = event.anchorEnd;
    const link = {
      alias,
      sources: [target],
      linked: true,
      value,
      size,
      height,
    };
    return { ...node, ...link, style: "alias", start, end: cursor };
  }

  function readCollection(
    node: YamlNode,
    { type, style, start }: MappingEvent | SequenceEvent,
    depth: number,
    outer: number,
  ): void {
    checkDepth(depth, start);
    const isList = type === EVENT_ID.SEQUENCE;
    if (style === COLLECTION_STYLE.BLOCK) node.style = "block";
    else node.style = isList || text[start] === "{" ? "flow" : "pair";
    const column = node.style === "block" ? columnOf(text, start) : outer;
    node.step = column - outer;
    node.start = start;
    cursor = node.style === "flow" ? start + 1 : start;

    const entries: YamlEntry[] = [];
    while (events[next]?.type !== EVENT_ID.POP) {
      cursor = skipAll(text, cursor, SPACE_OR_COMMA);
      checkCount(++values, cursor);
      const entry = isList
        ? readRow(depth, column, node.style === "block")
        : readMember(depth, column);
      entries.push(entry);
      node.linked ||= entry.node.linked;
      node.size += entry.node.size + (entry.key?.length ?? 0);
      node.height = Math.max(node.height, entry.node.height);
    }
    next++;
    if (node.style === "flow")
      cursor = skipAll(text, cursor, SPACE_OR_COMMA) + 1;

    node.end = cursor;
    node.height++;
    node.entries = entries;
    if (isList) node.value = entries.map((entry) => entry.node.value);
    else gatherMembers(node, entries);
  }

  function readRow(depth: number, column: number, dashed: boolean): YamlEntry {
    const start = cursor;
    const indicator = dashed ? ++cursor : cursor;
    const node = read(depth, column);
    node.indicator = indicator;
    return { start, end: node.end, node };
  }

  function readMember(depth: number, column: number): YamlEntry {
    const start = cursor;
    cursor = skip(text, cursor, /\?(?=\s)/y);
    const name = read(depth, column);
    const key = spelling;
    if (name.entries || name.alias || name.start === name.end) {
      throw new FileError("A key must be text. Put it in quotes.", start);
    }

    const colon = skipAll(text, cursor, SPACE);
    const indicator = text[colon] === ":" ? (cursor = colon + 1) : undefined;
    const node = read(depth, column);
    node.indicator = indicator;
    if (name.anchor) Object.assign(node, { anchoredKey: name, linked: true });

    const merges =
      key === "<<" &&
      name.style === "plain" &&
      [node.value].flat().every(isObject);
    // YAML 1.1 needs the space in `{a: , b: 1}`, so it stays with its key.
    const isBlank = node.start === node.end && text[node.end] === " ";
    const end = isBlank ? node.end + 1 : node.end;
    return { start, end, key: merges ? undefined : key, name, node };
  }

  let root: YamlNode | undefined;
  while (next < events.length) {
    next++;
    cursor = skipAll(text, cursor, BETWEEN_DOCUMENTS);
    const node = read(0, 0);
    next++;
    if (node.start === node.end) continue;
    if (root) {
      const message =
        "A second YAML document starts here. Keep each in a file of its own.";
      throw new FileError(message, node.start);
    }
    root = node;
  }
  return root;
}

function gatherMembers(node: YamlNode, entries: YamlEntry[]): void {
  const own = objectOf(entries);
  node.value = own;
  if (Object.keys(own).length === entries.length) return;

  const seen = new Set<string>();
  const sources = entries.flatMap(({ key, start, node: child }) => {
    if (key !== undefined) {
      if (seen.has(key)) throw givenTwice(key, start);
      seen.add(key);
      return [];
    }
    const list = Array.isArray(child.value) && resolved(child).entries;
    return list ? list.map((entry) => entry.node) : [child];
  });
  node.sources = sources;
  node.value = merged([own, ...sources.map(({ value }) => value)]);
}
