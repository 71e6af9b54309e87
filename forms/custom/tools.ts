import type { JsonObject } from "@/lib/patch/json";
import type { ResourceForm } from "@/lib/schema/form";
import type { Tools } from "@/lib/schema/tools";
import { plainTransfer } from "../plain-transfer";
import { nestedExports } from "./nested-answers";

/** What every kind has, and the exports that its schema's paths describe. */
export function customTools(form: ResourceForm, schema: JsonObject): Tools {
  const plain = plainTransfer(form);
  async function formats() {
    const { read, exports } = (await plain.formats()).formats;
    return {
      formats: { read, exports: [...exports, ...nestedExports(schema)] },
    };
  }
  return { schema, simulations: [], transfer: { ...plain, formats } };
}
