/** Every built-in form at once, which is too much for a browser. */
import type { ResourceForm } from "@/lib/schema/form";
import { BUILT_IN_KINDS } from "./kinds";

export const resourceForms = await Promise.all(
  Object.values(BUILT_IN_KINDS).map((load) => load()),
);

export function formFor(kind: string): ResourceForm | undefined {
  return resourceForms.find((form) => form.kind === kind);
}
