/** Follows a form's includes and fragments. */
import { excerpt } from "@/lib/formats/file-error";
import type { Place, Report } from "../report";
import type { SourceFile } from "../source-file";
import { readEntries, type Entry } from "./entry";
import { findFile } from "./files";

export type Element = Entry & {
  /** The entries whose `when` governs it: its groups, and itself. */
  guards: Entry[];
  /** A repeating group's row. */
  row?: Element[];
};

/** A few files that each include the next twice would give millions. */
const MAX_ENTRIES = 5000;
const MAX_NESTING = 12;

export function expand(main: SourceFile, files: SourceFile[], report: Report) {
  const constraints = findFile(files, main, "constraints.toml");
  const read = new Map<SourceFile, Entry[]>();
  let count = 0;

  function elementsOf(file: SourceFile, within: SourceFile[], outer: Entry[]) {
    const entries = read.get(file) ?? readEntries(file, constraints, report);
    read.set(file, entries);
    count += entries.length + 1;
    const chain = [...within, file];

    return entries.flatMap((entry): Element[] => {
      const guards = entry.when === undefined ? outer : [...outer, entry];
      if (entry.type === "group") {
        return (entry.includes ?? []).flatMap((path, index) =>
          include(path, entry.placeOf("includes", index), chain, guards),
        );
      }
      if (entry.type !== "repeatinggroup") return [{ ...entry, guards }];
      const place = entry.placeOf("fragment");
      if (entry.fragment === undefined) {
        const message = "Give this a `fragment`: the file with a row's inputs.";
        return report.error(place, message) ?? [];
      }
      const row = include(entry.fragment, place, chain, []);
      return [{ ...entry, guards, row }];
    });
  }

  function include(
    path: string,
    place: Place,
    chain: SourceFile[],
    guards: Entry[],
  ): Element[] {
    const file = findFile(files, main, path);
    if (!file) {
      report.error(
        place,
        `${excerpt(path)} is missing. Add it to the form's files.`,
      );
    } else if (chain.includes(file)) {
      const cycle = [...chain.slice(chain.indexOf(file)), file];
      const names = cycle.map(({ name }) => excerpt(name)).join(" → ");
      report.error(place, `These files include each other: ${names}.`);
    } else if (count > MAX_ENTRIES || chain.length > MAX_NESTING) {
      const message = `A form may have ${MAX_ENTRIES.toLocaleString("en")} entries, in files nested ${MAX_NESTING} deep.`;
      report.error(main.placeOf([]), message);
    } else return elementsOf(file, chain, guards);
    return [];
  }

  const elements = elementsOf(main, [], []);
  const used = files.filter((file) => read.has(file) || file === constraints);
  return { elements, uses: used.map(({ name }) => name) };
}
