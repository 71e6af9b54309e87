import { member } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { ValueOf } from "@/lib/schema/field";
import { select, text } from "@/lib/schema/inputs";
import { nameSchema, unusedName } from "./names";
import { checkTarget, describeTarget } from "./target";

function describePermission(permission: string): string {
  if (permission === "ro") return "read-only";
  return permission === "rw" ? "read and write" : literal(permission);
}

export function describeGrant(entry: { target: string; permission: string }) {
  const client = entry.target
    ? describeTarget(entry.target)
    : "a client not yet entered";
  return `${describePermission(entry.permission)} for ${client}`;
}

const entry = group(
  {
    target: text({
      label: "Client",
      help: "An IP address, a range in CIDR form, or `*` for every client.",
      placeholder: "10.0.0.0/24",
      mono: true,
      splitsIntoRows: true,
      rules: [checkTarget],
    }),
    permission: select({
      label: "Permission",
      options: [
        { value: "ro", label: "Read-only" },
        { value: "rw", label: "Read and write" },
      ],
      initial: "ro",
      describe: describePermission,
    }),
    name: text({ label: "Name", schema: nameSchema }),
  },
  {
    label: "ACL entry",
    describe: (entry) =>
      `${entry.name ? literal(entry.name) : "Unnamed entry"}: ${describeGrant(entry)}`,
  },
);

export type AclEntry = ValueOf<typeof entry>;

export const acl = list(entry, {
  label: "Access",
  help: "Who may mount this share. Clients of a share around it can reach it too.",
  display: "grid",
  keys: ["name"],
  max: 50,
  emptyText: "No entries, so this share is not exported.",
  completeRow(row, others) {
    const name = member(row, "name");
    const wanted = typeof name === "string" && name !== "" ? name : "client-1";
    return { ...row, name: unusedName(wanted, others) };
  },
});
