import { readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";

const GUIDE = readFileSync(
  path.join(import.meta.dirname, "../docs/guides/add-a-provider.md"),
  "utf8",
);

const blockIn = (language: string) =>
  GUIDE.split(`\`\`\`${language}\n`)[1].split("```")[0];

export const GUIDE_MODULE = blockIn("js");
export const GUIDE_FORM = blockIn("yaml");

export const GUIDE_FILES = {
  "providers/flagpole.mjs": GUIDE_MODULE,
  "forms/feature-flags.yaml": GUIDE_FORM,
};

export async function writeFiles(
  folder: string,
  files: Record<string, string>,
) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, text);
  }
}
