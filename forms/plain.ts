/** What a kind gets if it has no files or tools of its own. */
import { isObject, type JsonObject } from "@/lib/patch/json";
import type { ResourceForm, SpecFiles } from "@/lib/schema/form";
import { parseJsonText } from "@/lib/schema/json-text";
import type { Tools } from "@/lib/schema/tools";

const RECORD = "spec.json";

/** Throws an error that names the file. */
export function readRecord(name: string, text: string): JsonObject {
  const { value, error } = parseJsonText(text);
  if (error) throw new Error(`${name} cannot be read. ${error}`);
  if (!isObject(value)) throw new Error(`${name} must hold a JSON object.`);
  return value;
}

const plainFiles: SpecFiles = {
  names: [RECORD],
  write: (spec) => ({ [RECORD]: `${JSON.stringify(spec, null, 2)}\n` }),
  read({ [RECORD]: text }) {
    if (text === undefined) throw new Error(`${RECORD} is missing.`);
    return readRecord(RECORD, text);
  },
};

export function filesOf(form: Pick<ResourceForm, "files">): SpecFiles {
  return form.files ?? plainFiles;
}

export async function toolsOf(form: ResourceForm): Promise<Tools> {
  if (form.tools) return (await form.tools()).tools;
  const { plainTransfer } = await import("./plain-transfer");
  return { simulations: [], transfer: plainTransfer(form) };
}
