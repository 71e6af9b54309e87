import type { ResourceForm } from "@/lib/schema/form";
import { customForm } from ".";
import type { FormDefinition } from "./definition";

/** Validates with ajv, which needs `eval` and so cannot run in the browser. */
export function exactForm(definition: FormDefinition): ResourceForm {
  return customForm(definition);
}
