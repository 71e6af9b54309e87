import type { Template, TemplateInput } from "@/lib/server/templates/schemas";
import { api } from "../api";
import { apiPath } from "../paths";

export interface TemplateCopy extends TemplateInput {
  name: string;
  /** The version that it replaces. A new template has none. */
  base?: number;
}

export function saveTemplate(workspace: string, copy: TemplateCopy) {
  const { name, base, content, description } = copy;
  return api<Template>(
    "PUT",
    apiPath(workspace, "templates", name),
    { content, description },
    base ? { "If-Match": `"${base}"` } : { "If-None-Match": "*" },
  );
}
