import { conform, leftOut } from "@/lib/formats/conform";
import { excerpt, FileError, type Warn } from "@/lib/formats/file-error";
import { readData, type Source } from "@/lib/formats/import-file";
import { firstLine } from "@/lib/formats/syntax";
import {
  itemsOf,
  membersOf,
  toJson,
  treeOf,
  type Tree,
} from "@/lib/formats/tree";
import type { Json } from "@/lib/patch/json";
import { fileStorageForm } from "..";
import { unusedName } from "../names";
import { service } from "../service";
import { toPermission } from "./acl-columns";
import { readAclList } from "./acl-list";
import { readExports } from "./etc-exports";
import { entryName, shareName } from "./generated-names";
import { checkRowCount, toShares } from "./to-shares";

const UNRECOGNISED =
  "This holds no file-storage settings. Import `/etc/exports`, an ACL list as CSV, or a spec with `shares` as JSON, YAML or TOML.";

export function readFileStorage(source: Source): { tree: Tree; into?: string } {
  const { text, syntax, warn } = source;
  if (syntax === "xml") throw new FileError(UNRECOGNISED, 0);
  if (syntax !== "lines") {
    const document = readData(text, syntax, fileStorageForm.kind);
    return { tree: withNames(readSpec(document, warn), warn) };
  }

  const { lines, into } = isExports(source)
    ? { lines: readExports(source), into: undefined }
    : readAclList(source);
  const tree = treeOf({ shares: toShares(lines, warn) });
  return { tree: withNames(tree, warn), into };
}

/** Both may start with a path. In a table, a delimiter follows it. */
function isExports({ text, filename }: Source): boolean {
  const line = firstLine(text);
  if (/^("[^"]*"|[^\s,;|(]*) *[,;|]/.test(line)) return false;
  const cells = line.replaceAll('"', "").split("\t");
  if (cells.some((cell) => /^\w/.test(cell) && toPermission(cell)))
    return false;
  if (/\.[ct]sv$/i.test(filename)) return /^"?\/.*\(/.test(line);
  return /^"?\/|^[^,;]*\S\(r[ow]\b/.test(line) || /exports$/.test(filename);
}

function readSpec(document: Tree, warn: Warn): Tree {
  const rows = Array.isArray(document.value) ? document.value : [document];
  const areShares = rows.some((row) => membersOf(row).has("path"));
  const given = areShares ? treeOf({ shares: document }) : document;
  if (!(given.value instanceof Map)) {
    throw new FileError(UNRECOGNISED, document.offset);
  }

  let strays = 0;
  const tree = conform(service, given, (stray) => {
    strays++;
    warn(leftOut(stray), stray.offset);
  });
  // All sorts of files have a name or labels, so those alone prove nothing.
  const keys = [...membersOf(tree).keys()];
  const isVague = keys.every((key) => key === "name" || key === "labels");
  if (keys.length === 0 || (isVague && strays > 0)) {
    throw new FileError(UNRECOGNISED, document.offset);
  }
  return tree;
}

function withNames(tree: Tree, warn: Warn): Tree {
  const shares = itemsOf(membersOf(tree).get("shares"));
  nameRows(shares, shareName, warn);
  for (const share of shares) {
    const members = membersOf(share);
    if (!members.has("acl")) members.set("acl", { value: [] });
    nameRows(itemsOf(members.get("acl")), entryName, warn);
  }
  return tree;
}

function nameRows(rows: Tree[], generate: (row: Json) => string, warn: Warn) {
  checkRowCount(rows.length, rows.at(-1)?.offset);
  const givenName = (row: Tree) => membersOf(row).get("name")?.value;
  const taken: Json[] = [];

  // Names that the file gives go first, so that a generated one gives way.
  const unnamed = rows.filter((row) => !givenName(row));
  for (const row of [...rows.filter(givenName), ...unnamed]) {
    const given = givenName(row);
    const wanted = given ? String(given) : generate(toJson(row));
    const name = unusedName(wanted, taken);
    taken.push({ name });
    if (given && name !== given) {
      const message = `The name ${excerpt(wanted)} is used twice, so this one became ${excerpt(name)}.`;
      warn(message, row.offset);
    }
    const others = [...membersOf(row)].filter(([key]) => key !== "name");
    row.value = new Map([["name", { value: name }], ...others]);
  }
}
