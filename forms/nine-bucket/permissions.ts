import * as z from "zod";
import type { Json, Slot } from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { optional, picker, select, toggle } from "@/lib/schema/inputs";
import { providerList } from "@/lib/schema/provider-list";
import { literals } from "../bucket/wording";
import { rowsAt, textAt } from "../loose-spec";

export const ROLES = ["reader", "writer"] as const;

export const ABILITIES = new Map([
  ["reader", "read"],
  ["writer", "read and write"],
]);

export function usersOf(permission: Slot): string[] {
  return rowsAt(permission, "userRefs")
    .map((user) => textAt(user, "name"))
    .filter(Boolean);
}

/** The strongest role of each user. One that is not known may be anything. */
export function rolesOf(spec: Slot): Map<string, string> {
  const roles = new Map<string, string>();
  for (const permission of rowsAt(spec, "permissions")) {
    const role = textAt(permission, "role");
    for (const user of role ? usersOf(permission) : []) {
      if (role !== "reader" || !roles.has(user)) roles.set(user, role);
    }
  }
  return roles;
}

const user = group(
  {
    name: picker({
      label: "Name",
      source: providerList("bucket-users"),
      custom: true,
      placeholder: "Choose or type a bucket user",
      schema: z.string().max(253),
    }),
  },
  { label: "Bucket user", describe: (ref) => literals([ref.name]) },
);

function describe(permission: Json): string {
  const users = literals(usersOf(permission)) || "Nobody";
  const ability = ABILITIES.get(textAt(permission, "role"));
  return ability ? `${users} may ${ability}` : "New role, not chosen yet";
}

const permission = group(
  {
    role: select({
      label: "Role",
      options: [
        { value: "reader", label: "Reader", hint: "Reads objects" },
        { value: "writer", label: "Writer", hint: "Reads and writes objects" },
      ],
    }),
    userRefs: optional(
      list(user, {
        label: "Bucket users",
        help: "They must be in the same project.",
        display: "grid",
        keys: ["name"],
      }),
    ),
  },
  { label: "Role", describe },
);

export const permissions = optional(
  list(permission, {
    label: "Roles",
    keys: ["role"],
    emptyText: "No roles, so no bucket user can read or write objects.",
    completeRow(row, others) {
      const taken = others.map((other) => textAt(other, "role"));
      const role = ROLES.find((role) => !taken.includes(role));
      return role && row.role === undefined ? { ...row, role } : row;
    },
  }),
);

export const publicRead = optional(
  toggle({
    label: "Anyone may read objects",
    help: "Without credentials, by an object's URL.",
    empty: false,
  }),
);

export const publicList = optional(
  toggle({
    label: "Anyone may list objects",
    help: "Without credentials. It gives away every key.",
    empty: false,
  }),
);
