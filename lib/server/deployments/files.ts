import { BlueprintError } from "@/lib/blueprints/blueprint-error";
import type { WantedFile } from "@/lib/blueprints/unfold";
import { formatOf, writeDocument } from "@/lib/formats/document";
import { FileError } from "@/lib/formats/file-error";
import { RenderError } from "@/lib/render/render-error";
import { renderTera } from "@/lib/render/tera";
import { literal } from "@/lib/schema/describe";
import { REFERENCE_PREFIX } from "@/lib/schema/secrets";
import { referencesIn, withSecretsIn } from "./secrets";

/** Secrets go in as values, so that each is quoted as its format needs. */
export function writeFile(
  { name, template, ...file }: WantedFile,
  secrets = new Map<string, string>(),
): { name: string; text: string } {
  const values = withSecretsIn(file.values, secrets);
  try {
    if (template !== undefined) {
      const around = { env: {}, now: new Date(), random: Math.random };
      const { text, repeatable } = renderTera(template, values, around);
      if (repeatable) return { name, text };
      throw new FileError(
        "It must be what was reviewed, so it cannot use the time or chance.",
      );
    }
    const format = formatOf(name);
    if (format) return { name, text: writeDocument(values, format) };
    throw new FileError("End its name in `.yaml`, `.toml` or `.json`.");
  } catch (error) {
    if (!(error instanceof FileError || error instanceof RenderError))
      throw error;
    throw new BlueprintError(
      `${literal(name)} cannot be written. ${error.message}`,
    );
  }
}

/** The same whatever its references are, even if a template encodes them. */
export function writeMasked(file: WantedFile) {
  const mask = REFERENCE_PREFIX + "0".repeat(24);
  const references = referencesIn(file.values);
  return writeFile(file, new Map(references.map((one) => [one, mask])));
}

/** A template sees every answer, and may encode one, so it is tried with each. */
export function referencesUsedBy(file: WantedFile): string[] {
  const references = referencesIn(file.values);
  if (file.template === undefined) return references;
  const { text } = writeFile(file);
  return references.filter((reference) => {
    const other = new Map([[reference, `${reference}0`]]);
    return writeFile(file, other).text !== text;
  });
}
