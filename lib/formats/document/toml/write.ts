import { isObject, type Json } from "@/lib/patch/json";
import { isDate, isTime } from "../dates";
import { layoutOf, writeBrackets, type Layout } from "../layout";
import { childrenOf, kindOf, type Child, type Model } from "../model";
import { numberWriter } from "../numbers";
import { isEmpty, sameKind } from "../plan";
import { hanging, indentAt, textOf } from "../text";
import { isSectioned, type TomlNode } from "./node";
import { writeKey, writeString } from "./strings";

export type Part = Child<TomlNode>;

const NOT_FINITE = /^[-+]?(inf|nan)$/;

export function tomlWriter(text: string, root: TomlNode) {
  const writeNumber = numberWriter(text, root);

  /** A value that is `nested` in brackets has no line breaks of its own. */
  function value(part: Part, nested: boolean): string {
    const { value: wanted, model } = part;
    if (typeof wanted === "number") return writeNumber(wanted, model);
    if (typeof wanted === "string") return string(wanted, model, nested);
    if (typeof wanted !== "object" || wanted === null) return String(wanted);

    const children = childrenOf(wanted, model);
    const items = Array.isArray(wanted)
      ? children.map((child) => value(child, true))
      : children.flatMap((child) => pairs([], child, true));
    return writeBrackets(Array.isArray(wanted), items, layoutFor(part));
  }

  function layoutFor({ value: wanted, model }: Part): Layout {
    const node = model && sameKind(model.node, wanted) ? model.node : undefined;
    const usual = { pad: isObject(wanted) ? " " : "", space: " " };
    if (node?.form === "array") return layoutOf(text, node) ?? usual;
    // Before TOML 1.1, an inline table must stay on one line.
    const tight =
      node?.form === "inline" && /[^\s}]/.test(text.charAt(node.start + 1));
    return tight ? { ...usual, pad: "" } : usual;
  }

  function string(
    wanted: string,
    model: Model<TomlNode> | undefined,
    nested: boolean,
  ) {
    const like = model && !model.node.entries ? textOf(text, model.node) : "";
    if (model && model.kin !== "neighbour") {
      const isMoment = isDate(wanted) || isTime(wanted) || wanted === like;
      if (model.node.form === "date" && isMoment) return wanted;
      if (NOT_FINITE.test(like) && NOT_FINITE.test(wanted)) return wanted;
    }
    if (model?.kin === "self" && /^["']/.test(like)) {
      const needsLines = like.startsWith("'") && wanted.includes("\n");
      const quotes = needsLines && !like.startsWith("'''") ? "'''" : like;
      return writeString(wanted, nested ? like.slice(0, 1) : quotes);
    }
    const asLines = wanted.includes("\n") && !nested;
    return writeString(wanted, asLines ? '"""\n' : like.slice(0, 1));
  }

  function key({ key: name = "", model }: Part): string {
    const near = model?.entry?.name;
    return writeKey(name, near && textOf(text, near));
  }

  /** The equals sign with the spaces of the pair beside it, aligned if that is. */
  function equals(name: string, model?: Model<TomlNode>): string {
    const { pair, start = 0 } = model?.node ?? {};
    const keyEnd = pair?.names.at(-1)?.end;
    if (!pair || keyEnd === undefined) return " = ";
    const [before = "", after = ""] = text.slice(keyEnd, start).split("=");
    if (before.length < 2) return `${before}=${after}`;
    const width = keyEnd - pair.start + before.length;
    return `${" ".repeat(Math.max(1, width - name.length))}=${after}`;
  }

  /** One pair, or one for each member of a table whose model has dotted keys. */
  function pairs(
    prefix: string[],
    part: Part,
    nested: boolean,
    indent = "",
  ): string[] {
    const path = [...prefix, key(part)];
    const { value: wanted, model } = part;
    if (model?.node.form === "dotted" && isObject(wanted) && !isEmpty(wanted)) {
      return childrenOf(wanted, model).flatMap((child) =>
        pairs(path, child, nested, indent),
      );
    }
    const name = path.join(".");
    const content = value(part, nested);
    const lines =
      typeof wanted === "string" ? content : hanging(content, indent);
    return [indent + name + equals(name, model) + lines];
  }

  /** The sections that write a table or an array of tables, each as one text. */
  function sections(path: string[], part: Part, isRow = false): string[] {
    const { value: wanted, model } = part;
    if (typeof wanted !== "object" || wanted === null) return [];
    const children = childrenOf(wanted, model);
    if (Array.isArray(wanted)) {
      return children.flatMap((row) => sections(path, row, true));
    }

    const host = model?.node.form === "section" ? model.node.host : undefined;
    const outer = host ? indentAt(text, host.start) : "";
    const inner = host?.pairs[0] ? indentAt(text, host.pairs[0].start) : outer;
    const lines = children
      .filter((child) => !takesHeader(child))
      .flatMap((child) => pairs([], child, false, inner));
    const below = children
      .filter(takesHeader)
      .flatMap((child) => sections([...path, key(child)], child));

    if (!isRow && lines.length === 0 && below.length > 0) return below;
    const header = isRow ? `[[${path.join(".")}]]` : `[${path.join(".")}]`;
    return [[outer + header, ...lines].join("\n"), ...below];
  }

  return { value, key, pairs, sections };
}

export function isRows(value: Json): value is Json[] {
  return Array.isArray(value) && value.length > 0 && value.every(isObject);
}

/** Tables get headers, unless the one that they take after has none. */
export function takesHeader({ value, model }: Part): boolean {
  if (!isObject(value) && !isRows(value)) return false;
  const alike = model && kindOf(model.node.value) === kindOf(value);
  return !alike || isSectioned(model.node);
}
