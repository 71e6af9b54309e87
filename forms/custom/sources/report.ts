import type { JsonObject, Slot } from "@/lib/patch/json";
import { getAt, type Path } from "@/lib/patch/path";
import { isError } from "@/lib/schema/issue";
import type { FileFormat } from "@/lib/formats/file-format";
import type { SourceProblem } from "./source";

export type Place = Pick<SourceProblem, "file" | "line" | "column">;

/** What a type of source makes of its files. */
export interface Translation {
  schema: JsonObject;
  format: FileFormat;
  /** The names of the files that it read, beside the main one. */
  uses?: string[];
  /** Where a part of the schema was written. */
  placeOf(path: Path): Place;
}

/** For a schema that was built: finds the nearest part whose place is known. */
export function placesIn(
  schema: JsonObject,
  places: Map<Slot, Place>,
  start: Place,
): Translation["placeOf"] {
  return (path) =>
    path
      .map((_, index) => places.get(getAt(schema, path.slice(0, index + 1))))
      .findLast((place) => place !== undefined) ?? start;
}

const MAX_PROBLEMS = 200;

/** Collects problems, so that one reading finds as many as it can. */
export class Report {
  private readonly found = new Map<string, SourceProblem>();

  add(problem: SourceProblem): undefined {
    // A fragment that is used twice has its problems once.
    this.found.set(JSON.stringify(problem), problem);
  }

  error(place: Place, message: string): undefined {
    this.add({ ...place, message, severity: "error" });
  }

  warn(place: Place, message: string): undefined {
    this.add({ ...place, message, severity: "warning" });
  }

  get failed(): boolean {
    return [...this.found.values()].some(isError);
  }

  /** Errors first, then in the order of the text. */
  get problems(): SourceProblem[] {
    return [...this.found.values()]
      .sort(
        (a, b) =>
          a.severity.localeCompare(b.severity) ||
          a.file.localeCompare(b.file) ||
          (a.line ?? 0) - (b.line ?? 0),
      )
      .slice(0, MAX_PROBLEMS);
  }
}
