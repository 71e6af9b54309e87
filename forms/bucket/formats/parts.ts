import { folded, isScalar, leftOut, spelledText } from "@/lib/formats/conform";
import { excerpt, FileError, type Warn } from "@/lib/formats/file-error";
import { readJson } from "@/lib/formats/json";
import {
  addMember,
  fromJson,
  itemsOf,
  membersOf,
  toJson,
  treeOf,
  type Members,
  type Tree,
} from "@/lib/formats/tree";
import { VERSION } from "../policy/grid";

/** The names that each part goes by: in a spec, an API call and its answer. */
const NAMES = {
  cors: ["cors", "CORSRules", "CORSConfiguration"],
  lifecycle: ["lifecycle", "Rules", "LifecycleConfiguration"],
  policy: ["Policy"],
  tags: ["tags", "TagSet", "Tagging"],
  versioning: ["versioning", "Status", "VersioningConfiguration"],
};

/** Members that show what a row is when nothing is wrapped around it. */
const ROW_MARKS = {
  cors: ["AllowedOrigins", "AllowedMethods"],
  lifecycle: [
    ...["Filter", "Prefix", "Expiration", "Transitions"],
    ...["NoncurrentVersionExpiration", "NoncurrentVersionTransitions"],
    "AbortIncompleteMultipartUpload",
  ],
  policy: ["Effect"],
};

function lookUp(table: Record<string, string[]>, key: string) {
  const isKey = (name: string) => folded(name) === folded(key);
  return Object.entries(table).find(([, names]) => names.some(isKey))?.[0];
}

/** Sorts whatever a file holds into the members of a spec. */
export function findParts(tree: Tree, warn: Warn): Tree {
  const { offset } = tree;
  if (membersOf(tree).has("Statement")) return treeOf({ policy: tree }, offset);
  if (typeof tree.value === "string" && tree.value.startsWith("{")) {
    return treeOf({ policy: toPolicy(tree) }, offset);
  }

  const rows = Array.isArray(tree.value) ? tree.value : [tree];
  const bare = rows
    .slice(0, 10)
    .flatMap((row) => [...membersOf(row).keys()])
    .map((key) => lookUp(ROW_MARKS, key))
    .find(Boolean);
  if (bare) {
    const list = { value: rows, offset };
    const policy = treeOf({ Version: { value: VERSION }, Statement: list });
    return treeOf({ [bare]: bare === "policy" ? policy : list }, offset);
  }

  const parts: Members = new Map();
  for (const [key, child] of membersOf(tree)) {
    const part = lookUp(NAMES, key);
    if (!part) warn(leftOut({ key }), child.offset);
    else if (child.value !== null) {
      addMember(parts, part, unwrap(part, child, warn));
    }
  }
  return { value: parts, offset };
}

function unwrap(part: string, tree: Tree, warn: Warn): Tree {
  if (part === "policy") return toPolicy(tree);
  if (part === "tags") return toTags(tree, warn);
  if (!(tree.value instanceof Map)) return tree;

  const members = [...tree.value];
  const inner = members.find(
    ([key]) => lookUp(NAMES, key) === part && folded(key) !== folded(part),
  );
  if (!inner && members.length > 0) return tree;
  for (const [key, { offset }] of members) {
    if (key !== inner?.[0]) warn(leftOut({ key }), offset);
  }
  const nothing = part === "versioning" ? null : [];
  return inner?.[1] ?? { value: nothing, offset: tree.offset };
}

/** `get-bucket-policy` gives the document as a string. */
function toPolicy(tree: Tree): Tree {
  if (typeof tree.value !== "string") return tree;
  try {
    return fromJson(toJson(readJson(tree.value)), tree.offset);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const message = `The policy inside this string cannot be read. ${error.message}`;
    throw new FileError(message, tree.offset);
  }
}

function toTags(given: Tree, warn: Warn): Tree {
  const wrapped = membersOf(given).get("TagSet");
  const tree = Array.isArray(wrapped?.value) ? wrapped : given;
  if (isScalar(tree)) return tree;
  for (const [key, { offset }] of tree === given ? [] : membersOf(given)) {
    if (key !== "TagSet") warn(leftOut({ key }), offset);
  }

  const listed = itemsOf(tree).map((tag) => readTag(tag, warn));
  const tags: Members = new Map();
  for (const [key, tag] of [...membersOf(tree), ...listed]) {
    if (tag.value !== null && !isScalar(tag)) {
      const message = `The value of the tag ${excerpt(key)} must be text.`;
      throw new FileError(message, tag.offset);
    }
    const value = tag.value === null ? "" : spelledText(tag);
    addMember(tags, key, { value, offset: tag.offset });
  }
  return { value: tags, offset: tree.offset };
}

function readTag(tag: Tree, warn: Warn): [string, Tree] {
  let key: Tree | undefined;
  let value: Tree = { value: null, offset: tag.offset };
  for (const [name, child] of membersOf(tag)) {
    if (folded(name) === "key") key = child;
    else if (folded(name) === "value") value = child;
    else warn(leftOut({ key: name }), child.offset);
  }
  if (key && isScalar(key)) return [spelledText(key), value];
  throw new FileError("A tag needs a `Key` and a `Value`.", tag.offset);
}
