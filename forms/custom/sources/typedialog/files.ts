/** Which file a path in a form means. Only the given files are ever looked at. */
import { isObject, member, type JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { SourceFile } from "../source-file";

export const ENTRY_LISTS = ["elements", "fields", "items"];

/** A file's entries as written, in any of the three layouts. */
export function tablesIn({ value }: SourceFile) {
  return ENTRY_LISTS.flatMap((list) => {
    const tables = value[list];
    if (!Array.isArray(tables)) return [];
    return tables.map((table, index): { table: JsonObject; path: Path } => {
      const wrapped = member(table, "Field");
      if (isObject(wrapped))
        return { table: wrapped, path: [list, index, "Field"] };
      return { table: isObject(table) ? table : {}, path: [list, index] };
    });
  });
}

function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.split(/[/\\]/)) {
    if (segment === "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return segments;
}

/**
 * Paths start from the main form's folder. An upload loses its folders, so a
 * file without one is also found by its name alone.
 */
export function findFile(files: SourceFile[], main: SourceFile, path: string) {
  const named = (segments: string[]) =>
    files.find(({ name }) => segmentsOf(name).join("/") === segments.join("/"));
  return (
    named(segmentsOf(`${main.name}/../${path}`)) ??
    named(segmentsOf(path).slice(-1))
  );
}

/** Those that no other includes. */
export function startingFiles(files: SourceFile[]): SourceFile[] {
  const included = new Set(
    files
      .flatMap(tablesIn)
      .flatMap(({ table }) => [table.includes, table.fragment].flat())
      .map((path) => typeof path === "string" && segmentsOf(path).at(-1)),
  );
  const starts = files.filter(
    ({ name }) => !included.has(segmentsOf(name).at(-1)),
  );
  // In a cycle every file is included, and any of them will show that.
  return starts.length > 0 ? starts : files.slice(0, 1);
}
