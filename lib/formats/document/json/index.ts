import { equal, isObject, type Json } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import { isBare, rewriteBrackets } from "../brackets";
import type { Dialect } from "../dialect";
import { layoutOf, writeBrackets, type Layout } from "../layout";
import { childrenOf, kindOf, withModels, type Child } from "../model";
import { nodesWhere, type Node } from "../node";
import { numberWriter } from "../numbers";
import { plan, sameKind } from "../plan";
import type { Row } from "../rows";
import { hangingAt, insert, replace, spliced, type Splice } from "../text";
import { parseJson } from "./parse";

const USUAL: Layout = { step: "  ", pad: " ", space: " " };

export const json: Dialect = (text) => {
  const written = parseJson(text);
  const root = written ?? { start: 0, end: 0, value: {} };
  return {
    root,
    edit(wanted, shape) {
      const { edit, write } = jsonEditor(text, root);
      const splices = written
        ? edit(root, wanted, shape, USUAL)
        : [insert(text, text.length, `${write({ value: wanted }, USUAL)}\n`)];
      return spliced(text, splices);
    },
  };
};

function jsonEditor(text: string, root: Node) {
  const writeNumber = numberWriter(text, root);
  const [firstList] = nodesWhere(
    root,
    ({ value, entries }) => kindOf(value) === "list" && entries?.length,
  );
  const first = root.entries?.[0];
  const firstColon = text.slice(first?.name?.end ?? 0, first?.node.start ?? 0);
  const colon = /^ ?: ?$/.test(firstColon) ? firstColon : ": ";

  /** `around` is the layout of the collection that the value is in. */
  function edit(
    node: Node,
    wanted: Json,
    shape: Shape,
    around: Layout,
  ): Splice[] {
    if (equal(node.value, wanted)) return [];

    if (!sameKind(node, wanted) || isBare(text, node)) {
      const content = write(
        { value: wanted, model: { kin: "self", node } },
        around,
      );
      return [replace(text, node, hangingAt(text, node.start, content))];
    }

    const layout = layoutOf(text, node) ?? around;
    const planned = withModels(node, plan(node, wanted, shape));
    const rows = planned.map(({ was, ...child }): Row => {
      if (!was) return { text: write(child, layout) };
      const { entry, origin } = was;
      const splices = edit(entry.node, child.value, child.shape, layout);
      if (entry.name && child.key !== entry.key) {
        splices.push(replace(text, entry.name, JSON.stringify(child.key)));
      }
      return { origin, splices };
    });
    return rewriteBrackets(text, node, rows);
  }

  function write(child: Child<Node>, around: Layout): string {
    const { key, value, model } = child;
    const name = key === undefined ? "" : JSON.stringify(key) + colon;
    if (typeof value === "number") return name + writeNumber(value, model);
    if (typeof value !== "object" || value === null) {
      return name + JSON.stringify(value);
    }

    const layout = layoutFor(child, around);
    const items = childrenOf(value, model).map((part) => write(part, layout));
    return name + writeBrackets(Array.isArray(value), items, layout);
  }

  function layoutFor({ value, model }: Child<Node>, around: Layout): Layout {
    const kind = kindOf(value);
    const like = [model?.node, around.step ? firstList : undefined].find(
      (node) => node?.entries?.[0] && kindOf(node.value) === kind,
    );
    const pad = isObject(value) ? around.space : "";
    return (like && layoutOf(text, like)) ?? { ...around, pad };
  }

  return { edit, write };
}
