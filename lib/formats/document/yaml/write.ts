import { isObject } from "@/lib/patch/json";
import { layoutOf, writeBrackets } from "../layout";
import { childrenOf, type Child, type Model } from "../model";
import { nodesWhere } from "../node";
import { isEmpty, sameKind, type Collection } from "../plan";
import { matchAt, textOf } from "../text";
import { isBlockScalar, resolved, type YamlNode } from "./node";
import { BLOCK_HEADER } from "./read-scalar";
import { blockScalar } from "./strings";
import { scalarWriter } from "./write-scalar";

type Part = Child<YamlNode>;

/** Where a value goes in block style. */
export interface Place {
  /** The column of its key or dash. */
  column: number;
  isRow: boolean;
  /** The indentation of a comment below, which a block scalar must exceed. */
  floor: number;
}

/** A value in block style. */
export interface Written {
  /** What follows the colon or dash on its line. */
  head: string;
  /** Whole lines below that. */
  body: string[];
}

/** A tag that says what a value is, beyond its being text, a number and so on. */
export const isOwnTag = (tag: string) =>
  !/^(!|!!(str|int|float|bool|null|map|seq|set|omap|pairs))$/.test(tag);

export function yamlWriter(text: string, root: YamlNode) {
  const { scalar, key: writeKey } = scalarWriter(text, root);
  const steps = usualSteps(root);

  /** A copy of a value keeps its tag. */
  function withTag({ value, model }: Part, head: string): string {
    const { tag, value: old } = model?.kin === "self" ? model.node : root;
    const keeps = model?.kin === "self" && typeof old === typeof value;
    return keeps && tag && isOwnTag(tag) ? `${tag} ${head}`.trimEnd() : head;
  }

  function flow({ value, model }: Omit<Part, "key">): string {
    if (typeof value !== "object" || value === null) {
      return scalar(value, true, model);
    }
    const like =
      model && isFlowLike(model, value) && layoutOf(text, model.node);
    const pad = like ? like.pad : isObject(value) ? " " : "";
    const items = childrenOf(value, model).map(flowEntry);
    return writeBrackets(Array.isArray(value), items, { pad, space: " " });
  }

  function flowEntry(given: Part): string {
    const part = throughAlias(given);
    const value = withTag(part, flow(part));
    if (part.key === undefined) return value;
    return `${writeKey(part.key, true, part.model?.entry?.name)}: ${value}`;
  }

  function block(part: Omit<Part, "key">, place: Place): Written {
    const { value, model } = part;
    if (typeof value !== "object" || value === null) {
      const [head = scalar(value, false, model), ...body] =
        (typeof value === "string" && lines(value, model, place)) || [];
      return { head, body };
    }
    if (isEmpty(value) || (model && isFlowLike(model, value))) {
      return { head: flow(part), body: [] };
    }

    const column = place.column + stepFor(value, place, model);
    const body = childrenOf(value, model).flatMap((child) =>
      blockEntry(child, column, place.floor),
    );
    return { head: "", body };
  }

  function stepFor(value: Collection, place: Place, model?: Model<YamlNode>) {
    const like = model?.node.style === "block" && sameKind(model.node, value);
    const usual = Array.isArray(value) ? steps.list : steps.mapping;
    const step = like ? model.node.step : undefined;
    return place.isRow ? Math.max(2, step ?? 2) : (step ?? usual);
  }

  /** Text with line breaks becomes a block scalar, and a block scalar stays one. */
  function lines(
    value: string,
    model: Model<YamlNode> | undefined,
    place: Place,
  ) {
    const self = model?.kin === "self" ? model.node : undefined;
    const old = self && isBlockScalar(self) ? self : undefined;
    if (!old && (!value.includes("\n") || self?.style === "double")) return;

    const { column } = place;
    const oldIndent = old?.indent ?? -1;
    const usual = column + (place.isRow ? 2 : steps.mapping);
    const indent = oldIndent > column ? oldIndent : usual;
    if (indent <= place.floor) return;
    return blockScalar(value, {
      folded: old?.style === "folded",
      column,
      indent,
      old: old && {
        header: matchAt(text, old.start, BLOCK_HEADER),
        lines: textOf(text, old).split(/\r?\n/).slice(1),
      },
    });
  }

  function blockEntry(given: Part, column: number, floor: number): string[] {
    const part = throughAlias(given);
    const { key, model } = part;
    const written = block(part, { column, floor, isRow: key === undefined });
    const head = withTag(part, written.head);
    const indent = " ".repeat(column);

    if (key === undefined && head === "") {
      const [first = "", ...rest] = written.body;
      return [`${indent}-${first.slice(column + 1)}`, ...rest];
    }
    const start =
      key === undefined ? "-" : `${writeKey(key, false, model?.entry?.name)}:`;
    return [indent + start + (head && ` ${head}`), ...written.body];
  }

  return { block, blockEntry, flow, flowEntry, withTag, writeKey, stepFor };
}

export function throughAlias(part: Part): Part {
  const { model } = part;
  if (model?.node.style !== "alias") return part;
  return { ...part, model: { ...model, node: resolved(model.node) } };
}

/** An empty `{}` or `[]` shows no liking for flow style: block has no other. */
function isFlowLike({ node, kin }: Model<YamlNode>, value: Collection) {
  if (node.style !== "flow" || !node.entries?.length) return false;
  const isFlat = Object.values(value).every(
    (child) => typeof child !== "object",
  );
  return sameKind(node, value) && (kin !== "neighbour" || isFlat);
}

/** How far this file indents a mapping and a list under a key. */
function usualSteps(root: YamlNode) {
  function firstStep(test: (value: unknown) => boolean) {
    const fits = ({ style, value }: YamlNode) =>
      style === "block" && test(value);
    const childOf = ({ value, entries }: YamlNode) =>
      isObject(value) ? entries?.find(({ node }) => fits(node)) : undefined;
    const [parent] = nodesWhere(root, childOf);
    return parent && childOf(parent)?.node.step;
  }
  const list = firstStep(Array.isArray);
  const mapping = firstStep(isObject) ?? (list || 2);
  return { mapping, list: list ?? mapping };
}
