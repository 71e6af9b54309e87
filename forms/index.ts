/** Every built-in form at once, which is too much for a browser. */
import type { ResourceForm } from "@/lib/schema/form";
import { BUILT_IN_KINDS } from "./kinds";

export const resourceForms = await Promise.all(
  Object.values(BUILT_IN_KINDS).map(async (load): Promise<ResourceForm> => {
    const form = await load();
    return form.loadFiles ? { ...form, ...(await form.loadFiles()) } : form;
  }),
);

export function formFor(kind: string): ResourceForm | undefined {
  return resourceForms.find((form) => form.kind === kind);
}
