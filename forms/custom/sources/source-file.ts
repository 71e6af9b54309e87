import { decode } from "@/lib/formats/decode";
import { formatOf, readDocument } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import { detectSyntax, firstLine } from "@/lib/formats/syntax";
import type { JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { FileFormat } from "@/lib/formats/file-format";
import type { Place, Report } from "./report";

export interface SourceDocument {
  value: JsonObject;
  placeOf(path: Path): Place;
}

/** It is its first document. Only YAML can have others. */
export interface SourceFile extends SourceDocument {
  name: string;
  text: string;
  format: FileFormat;
  others: SourceDocument[];
}

export function readSourceFile(
  name: string,
  given: string,
  report: Report,
): SourceFile | undefined {
  const start = { file: name, line: 1, column: 1 };
  const { text, fault } = decode(new TextEncoder().encode(given));
  if (fault) return report.error(start, fault.message);

  const syntax = detectSyntax(text, name);
  const format =
    syntax === "lines" || syntax === "xml" ? formatOf(name) : syntax;
  if (!format && firstLine(text) !== "") {
    return report.error(start, "This is not JSON, YAML or TOML.");
  }

  const documents: SourceDocument[] = [];
  const parts = format === "yaml" ? splitYaml(text) : [{ text, above: 0 }];
  for (const { text, above } of parts) {
    const place = ({ line, column } = { line: 1, column: 1 }) => ({
      file: name,
      line: line + above,
      column,
    });
    try {
      const { value, positionOf } = readDocument(text, format ?? "yaml");
      documents.push({ value, placeOf: (path) => place(positionOf(path)) });
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
      const cause = error.message.replace(/^Line \d+, column \d+: /, "");
      return report.error(place(error.position), cause);
    }
  }

  const [first = { value: {}, placeOf: () => start }, ...others] = documents;
  return { ...first, name, text, format: format ?? "yaml", others };
}

/** At the start of a line, YAML reads three hyphens as nothing else. */
function splitYaml(text: string) {
  let lines = 0;
  return text
    .split(/^(?=---(?:\s|$))/m)
    .map((text) => {
      const above = lines;
      lines += text.split("\n").length - 1;
      return { text, above };
    })
    .filter(({ text }) => firstLine(text.replace(/^(---|%.*)/gm, "")) !== "");
}

export function refuseOtherDocuments({ others }: SourceFile, report: Report) {
  if (!others[0]) return;
  const message = "A second YAML document starts here. Keep one.";
  report.error(others[0].placeOf([]), message);
}
