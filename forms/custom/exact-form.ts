import type { Json } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import type { ResourceForm } from "@/lib/schema/form";
import { isSecretReference } from "@/lib/schema/secrets";
import type { FormDefinition } from "./definition";
import { judgedForm } from "./judged-form";
import { readSchema } from "./schema/read-schema";
import { rootSecrecy, secretTexts } from "./secrets";
import { customTools } from "./tools";
import { compile, type Validator } from "./validation/compile";
import type { Fault } from "./validation/fault";

/** Validates with ajv, which needs `eval` and so cannot run in the browser. */
export function exactForm(definition: FormDefinition): ResourceForm {
  const { root } = readSchema(definition.schema);
  // Listing resources needs their forms, but no validator.
  let validator: Validator | undefined;

  function faultsOf(spec: Json): Fault[] {
    const concealed = [...secretTexts(rootSecrecy(root), spec)]
      .filter(({ value }) => isSecretReference(value))
      .map(({ path }) => toPointer(path));
    try {
      return (validator ??= compile(root))(spec, new Set(concealed));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return [{ path: [], schema: root, problem: "costly" }];
    }
  }

  const form = judgedForm(definition, root, faultsOf);
  const tools = customTools(form, definition.schema);
  return { ...form, tools: async () => ({ tools }) };
}
