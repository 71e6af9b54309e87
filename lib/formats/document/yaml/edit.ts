import {
  equal,
  isObject,
  member,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { VALUE, type Shape } from "@/lib/patch/shape";
import { isBare, rewriteBrackets } from "../brackets";
import { rewriteLines } from "../lines";
import { childrenOf, modelOf, withModels, type Child } from "../model";
import { entryAt, nodesWhere } from "../node";
import { isEmpty, plan, sameKind, type Collection } from "../plan";
import { editsInPlace, type Row } from "../rows";
import { columnOf, replace, type Splice } from "../text";
import { merged, resolved, type YamlEntry, type YamlNode } from "./node";
import { floorBelow, replaceInBlock, replaceInFlow, slotsOf } from "./replace";
import { yamlWriter, type Place, type Written } from "./write";

/**
 * Edits nodes in the order in which they will stand, so that each alias is
 * judged by what its anchor will hold there.
 */
export function yamlEditor(text: string, root: YamlNode) {
  const writer = yamlWriter(text, root);
  const anchors = new Map<string, Json>();
  // Some readers know no merge keys, so a file without any gets none.
  const [firstMerge] = nodesWhere(root, (node) => node.entries && node.sources);

  function edit(node: YamlNode, wanted: Json, shape: Shape, parent?: YamlNode) {
    if (!node.linked && equal(node.value, wanted)) return [];
    if (node.anchor) anchors.delete(node.anchor);
    const splices = change(node, wanted, shape, parent);
    if (node.anchor) anchors.set(node.anchor, wanted);
    return splices;
  }

  function change(
    node: YamlNode,
    wanted: Json,
    shape: Shape,
    parent?: YamlNode,
  ): Splice[] {
    if (sameKind(node, wanted) && keepsForm(node, wanted)) {
      return editEntries(node, wanted, shape);
    }
    if (equal(current(node), wanted) && !node.entries?.length) return [];

    const model = { kin: "self", node: resolved(node) } as const;
    const part = { value: wanted, model };
    const tagged = (head: string) =>
      node.alias ? writer.withTag(part, head) : head;
    if (parent?.style !== "block") {
      return [replaceInFlow(text, node, wanted, tagged(writer.flow(part)))];
    }

    const place = {
      column: columnOf(text, parent.start),
      isRow: Array.isArray(parent.value),
      floor: floorBelow(text, node),
    };
    const { head, body } =
      overrides(node, wanted, place) ?? writer.block(part, place);
    return replaceInBlock(
      text,
      node,
      wanted,
      { head: tagged(head), body },
      place,
    );
  }

  function keepsForm(node: YamlNode, wanted: Collection): boolean {
    if (node.style === "block") return !isEmpty(wanted);
    if (node.style === "flow") return !isBare(text, node);
    return (
      !node.sources && equal(Object.keys(wanted), Object.keys(node.value ?? {}))
    );
  }

  /** What a node will read as if it is left alone. */
  function current(node: YamlNode): Json | undefined {
    return node.alias ? anchors.get(node.alias) : node.value;
  }

  /** An alias of a mapping that is to differ in part, as a merge key and the rest. */
  function overrides(
    node: YamlNode,
    wanted: Json,
    place: Place,
  ): Written | undefined {
    const base = current(node);
    if (!firstMerge || !node.alias || !isObject(base) || !isObject(wanted))
      return;
    const model = { kin: "self", node: resolved(node) } as const;
    const all = childrenOf(wanted, model);
    const differing = all.filter(
      ({ key = "", value }) => !equal(member(base, key), value),
    );
    if (!covers(wanted, base) || differing.length === all.length) return;

    const column = place.column + writer.stepFor(wanted, place);
    const lines = differing.flatMap((child) =>
      writer.blockEntry(child, column, place.floor),
    );
    const merge = `${" ".repeat(column)}<<: *${node.alias}`;
    return { head: "", body: [merge, ...lines] };
  }

  /** Keeps a merge key, unless it would bring in a key that is not wanted. */
  function editMerge(
    { node }: YamlEntry,
    parent: YamlNode,
    wanted: JsonObject,
  ) {
    const list = Array.isArray(node.value) && node.entries;
    const value = list
      ? list.map((entry) => current(entry.node) ?? null)
      : (current(node) ?? null);
    const sources = [value].flat();
    const fits = sources.every(
      (each) => isObject(each) && covers(wanted, each),
    );
    if (fits) return { sources, splices: edit(node, value, VALUE, parent) };
  }

  function editEntries(node: YamlNode, wanted: Collection, shape: Shape) {
    const inFlow = node.style !== "block";
    const planned = withModels(node, plan(node, wanted, shape));
    const sources: Json[] = [];

    const kept = planned.map(({ key, value, shape, was }): Row | undefined => {
      if (!was) return undefined;
      const { entry, origin } = was;
      if (key === undefined && isObject(wanted)) {
        const merge = editMerge(entry, node, wanted);
        for (const source of merge?.sources ?? []) sources.push(source);
        return merge && { origin, splices: merge.splices };
      }
      const renaming = editKey(entry, key, inFlow);
      return {
        origin,
        splices: renaming.concat(edit(entry.node, value, shape, node)),
      };
    });

    const inherited = merged(sources);
    const rows = planned.flatMap((child, index) => {
      if (child.was) return kept[index] ?? [];
      const { key, value } = child;
      if (key === undefined) return writeRow(node, child);
      if (equal(member(inherited, key), value)) return [];
      const self = entryAt(node, key);
      return writeRow(
        node,
        self ? { ...child, model: modelOf("self", self) } : child,
      );
    });

    if (inFlow) return rewriteBrackets(text, node, rows);
    return (
      editsInPlace(rows, node.entries?.length ?? 0) ?? [
        rewriteLines(text, slotsOf(text, node), rows),
      ]
    );
  }

  function editKey(entry: YamlEntry, key: string | undefined, inFlow: boolean) {
    const { name, node } = entry;
    const renamed = name && key !== undefined && key !== entry.key;
    // A renamed key may be read as another type, so its aliases are written out.
    const { anchor, value = null } = node.anchoredKey ?? {};
    if (anchor && renamed) anchors.delete(anchor);
    else if (anchor) anchors.set(anchor, value);
    return renamed
      ? [replace(text, name, writer.writeKey(key, inFlow, name))]
      : [];
  }

  function writeRow(parent: YamlNode, child: Child<YamlNode>): Row {
    if (parent.style !== "block") return { text: writer.flowEntry(child) };
    const column = columnOf(text, parent.start);
    return { text: writer.blockEntry(child, column, -1).join("\n") };
  }

  return { edit, writer };
}

function covers(wanted: JsonObject, base: JsonObject): boolean {
  return Object.keys(base).every(
    (key) => base[key] === undefined || member(wanted, key) !== undefined,
  );
}
