/** A block of Ganesha's configuration. Names are in lower case, as it ignores case. */
export interface ConfigBlock {
  name: string;
  parameters: Map<string, string[]>;
  blocks: ConfigBlock[];
  start: number;
  end: number;
}

export interface Config {
  blocks: ConfigBlock[];
  /** Lines such as `%include "exports.conf"`. */
  directives: { name: string; argument: string }[];
  /** The line of the first syntax error. */
  faultyLine?: number;
}

const TOKEN =
  /#[^\n]*|%(\w+)[ \t]+("[^"\n]*"|\S+)|"(?:\\.|[^"\\])*"|'[^']*'|[{}=;,"']|[^ \t\r\n\f{}=;,"'#]+/g;

const unquote = (token: string) => token.replace(/^(["'])(.*)\1$/s, "$2");

/** Reads on after a syntax error, as far as the text makes sense. */
export function parseConfig(text: string): Config {
  const top = newBlock("", 0);
  const open: ConfigBlock[] = [];
  const directives = [];
  let faultAt: number | undefined;
  let statement: string[] = [];
  let start = 0;

  for (const { 0: token, 1: name, 2: argument, index } of text.matchAll(
    TOKEN,
  )) {
    const current = open.at(-1) ?? top;
    if (token.startsWith("#")) continue;
    if (name && argument) {
      directives.push({ name, argument: unquote(argument) });
      continue;
    }
    if (statement.length === 0) start = index;
    if (token !== "{" && token !== "}" && token !== ";") {
      statement.push(token);
      continue;
    }

    let valid = statement.length === 0;
    if (token === "{") {
      const block = newBlock(statement.at(-1) ?? "", start);
      current.blocks.push(block);
      open.push(block);
      valid = statement.length === 1;
    } else if (token === "}") {
      current.end = index + 1;
      if (!open.pop()) valid = false;
    } else if (!valid) {
      valid = current !== top && addParameter(current, statement);
    }
    if (!valid) faultAt ??= start;
    statement = [];
  }

  faultAt ??= statement.length > 0 ? start : open[0]?.start;
  const faultyLine =
    faultAt === undefined
      ? undefined
      : text.slice(0, faultAt).split("\n").length;
  return { blocks: top.blocks, directives, faultyLine };
}

function newBlock(name: string, start: number): ConfigBlock {
  const parameters = new Map<string, string[]>();
  return {
    name: name.toLowerCase(),
    parameters,
    blocks: [],
    start,
    end: start,
  };
}

function addParameter({ parameters }: ConfigBlock, statement: string[]) {
  const [name = "", equals, ...rest] = statement;
  if (equals !== "=" || rest.some((token) => /^[="']$/.test(token))) {
    return false;
  }
  const key = name.toLowerCase();
  const values = rest.filter((token) => token !== ",").map(unquote);
  parameters.set(key, (parameters.get(key) ?? []).concat(values));
  return true;
}

export function valueOf(block: ConfigBlock, parameter: string): string {
  return block.parameters.get(parameter)?.join(", ") ?? "";
}

export interface Export {
  id: number;
  /** The path that clients mount. */
  pseudo: string;
  block: ConfigBlock;
}

export function exportsIn({ blocks }: Config): Export[] {
  return blocks
    .filter(({ name }) => name === "export")
    .map((block) => ({
      id: Number(valueOf(block, "export_id")),
      pseudo: valueOf(block, "pseudo").replace(/(?<=.)\/+$/, ""),
      block,
    }));
}

// A file is held as Latin-1, which maps every byte to itself, so that text in
// any encoding is written back as it was.
export const ENCODING = "latin1";

export function toFileText(text: string): string {
  return Buffer.from(text).toString(ENCODING);
}

export function fromFileText(text: string): string {
  return Buffer.from(text, ENCODING).toString();
}
