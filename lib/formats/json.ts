import { printParseErrorCode, visit } from "jsonc-parser";
import type { Json } from "@/lib/patch/json";
import { FileError } from "./file-error";
import {
  addMember,
  checkCount,
  checkDepth,
  checkFinite,
  type Tree,
} from "./tree";

const ADVICE = new Map([
  ["'", " Put text in double quotes."],
  ["“", " Replace the curly quotes with straight ones."],
  ["”", " Replace the curly quotes with straight ones."],
]);

/** Takes comments and trailing commas, and stops at the first fault. */
export function readJson(text: string): Tree {
  let root: Tree = { value: null };
  const open: Tree[] = [];
  let key = { name: "", offset: 0 };
  let values = 0;

  function add(tree: Tree): Tree {
    checkCount(++values, tree.offset);
    const parent = open.at(-1)?.value;
    if (parent instanceof Map) {
      tree.offset = key.offset;
      addMember(parent, key.name, tree);
    } else if (Array.isArray(parent)) parent.push(tree);
    else root = tree;
    return tree;
  }
  const enter = (tree: Tree) => checkDepth(open.push(add(tree)), tree.offset);
  const leave = () => void open.pop();

  visit(
    text,
    {
      onObjectBegin: (offset) => enter({ value: new Map(), offset }),
      onArrayBegin: (offset) => enter({ value: [], offset }),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (name, offset) => void (key = { name, offset }),
      onLiteralValue(value, offset, length) {
        checkFinite(value, offset);
        add({ value, offset, spelling: text.slice(offset, offset + length) });
      },
      onError(code, offset) {
        const cause = printParseErrorCode(code)
          .replace(/(?<=.)[A-Z]/g, " $&")
          .toLowerCase();
        const advice = ADVICE.get(text.charAt(offset)) ?? "";
        throw new FileError(
          `This is not valid JSON: ${cause}.${advice}`,
          offset,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return root;
}

export function writeJson(value: Json): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
