import { parseToml } from "@/lib/formats/toml";
import { checkDepth } from "@/lib/formats/tree";
import { objectOf, type Entry } from "../node";
import { skip, skipAll, textOf, type Span } from "../text";
import type { Host, Pair, TomlFile, TomlNode } from "./node";

const SPACE = /[ \t]*/y;
const BETWEEN = /[\s,]+|#[^\n]*/y;
const KEY = /[\w-]+|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/y;
const SCALAR =
  /"""[^"\\]*(?:(?:\\[^]|"(?!""))[^"\\]*)*"{3,5}|'''[^]*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[^\s,\]}#]+(?: \d\d:[^\s,\]}#]+)?/y;

/**
 * The library checks the text but does not say where values stand, so this
 * goes over it again, knowing it to be valid.
 */
export function outlineToml(text: string): TomlFile {
  parseToml(text, "asNeeded");
  const tables = new Map<TomlNode, Map<string, TomlNode>>();
  const sections: Host[] = [];
  let cursor = 0;

  function readNames(): Span[] {
    const names = [];
    do {
      const start = skip(text, cursor, SPACE);
      const end = skip(text, start, KEY);
      checkDepth(names.push({ start, end }), start);
      cursor = skip(text, end, SPACE) + 1;
    } while (text[cursor - 1] === ".");
    return names;
  }

  function add(table: TomlNode, name: Span, node: TomlNode): TomlNode {
    const key = unquoted(textOf(text, name));
    table.entries?.push({ start: name.start, end: node.end, key, name, node });
    return node;
  }

  /** The table that `name` stands for, which is made if it is new. */
  function tableIn(parent: TomlNode, name: Span): TomlNode {
    const key = unquoted(textOf(text, name));
    const known = tables.get(parent) ?? new Map<string, TomlNode>();
    const table = known.get(key) ?? add(parent, name, tableAt(name));
    tables.set(parent, known.set(key, table));
    return table;
  }

  function readPair(table: TomlNode, host: Host): void {
    const start = cursor;
    const names = readNames();
    const index = host.pairs.length;
    cursor = skip(text, cursor, SPACE);
    const node = readValue();
    const pair: Pair = { start, end: cursor, index, host, names };
    host.pairs.push((node.pair = pair));

    for (const name of names) {
      if (name === names.at(-1)) add(table, name, node);
      else table = tableIn(table, name);
      if (table.form === "implied") {
        Object.assign(table, { form: "dotted", host, firstPair: index });
      }
    }
  }

  function readValue(): TomlNode {
    const start = cursor;
    if (text[start] !== "[" && text[start] !== "{") {
      cursor = skip(text, start, SCALAR);
      return scalarAt(text, { start, end: cursor });
    }

    const isArray = text[cursor++] === "[";
    const host = { start, end: start, index: -1, names: [], pairs: [] };
    const entries: Entry<TomlNode>[] = [];
    const node: TomlNode = isArray
      ? { start, end: start, form: "array", value: [], entries }
      : { start, end: start, form: "inline", value: {}, entries, host };
    while (
      !/[\]}]/.test(text.charAt((cursor = skipAll(text, cursor, BETWEEN))))
    ) {
      if (isArray) entries.push(rowOf(readValue()));
      else readPair(node, host);
    }
    node.end = ++cursor;
    return node;
  }

  function readHeader(): TomlNode {
    const start = cursor;
    const isRow = text[start + 1] === "[";
    cursor += isRow ? 2 : 1;
    const names = readNames();
    if (isRow) cursor++;
    const index = sections.length;
    const host = { start, end: cursor, index, names, pairs: [] };
    sections.push(host);

    let table = root;
    for (const name of names) {
      table = tableIn(table, name);
      table.firstSection ??= index;
      if (isRow && name === names.at(-1)) {
        table.form = "rows";
        table.value = [];
        table.entries?.push(rowOf(tableAt(host)));
      }
      if (table.form === "rows") table = table.entries?.at(-1)?.node ?? table;
    }
    table.form = "section";
    table.host = host;
    return table;
  }

  const top: Host = { start: 0, end: 0, index: -1, names: [], pairs: [] };
  const root: TomlNode = { ...tableAt(top), form: "section", host: top };
  let table = root;
  while ((cursor = skipAll(text, cursor, BETWEEN)) < text.length) {
    if (text[cursor] === "[") table = readHeader();
    else readPair(table, table.host ?? top);
  }
  gatherValues(root, 1);
  return { root, top, sections };
}

function tableAt({ start, end }: Span): TomlNode {
  return { start, end, form: "implied", value: {}, entries: [] };
}

function rowOf(node: TomlNode): Entry<TomlNode> {
  return { start: node.start, end: node.end, node };
}

function gatherValues(node: TomlNode, depth: number): void {
  const { entries } = node;
  if (!entries) return;
  checkDepth(depth, node.start);
  for (const entry of entries) gatherValues(entry.node, depth + 1);
  node.value = Array.isArray(node.value)
    ? entries.map((entry) => entry.node.value)
    : objectOf(entries);
}

/** JSON has no dates and no `inf`, so those are read as they are spelled. */
function scalarAt(text: string, { start, end }: Span): TomlNode {
  const spelling = text.slice(start, end);
  const node: TomlNode = { start, end, form: "scalar", value: spelling };
  if (/^["']/.test(spelling)) node.value = unquoted(spelling);
  else if (/^[tf]/.test(spelling)) node.value = spelling === "true";
  else if (/^\d+[-:]/.test(spelling)) node.form = "date";
  else {
    const number = Number(spelling.replaceAll("_", ""));
    if (Number.isFinite(number)) node.value = number;
  }
  return node;
}

function unquoted(spelling: string): string {
  if (!/^["']/.test(spelling)) return spelling;
  if (!/\\|^"""|^'''/.test(spelling)) return spelling.slice(1, -1);
  if (/^"(?!"")/.test(spelling) && !/\\[^"\\bfnrt]|\t/.test(spelling)) {
    // These escapes are JSON's too, whose parser is much quicker to start.
    return JSON.parse(spelling);
  }
  return String(parseToml(`v=${spelling.replaceAll("\r\n", "\n")}`).v);
}
