import * as z from "zod";
import { exportsOf } from "@/forms/exports";
import { toolsOf } from "@/forms/plain";
import { FileError, ImportError } from "@/lib/formats/file-error";
import { faultsOf } from "@/lib/formats/import-file";
import type { JsonObject } from "@/lib/patch/json";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import type { ResourceForm } from "@/lib/schema/form";
import type { Upload } from "@/lib/schema/tools";
import { fieldProblem, MAX_REPORTED, Problem } from "../problem";

export const exportFormatSchema = z.object({
  id: z.string(),
  label: z.string(),
  part: z.string().optional().describe("The only member that it holds."),
});

export const exportedSchema = z.object({
  filename: z.string(),
  text: z.string(),
  warnings: z.array(z.string()),
});

export type ExportFormatSummary = z.infer<typeof exportFormatSchema>;
export type Exported = z.infer<typeof exportedSchema>;

export async function importUpload(form: ResourceForm, upload: Upload) {
  const { transfer } = await toolsOf(form);
  const { formats } = await transfer.formats();
  try {
    return formats.read(upload);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    throw new Problem("invalid", error.message, error.position);
  }
}

export async function listExportFormats(form: ResourceForm) {
  const exports = await exportsOf(form);
  return exports.map(({ id, label, part }) => ({ id, label, part }));
}

export function filenameFor(name: string | undefined, ending: string) {
  const stem = name?.replace(/[^\w.-]|^[.-]/g, "_");
  return stem ? `${stem}.${ending}` : ending;
}

/** A draft may be unfinished, so its faults are warnings. */
export async function exportSpec(
  form: ResourceForm,
  id: string,
  request: { spec: JsonObject; name?: string },
): Promise<Exported> {
  const exports = await exportsOf(form);
  const format = exports.find((other) => other.id === id);
  if (!format) {
    const ids = exports.map((other) => other.id).join(", ");
    const detail = `Query parameter "format": for ${form.kind}, choose one of ${ids}.`;
    throw new Problem("bad-request", detail);
  }

  const { name } = request;
  const { part } = format;
  // In a file, null is a value.
  const spec = form.format ? request.spec : applyMergePatch({}, request.spec);
  if (part && spec[part] === undefined) {
    const message = `There is nothing to export: ${form.root.fields[part]?.label} is not set.`;
    throw fieldProblem("invalid", `/${part}`, message);
  }
  const faults = faultsOf(form.root, part ? { [part]: spec[part] } : spec);

  try {
    const { text, warnings = [] } = format.write(spec, { name });
    return {
      filename: filenameFor(name, format.filename),
      text,
      warnings: [
        ...warnings,
        ...faults.slice(0, MAX_REPORTED).map((fault) => fault.message),
      ],
    };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new Problem("invalid", error.message);
  }
}
