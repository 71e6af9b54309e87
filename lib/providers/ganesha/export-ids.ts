import { ProviderError } from "../provider-error";
import { readRecords } from "./records";
import { counterOf, sectionOf, withSection } from "./sections";
import { exportsIn, fromFileText, parseConfig, valueOf } from "./syntax";

/** Leaves the low numbers to exports that are written by hand. */
const FIRST_ID = 1000;
const LAST_ID = 65_535;

/**
 * Gives each share of the resource `id` its export ID. Ganesha takes an export
 * offline, or crashes, when an ID that it knows comes back with another path.
 */
export function exportIds(
  file: string,
  id: string,
  { floor, otherFiles }: { floor: number; otherFiles: string[] },
) {
  const section = sectionOf(file, id) ?? "";
  const inUse = new Set(
    [withSection(file, id), ...otherFiles]
      .flatMap((text) => exportsIn(parseConfig(text)))
      .map((other) => other.id),
  );
  const own = exportsIn(parseConfig(section));
  const kept = new Map(
    readRecords(section).shares.map((r) => [r.folder, r.id]),
  );
  const taken = new Set([...readRecords(file).shares, ...own].map((x) => x.id));
  let next = Math.max(FIRST_ID, floor, counterOf(file));

  function idFor(folder: string, directory: string): number {
    const old = kept.get(folder);
    const moved = own.some(
      ({ id, pseudo, block }) =>
        id === old &&
        (pseudo !== directory ||
          fromFileText(valueOf(block, "path")) !== folder),
    );
    if (old !== undefined && !moved && !inUse.has(old)) return old;

    while (inUse.has(next) || taken.has(next)) next++;
    if (next <= LAST_ID) return next++;
    throw new ProviderError(
      "refused",
      "Every export ID has been used. Restart Ganesha, then remove the line `# formwork next-export-id` from the exports file.",
    );
  }

  return { idFor, next: () => next };
}
