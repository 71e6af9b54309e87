import type { Json } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Field } from "@/lib/schema/field";
import { count } from "@/lib/schema/messages";
import { fieldsOf } from "@/lib/schema/unknown-fields";
import { excerpt, FileError } from "./file-error";
import { addMember, itemsOf, membersOf, type Members, type Tree } from "./tree";

/** A member that the form has no place for. `path` leads to its parent. */
export interface Stray {
  key: string;
  path: Path;
  offset?: number;
}

/** Equal for `AllowedOrigins`, `allowed_origin` and "Allowed origins". */
export function folded(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]|s$/gu, "");
}

export function leftOut({ key }: Pick<Stray, "key">): string {
  return `${excerpt(key)} has no place in this form, and was left out.`;
}

/**
 * Spells keys and values as the form does: `"30"` for a number, `2024` for text,
 * one origin for a list. A value that is merely wrong stays, to be fixed in the
 * form. One that the form could not even show is refused.
 */
export function conform(
  field: Field,
  tree: Tree,
  onStray: (stray: Stray) => void,
  path: Path = [],
): Tree {
  if (field.verbatim) return tree;
  const { value, offset } = tree;
  function refuse(expected: string): never {
    const message = `${field.label} must be ${expected}, and this is ${describe(tree)}.`;
    throw new FileError(message, offset);
  }

  switch (field.widget) {
    case "projection":
      if (!(value instanceof Map)) refuse("an object");
      // What is edited as JSON can hold anything.
      return field.jsonLabel
        ? tree
        : conform(field.stored, tree, onStray, path);
    case "json":
      return tree;
    case "group":
    case "variant":
      if (!(value instanceof Map)) refuse("an object");
      return { value: conformMembers(field, value, onStray, path), offset };
    case "list": {
      if (!Array.isArray(value) && !(value instanceof Map)) refuse("a list");
      const { max = MAX_ITEMS } = field;
      checkLength(field, tree, max);
      const rows = (Array.isArray(value) ? value : [tree]).map((row, index) =>
        conformRow(field.row, row, onStray, [...path, index]),
      );
      return { value: rows, offset };
    }
    case "chips":
    case "multi-select": {
      const items = Array.isArray(value) ? value : [tree];
      checkLength(field, tree, MAX_ITEMS);
      if (!items.every(isScalar)) refuse("a list of texts");
      return { value: items.map((item) => toText(field, item)), offset };
    }
    default:
      if (!isScalar(tree)) refuse("a single value");
      return conformScalar(field, tree);
  }
}

/** For lists that have no limit of their own. */
const MAX_ITEMS = 1000;

/** A list that is a little too long can be trimmed in the form. */
function checkLength({ label }: Field, tree: Tree, max: number): void {
  const { length } = itemsOf(tree);
  if (length <= Math.max(2 * max, 10)) return;
  const message = `${label}: ${count(length, "item")} is far over the limit of ${max}. Split the file up.`;
  throw new FileError(message, tree.offset);
}

function conformRow(...[field, row, ...rest]: Parameters<typeof conform>) {
  const known = conform(field, row, ...rest);
  if (membersOf(known).size > 0) return known;
  const keys = Object.keys(fieldsOf(field)).slice(0, 4).map(excerpt);
  const message = `${field.label} expected, with members such as ${keys.join(", ")}. This has none of them.`;
  throw new FileError(message, row.offset);
}

function conformMembers(
  field: Field,
  members: Members,
  onStray: (stray: Stray) => void,
  path: Path,
): Members {
  const known = new Map(
    Object.entries(fieldsOf(field)).map((entry) => [folded(entry[0]), entry]),
  );
  const result: Members = new Map();
  for (const [key, tree] of members) {
    const [name, child] = known.get(folded(key)) ?? [];
    if (!name || !child) onStray({ key, path, offset: tree.offset });
    else if (tree.value !== null) {
      addMember(result, name, conform(child, tree, onStray, [...path, name]));
    }
  }
  return result;
}

function conformScalar(field: Field, tree: Tree): Tree {
  const word = plainWord(String(tree.value));
  if (field.widget === "number") {
    // `1.000` is a thousand in much of Europe, so only digits are certain.
    return /^-?\d{1,15}$/.test(word) ? { ...tree, value: Number(word) } : tree;
  }
  if (field.widget === "switch" && !field.values) {
    if (/^(true|yes|on)$/.test(word)) return { ...tree, value: true };
    return /^(false|no|off)$/.test(word) ? { ...tree, value: false } : tree;
  }
  if (field.widget === "date") {
    const [, day, time, hours = "Z", minutes] = LOOSE_TIME.exec(word) ?? [];
    const zone = minutes ? `${hours}:${minutes}` : hours;
    if (day) return { ...tree, value: `${day}T${time}${zone}` };
  }
  return toText(field, tree);
}

/** As YAML, Python and `date` print a time. Without a zone, it is ambiguous. */
const LOOSE_TIME =
  /^(\d{4}-\d\d-\d\d)[ t]([\d:.]{8,18}) ?(?:z|utc|([+-]\d\d):?(\d\d))$/;

const plainWord = (text: string) => text.normalize("NFKC").trim().toLowerCase();

function toText(field: Field, tree: Tree): Tree {
  const text = spelledText(tree);
  const meant = plainWord(text);
  const choice = choicesOf(field).find(
    (other) => String(other).toLowerCase() === meant,
  );
  return { ...tree, value: typeof choice === "string" ? choice : text };
}

/** A scalar as the file wrote it: a prefix of `007` is not the number 7. */
export function spelledText({ value, spelling }: Tree): string {
  return typeof value === "string" ? value : (spelling ?? String(value));
}

function choicesOf(field: Field): Json[] {
  if (field.widget === "switch") return Object.values(field.values ?? {});
  const closed =
    field.widget === "multi-select" ||
    (field.widget === "select" && !field.custom);
  return closed && Array.isArray(field.options)
    ? field.options.map((option) => option.value)
    : [];
}

export const isScalar = ({ value }: Tree) => typeof value !== "object";

function describe(tree: Tree): string {
  if (tree.value === null) return "empty";
  if (isScalar(tree)) return excerpt(spelledText(tree));
  if (!Array.isArray(tree.value)) return "an object";
  return tree.value.every(isScalar) ? "a list" : "a list of other things";
}
