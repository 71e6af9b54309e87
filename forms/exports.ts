import { specExports } from "@/lib/formats/spec-exports";
import type { JsonObject } from "@/lib/patch/json";
import { toJsonSchema, type ResourceForm } from "@/lib/schema/form";
import type { ExportFormat } from "@/lib/schema/tools";
import { nickelExport } from "./nickel";
import { toolsOf } from "./plain";

/** A kind's own formats, with Nickel after the last that every kind has. */
export async function exportsOf(form: ResourceForm): Promise<ExportFormat[]> {
  const { transfer, schema } = await toolsOf(form);
  const { exports } = (await transfer.formats()).formats;
  const last = exports.findLastIndex((format) => specExports.includes(format));
  const nickel = nickelExport(
    // zod types a JSON Schema by its keywords, rather than as JSON.
    () => schema ?? (toJsonSchema(form.root.schema) as JsonObject),
  );
  return exports.toSpliced(last + 1, 0, nickel);
}
