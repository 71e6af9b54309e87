import type { ResourceForm } from "@/lib/schema/form";
import type { FormDefinition } from "./definition";
import { judgedForm } from "./judged-form";
import { readSchema } from "./schema/read-schema";
import { interpret } from "./validation/interpret";

/** The form as a browser draws it. Only `exactForm` has the last word on a spec. */
export function customForm(definition: FormDefinition): ResourceForm {
  const { root } = readSchema(definition.schema);
  return {
    ...judgedForm(definition, root, (spec) => interpret(root, spec).faults),
    needsServer: (spec) => interpret(root, spec).unsure,
  };
}
