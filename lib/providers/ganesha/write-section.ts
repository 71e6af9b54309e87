import { join } from "node:path";
import type { Block } from "@/forms/file-storage/access/block";
import {
  isStopped,
  shareTree,
  type Permission,
  type ShareNode,
  type ShareTree,
} from "@/forms/file-storage/access/tree";
import { withMember, type JsonObject } from "@/lib/patch/json";
import { inheritedGrants, passersBy, spellClients } from "./clients";
import { folderGroup } from "./folders";
import { writeRecord } from "./records";
import { toFileText } from "./syntax";

/** `spec` has no refusal, so its paths and targets mean nothing in this syntax. */
export function writeSection(
  spec: JsonObject,
  root: string,
  idFor: (folder: string, directory: string) => number,
): string {
  const tree = shareTree(spec);
  const service = tree.size > 0 ? withMember(spec, "shares", undefined) : spec;

  const shares = [...tree.values()].map((node) => {
    const folder = join(root, node.directory);
    const id = idFor(folder, node.directory);
    const record = writeRecord("share", { id, folder, share: node.share });
    if (isStopped(spec) || node.grants.length === 0) return record;
    return `${record}\
EXPORT {
  Export_Id = ${id};
  Path = "${toFileText(folder)}";
  Pseudo = "${node.directory}";
  Protocols = 4;
  Access_Type = None;
  FSAL { Name = VFS; }
${clientLines(node, tree).join("")}}
`;
  });
  return [writeRecord("service", service), ...shares].join("");
}

/** The first block that matches wins, so the most permissive come first. */
function clientLines(node: ShareNode, tree: ShareTree): string[] {
  const inherited = inheritedGrants(node);
  const linesFor = (wanted: Permission) => {
    const blocksOf = (grants: typeof inherited) =>
      grants.filter((g) => g.permission === wanted).map(({ block }) => block);
    const access = `Access_Type = ${wanted.toUpperCase()};`;
    return [
      // One block for each entry would make a large file slow to reload.
      clientLine(blocksOf(node.grants), access),
      clientLine(blocksOf(inherited), access, " # from the shares around it"),
    ];
  };
  const passage = `Access_Type = MDONLY_RO; Squash = All_Squash; Anonymous_Gid = ${folderGroup()};`;
  return [
    ...linesFor("rw"),
    ...linesFor("ro"),
    clientLine(passersBy(node, tree), passage, " # on the way to inner shares"),
  ];
}

function clientLine(blocks: Block[], access: string, remark = ""): string {
  if (blocks.length === 0) return "";
  // Without `Protocols`, Ganesha logs a warning for each block.
  return `  CLIENT { Clients = ${spellClients(blocks)}; ${access} Protocols = 4; }${remark}\n`;
}
