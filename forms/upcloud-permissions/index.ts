import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import type { ResourceForm } from "@/lib/schema/form";
import { optional } from "@/lib/schema/inputs";
import { count } from "@/lib/schema/messages";
import { checks } from "./checks";
import { consequences } from "./consequences";
import { permissions } from "./field";
import { permissionsOf } from "./permission";

export const upcloudPermissionsForm: ResourceForm = {
  kind: "upcloud-permissions",
  description: "What each sub-account of an UpCloud account has access to.",
  root: group(
    { permissions: optional(permissions) },
    { label: "Permission set", rules: [onlyPermissions] },
  ),
  sections: [
    {
      id: "permissions",
      title: "Permissions",
      description: "What each sub-account has access to.",
      fields: ["permissions"],
    },
  ],
  initial: () => ({}),
  summarize,
  labels: () => [],
  consequences,
  checks,
};

/** Nothing else is ever sent, so a misspelt key would be dropped in silence. */
function onlyPermissions(spec: JsonObject): Finding[] {
  return Object.keys(spec)
    .filter((key) => key !== "permissions")
    .map((key) => ({
      path: [key],
      message: `UpCloud has no place for ${literal(key)}. Grants go in \`permissions\`.`,
      fix: { label: "Remove", value: undefined },
    }));
}

function summarize(spec: JsonObject): string {
  const all = [...permissionsOf(spec).values()];
  if (all.length === 0) return "No permissions";
  const users = new Set(all.map(({ user }) => user));
  return `${count(all.length, "permission")} for ${count(users.size, "sub-account")}`;
}
