import { parseTree, type Node as Syntax } from "jsonc-parser";
import type { Json } from "@/lib/patch/json";
import { readJson } from "@/lib/formats/json";
import { BLOCK_COMMENT } from "../comments";
import { objectOf, type Entry, type Node } from "../node";
import { skipAll } from "../text";

const TRIVIA = new RegExp(String.raw`[ \t\r\n]+|//.*|${BLOCK_COMMENT}`, "y");

/** A file with nothing but comments has no root. */
export function parseJson(text: string): Node | undefined {
  if (skipAll(text, 0, TRIVIA) === text.length) return undefined;
  // `parseTree` passes over faults, and has no limit on depth.
  readJson(text);
  const tree = parseTree(text, [], { allowTrailingComma: true });
  return tree && toNode(tree);
}

function toNode(syntax: Syntax): Node {
  const [start, end] = [syntax.offset, syntax.offset + syntax.length];
  if (!syntax.children) return { start, end, value: syntax.value };

  const entries = syntax.children.map(toEntry);
  const value: Json =
    syntax.type === "array"
      ? entries.map(({ node }) => node.value)
      : objectOf(entries);
  return { start, end, value, entries };
}

function toEntry(syntax: Syntax): Entry<Node> {
  const [key, value] = (syntax.type === "property" && syntax.children) || [];
  const node = toNode(value ?? syntax);
  const name = key && { start: key.offset, end: key.offset + key.length };
  return { start: syntax.offset, end: node.end, key: key?.value, name, node };
}
