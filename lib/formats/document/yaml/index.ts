import type { JsonObject } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import type { Dialect } from "../dialect";
import { rewriteLines } from "../lines";
import { childrenOf } from "../model";
import { isEmpty } from "../plan";
import {
  insert,
  lineEnd,
  lineStart,
  nextLine,
  replace,
  spliced,
  textOf,
  type Splice,
} from "../text";
import { yamlEditor } from "./edit";
import { emptyNode, isBlockScalar, type YamlNode } from "./node";
import { parseYaml } from "./parse";
import { slotsOf } from "./replace";

export const yaml: Dialect = (text) => {
  const root = parseYaml(text) ?? { ...emptyNode(0), value: {} };
  return {
    root,
    needsLastBreak: endsInBlockText(text, root),
    edit: (wanted, shape) => spliced(text, editRoot(text, root, wanted, shape)),
  };
};

function editRoot(
  text: string,
  root: YamlNode,
  wanted: JsonObject,
  shape: Shape,
): Splice[] {
  const { edit, writer } = yamlEditor(text, root);
  if (root.style === "block" && isEmpty(wanted)) {
    return [rewriteLines(text, slotsOf(text, root), [{ text: "{}" }])];
  }

  const line = {
    start: lineStart(text, root.start),
    end: lineEnd(text, root.start),
  };
  const isPlaceholder = textOf(text, line) === "{}";
  if (root.entries && !isPlaceholder) return edit(root, wanted, shape);

  const lines = childrenOf<YamlNode>(wanted, undefined)
    .flatMap((child) => writer.blockEntry(child, 0, -1))
    .join("\n");
  if (isPlaceholder) return [replace(text, root, lines)];
  const end = /^\.\.\.\s/m.exec(text)?.index ?? text.length;
  return [insert(text, end, `${lines || "{}"}\n`)];
}

function endsInBlockText(text: string, node: YamlNode): boolean {
  const last = node.entries?.at(-1)?.node;
  if (last) return endsInBlockText(text, last);
  return (
    isBlockScalar(node) &&
    String(node.value).endsWith("\n") &&
    nextLine(text, node.end) === text.length
  );
}
