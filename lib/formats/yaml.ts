import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  stringify,
  type ParsedNode,
  type YAMLMap,
} from "yaml";
import type { Json } from "@/lib/patch/json";
import { excerpt, FileError } from "./file-error";
import {
  addMember,
  checkCount,
  checkDepth,
  checkExpansion,
  checkFinite,
  membersOf,
  type Members,
  type Tree,
} from "./tree";

export function readYaml(text: string): Tree {
  // The library's own check for repeated keys is quadratic.
  const composer = new Composer({
    uniqueKeys: false,
    resolveKnownTags: false,
    schema: "core",
  });
  const documents = [...composer.compose(tokensOf(text), true, text.length)];

  for (const { errors, warnings } of documents) {
    // A tag such as `!Ref` stands for a value that is not in the file.
    const fault =
      errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
    if (fault) {
      const message = `This is not valid YAML: ${fault.message.slice(0, 200)}.`;
      throw new FileError(message, fault.pos[0]);
    }
  }

  const [first, second] = documents
    .map(({ contents }) => contents)
    .filter((node) => node && !(isScalar(node) && node.value === null));
  if (second) {
    const message = "A second YAML document starts here. Import one at a time.";
    throw new FileError(message, second.range[0]);
  }
  return toTree(first ?? null);
}

/** Parses step by step, to refuse a costly file before it is built. */
function* tokensOf(text: string) {
  const parser = new Parser();
  let lexemes = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      // One fault is enough, and there may be a million.
      if (token.type === "error") return;
    }
    // The stack also holds the document and the scalar that is being read.
    checkDepth(parser.stack.length - 2, parser.offset);
    checkCount(++lexemes / 4, parser.offset);
  }
  yield* parser.end();
}

function toTree(root: ParsedNode | null): Tree {
  const anchors = new Map<string, Tree>();
  let expansion = 0;

  function read(node: ParsedNode | null, depth: number): Tree {
    if (node === null) return { value: null };
    const [offset] = node.range;
    if (isAlias(node)) {
      const tree = anchors.get(node.source);
      if (!tree) {
        const message = `No anchor ${excerpt(node.source)} is complete before this alias.`;
        throw new FileError(message, offset);
      }
      charge(tree, depth, offset);
      return tree;
    }

    const tree: Tree = { value: null, offset };
    if (isScalar(node)) {
      checkFinite(node.value, offset);
      // The core schema has no other scalars.
      tree.value = node.value as null | boolean | number | string;
      tree.spelling = node.source;
    } else if (isMap(node)) tree.value = readMap(node, depth + 1);
    else tree.value = node.items.map((item) => read(item, depth + 1));

    if (node.anchor) anchors.set(node.anchor, tree);
    return tree;
  }

  function readMap({ items }: YAMLMap.Parsed, depth: number): Members {
    const own: Members = new Map();
    let inherited: Tree[] = [];
    for (const { key, value } of items) {
      const { spelling, offset } = read(key, depth);
      if (spelling === undefined) {
        throw new FileError("A key must be text. Put it in quotes.", offset);
      }
      const tree = read(value, depth);
      const sources = Array.isArray(tree.value) ? tree.value : [tree];
      if (
        spelling === "<<" &&
        refersToOthers(value) &&
        sources.every(isObject)
      ) {
        inherited = inherited.concat(sources);
      } else addMember(own, spelling, { ...tree, offset });
    }
    for (const [key, tree] of inherited.flatMap((s) => [...membersOf(s)])) {
      if (!own.has(key)) own.set(key, tree);
    }
    return own;
  }

  /** An alias is cheap to write, but everything after reading pays in full. */
  function charge({ value }: Tree, depth: number, offset: number): void {
    checkDepth(depth, offset);
    expansion += typeof value === "string" ? value.length + 1 : 1;
    checkExpansion(expansion, offset);
    if (typeof value !== "object" || value === null) return;
    value.forEach((child: Tree, key: string | number) => {
      if (typeof key === "string") expansion += key.length;
      charge(child, depth + 1, offset);
    });
  }

  return read(root, 0);
}

const isObject = ({ value }: Tree) => value instanceof Map;

function refersToOthers(node: ParsedNode | null): boolean {
  return isSeq(node) ? node.items.some(isAlias) : isAlias(node);
}

/** Quotes what YAML 1.1 tools would not read as text, such as `no`. */
export function writeYaml(value: Json): string {
  return stringify(value, {
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
}
