import type { Model } from "../model";
import { nodesWhere } from "../node";
import { numberWriter } from "../numbers";
import { textOf, type Span } from "../text";
import { isBlockScalar, type Style, type YamlNode } from "./node";
import { canBePlain, haveSameType, quoted } from "./strings";

type Scalar = null | boolean | number | string;

const isQuoted = (style?: Style) => style === "single" || style === "double";

/** Writes keys and scalars that fit on one line. */
export function scalarWriter(text: string, root: YamlNode) {
  const writeNumber = numberWriter(text, root);
  const [firstQuoted] = nodesWhere(root, ({ style }) => isQuoted(style));
  const usualQuotes = firstQuoted?.style ?? "double";

  function scalar(value: Scalar, inFlow: boolean, model?: Model<YamlNode>) {
    if (typeof value === "string") return string(value, inFlow, model);
    const node = model?.node;
    const like = node?.style === "plain" ? textOf(text, node) : "";

    if (typeof value === "number") {
      if (model?.kin === "self" && node?.value === value && like) return like;
      const spelling = writeNumber(value, like ? model : undefined);
      return portable(spelling, model?.kin === "self" ? like : "");
    }
    if (value === null) return (node?.value === null && like) || "null";

    const word = String(value);
    if (typeof node?.value !== "boolean" || /^[a-z]|^$/.test(like)) return word;
    const upper = word.toUpperCase();
    return /[a-z]/.test(like) ? upper.charAt(0) + word.slice(1) : upper;
  }

  function string(value: string, inFlow: boolean, model?: Model<YamlNode>) {
    const plain = canBePlain(value, inFlow);
    const old = model?.node.value;
    if (!model || typeof old !== "string" || isBlockScalar(model.node)) {
      return plain ? value : quoted(value, usualQuotes);
    }

    const { style } = model.node;
    if (isQuoted(style)) {
      // Quotes that a neighbour cannot do without are no sign of a habit.
      const byChoice = model.kin !== "neighbour" || canBePlain(old, inFlow);
      return plain && !byChoice ? value : quoted(value, style);
    }
    const copied = old === value && !/[\n,[\]{}]/.test(value);
    const typed = model.kin === "self" && (copied || haveSameType(old, value));
    return plain || typed ? value : quoted(value, usualQuotes);
  }

  /** `near` is the same key elsewhere, or one beside it. */
  function key(name: string, inFlow: boolean, near?: Span): string {
    const like = near ? textOf(text, near) : "";
    if (like === name && /^[\w.-]+$/.test(name)) return name;
    if (/^[1-9]\d*$/.test(like) && /^[1-9]\d*$/.test(name)) return name;

    const plain = canBePlain(name, inFlow);
    if (!/^["']/.test(like)) return plain ? name : quoted(name, usualQuotes);
    const byChoice = canBePlain(like.slice(1, -1), inFlow);
    const style = like.startsWith("'") ? "single" : "double";
    return plain && !byChoice ? name : quoted(name, style);
  }

  return { scalar, key };
}

/** Spells a number so that YAML 1.1 and 1.2 both take it for one. */
function portable(spelling: string, old: string): string {
  // A file mode such as 0644 is octal to the tools that read it.
  if (/^0\d+$/.test(old) && /^[0-7]+$/.test(spelling)) {
    return `0${spelling.padStart(old.length - 1, "0")}`;
  }
  return spelling
    .replaceAll("_", "")
    .replace(/^([-+]?\d+)e/, "$1.0e")
    .replace(/(?<=\.\d+e)\d/, "+$&");
}
