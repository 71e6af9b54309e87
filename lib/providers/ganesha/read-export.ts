import type { Block } from "@/forms/file-storage/access/block";
import type { Permission } from "@/forms/file-storage/access/tree";
import { literal } from "@/lib/schema/describe";
import { readClient } from "./clients";
import { fromFileText, valueOf, type ConfigBlock } from "./syntax";

/** One client of a CLIENT block. */
export interface Rule {
  client: string;
  /** Absent for a host name or a netgroup. */
  block: Block | undefined;
  access: Permission | "passage";
}

/** A setting that is absent from `expected` is not allowed; `true` allows any. */
type Expected = Record<string, string | true>;

const ACCESS = new Map<string, Rule["access"]>([
  ["rw", "rw"],
  ["ro", "ro"],
  ["mdonly_ro", "passage"],
]);

/** An export's rules in order, and what it has that a share cannot hold. */
export function readExport(block: ConfigBlock, folder: string) {
  const rules: Rule[] = [];
  const oddities = unexpected(block, {
    export_id: true,
    path: true,
    pseudo: true,
    protocols: "4",
    access_type: "none",
  });
  const path = fromFileText(valueOf(block, "path"));
  if (path !== folder) oddities.push(`has the path ${literal(path)}`);
  if (!block.parameters.has("access_type")) {
    oddities.push("lacks `Access_Type = None`");
  }

  for (const inner of block.blocks) {
    if (inner.name === "fsal") {
      oddities.push(...unexpected(inner, { name: "vfs" }));
      continue;
    }
    const type = valueOf(inner, "access_type");
    const access = ACCESS.get(type.toLowerCase());
    if (inner.name !== "client" || !access) {
      const name = literal(inner.name.toUpperCase());
      oddities.push(`has a ${name} block that is neither \`RO\` nor \`RW\``);
      continue;
    }
    oddities.push(
      ...unexpected(inner, {
        clients: true,
        access_type: true,
        protocols: "4",
        ...(access === "passage" && {
          squash: "all_squash",
          anonymous_gid: true,
        }),
      }),
    );
    for (const client of inner.parameters.get("clients") ?? []) {
      rules.push({ client, block: readClient(client), access });
    }
  }
  return { rules, oddities };
}

function unexpected(block: ConfigBlock, expected: Expected): string[] {
  return [...block.parameters.keys()].flatMap((name) => {
    const value = valueOf(block, name);
    const allowed = expected[name];
    if (allowed === true || allowed === value.toLowerCase()) return [];
    return `sets ${literal(`${name} = ${fromFileText(value)}`)}`;
  });
}
