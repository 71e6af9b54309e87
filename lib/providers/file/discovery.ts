import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { isWithin, refusePath, type Confinement } from "./confinement";

const SKIPPED = new Set([".git", "node_modules"]);
const MAX_FOLDERS = 2000;

/** The paths of the files that can be bound, from the nearest folders first. */
export async function listFiles({ folder, dataFolder }: Confinement) {
  const found: string[] = [];
  const prefixes = [""];
  for (const prefix of prefixes) {
    const path = join(folder, prefix);
    if (isWithin(dataFolder, path)) continue;
    // One folder that is closed to Formwork must not hide the others.
    const entries = await readdir(path, { withFileTypes: true }).catch(
      () => [],
    );
    for (const entry of entries) {
      const id = prefix + entry.name;
      if (entry.isFile() && !refusePath(id)) found.push(id);
      const enters = entry.isDirectory() && !SKIPPED.has(entry.name);
      if (enters && prefixes.length < MAX_FOLDERS) prefixes.push(`${id}/`);
    }
  }
  return found.sort();
}
