import fc from "fast-check";
import type { FileFormat } from "@/lib/formats/document";

/** Picks one of its arguments. Zeros pick the first, so that cases shrink. */
type Pick = <T>(...options: [T, ...T[]]) => T;

/** Files in many styles, written without the code under test. */
export function styledFile(format: FileFormat): fc.Arbitrary<string> {
  const choices = fc.array(fc.nat(839), { minLength: 200, maxLength: 200 });
  return choices.map((numbers) => {
    const pick: Pick = (...options) =>
      options[(numbers.pop() ?? 0) % options.length] ?? options[0];
    const ends = pick<[string, ...string[]]>(["\n"], ["\r\n"], ["\n", "\r\n"]);
    const [mark, isOpen] = [pick("", "", "\ufeff"), pick(false, false, true)];
    const text = WRITERS[format](
      pick,
      parts(pick, format === "json" ? "//" : "#"),
    );
    const lines = isOpen ? text.trimEnd() : text;
    return mark + lines.replace(/\n/g, () => pick(...ends));
  });
}

/** Keys and comments are numbered, so that each is in a file once. */
function parts(pick: Pick, sign: string) {
  let count = 0;
  const comment = () => `${sign} Note ${++count}.`;
  return {
    key: () => `k${++count}`,
    beside: () => pick("", "", ` ${comment()}`),
    above: (indent: string) =>
      pick("", "", "\n", `${indent}${comment()}\n`, `\n${comment()}\n\n`),
    some: <T>(make: (index: number) => T) =>
      Array.from({ length: pick(1, 2, 3) }, (_, index) => make(index)),
  };
}

type Parts = ReturnType<typeof parts>;

function brackets(
  pick: Pick,
  { some, beside }: Parts,
  [open, close]: string,
  indent: string,
  item: (indent: string) => string,
): string {
  const inner = `${indent}  `;
  const style = pick("line", "stacked", "wrapped", "empty");
  if (style === "empty") return `${open}${close}`;
  const items = some(() => item(inner));
  if (style === "line") return `${open}${items.join(", ")}${close}`;

  const last = style === "stacked" ? pick("", ",") : "";
  const lines = items.map((text, index) =>
    index < items.length - 1 ? `${text},${beside()}\n${inner}` : text + last,
  );
  return style === "wrapped"
    ? `${open} ${lines.join("")} ${close}`
    : `${open}${beside()}\n${inner}${lines.join("")}${beside()}\n${inner}${close}`;
}

function json(pick: Pick, parts: Parts): string {
  const object = (indent: string, depth: number): string =>
    brackets(
      pick,
      parts,
      "{}",
      indent,
      (inner) => `"${parts.key()}": ${value(inner, depth)}`,
    );

  function value(indent: string, depth: number): string {
    const kind = depth > 2 ? "scalar" : pick("scalar", "list", "object");
    if (kind === "object") return object(indent, depth + 1);
    if (kind === "list") {
      return brackets(pick, parts, "[]", indent, (inner) =>
        value(inner, depth + 1),
      );
    }
    return pick(
      "1",
      '"a"',
      "1.0",
      "2e3",
      "null",
      "/* c */ true",
      '"\\u00e9//"',
    );
  }
  return `${parts.above("")}${object("", 0)}\n`;
}

function toml(pick: Pick, parts: Parts): string {
  const { key, some, above, beside } = parts;
  const name = () => pick(key(), `"${key()}"`, `${key()}.${key()}`);

  function value(depth: number): string {
    const kind =
      depth > 1 ? "scalar" : pick("scalar", "scalar", "list", "table");
    if (kind === "list")
      return brackets(pick, parts, "[]", "", () => value(depth + 1));
    if (kind === "table") {
      return `{ ${some(() => `${name()} = ${value(depth + 1)}`).join(", ")} }`;
    }
    const strings = pick('"a"', "'b#'", '"""\nc\n"""', "'''d'''");
    return pick(
      "1",
      strings,
      strings,
      "1.0",
      "1_000",
      "0xFF",
      "true",
      "2024-01-01",
    );
  }

  function pairs(): string {
    const [indent, prefix] = [pick("", "\t"), `${key()}.`];
    const lines = some(
      () =>
        `${above(indent)}${indent}${pick("", prefix)}${name()} = ${value(0)}${beside()}\n`,
    );
    return pick(lines.join(""), lines.join(""), "");
  }

  const section = (header: string) =>
    `${above("")}${header}${beside()}\n${pairs()}`;

  function tables(): string {
    const path = name();
    const child = () => section(`[${path}.${key()}]`);
    const kind = pick("table", "rows", "scattered");
    if (kind === "table") return section(`[${path}]`);
    if (kind === "scattered") {
      return child() + section(`[${key()}]`) + section(`[${path}]`);
    }
    const row = () =>
      section(`[[${path}]]`) + pick("", section(`[${key()}]`) + child());
    return some(row).join("");
  }
  return pairs() + some(tables).join("");
}

function yaml(pick: Pick, parts: Parts): string {
  const { key, some, above, beside } = parts;
  const anchors: string[] = [];
  const mappings: string[] = [];
  const step = pick("  ", "    ");
  const scalar = () =>
    pick("1", "a b", "'c'", '"d#"', "1.0", "0x1F", "~", "true", "!!str 1");
  const oneOf = (names: string[]) => pick(names[0] ?? "", ...names);

  function flow(indent: string, depth: number): string {
    const kind =
      depth > 3 ? "scalar" : pick("scalar", "list", "mapping", "alias");
    if (kind === "alias" && anchors[0]) return `*${oneOf(anchors)}`;
    if (kind === "scalar" || kind === "alias") return scalar();
    return brackets(
      pick,
      parts,
      kind === "list" ? "[]" : "{}",
      indent,
      (inner) => (kind === "list" ? "" : `${key()}: `) + flow(inner, depth + 2),
    );
  }

  /** All that follows a colon or dash. */
  function value(indent: string, depth: number, isRow: boolean): string {
    const anchor = pick("", "", key());
    const start = anchor && ` &${anchor}`;
    const inner = indent + step;
    const nested = depth > 2 ? "flow" : pick("mapping", "list");
    const kind = pick("flow", nested, nested, "text", "flow", "empty");
    let text = `${start}${beside()}\n`;

    if (kind === "flow") {
      const content = flow(indent, depth);
      if (content.startsWith("*")) return ` ${content}${beside()}\n`;
      text = `${start} ${content}${beside()}\n`;
    } else if (kind === "text") {
      const header = pick("|", "|-", ">", "|+");
      text = `${start} ${header}${beside()}\n${inner}one\n${inner}two\n`;
    } else if (kind === "list") {
      const at = isRow ? inner : pick(inner, indent);
      text += some(
        () => `${above(at)}${at}-${value(at, depth + 1, true)}`,
      ).join("");
    } else if (kind === "mapping") {
      const compact = isRow && !anchor;
      const lines = mapping(inner, depth + 1, compact);
      text = compact ? lines.slice(indent.length + 1) : text + lines;
      if (anchor) mappings.push(anchor);
    }
    if (anchor) anchors.push(anchor);
    return text;
  }

  function mapping(indent: string, depth: number, compact: boolean): string {
    const merges = mappings[0] && pick(false, true);
    const merge = merges ? `${indent}<<: *${oneOf(mappings)}\n` : "";
    const entries = some((index) => {
      const comment = compact && index === 0 ? "" : above(indent);
      return `${comment}${indent}${key()}:${value(indent, depth, false)}`;
    });
    return merge + entries.join("");
  }
  return pick("", "---\n") + mapping("", 0, false) + mapping("", 0, false);
}

const WRITERS = { json, toml, yaml };
