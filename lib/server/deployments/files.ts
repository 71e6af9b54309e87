import { BlueprintError } from "@/lib/blueprints/blueprint-error";
import type { WantedFile } from "@/lib/blueprints/unfold";
import { formatOf, writeDocument } from "@/lib/formats/document";
import { FileError } from "@/lib/formats/file-error";
import { RenderError } from "@/lib/render/render-error";
import { renderTera } from "@/lib/render/tera";
import { literal } from "@/lib/schema/describe";
import { withSecrets } from "./secrets";

/** Secrets go in as values, so that each is quoted as its format needs. */
export function writeFile(
  { name, template, ...file }: WantedFile,
  secrets = new Map<string, string>(),
): { name: string; text: string } {
  const values = JSON.parse(JSON.stringify(file.values), (_, value) =>
    typeof value === "string" ? withSecrets(value, secrets) : value,
  );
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
