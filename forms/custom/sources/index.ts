/** From the files that a form is written in to its definition. */
import { writeDocument } from "@/lib/formats/document";
import { excerpt } from "@/lib/formats/file-error";
import { keysOf, type Slot } from "@/lib/patch/json";
import { checkSchema } from "../check-schema";
import type { FormDefinition } from "../definition";
import { fromCrd, holdsCrd } from "./crd";
import { fromJsonSchema, isJsonSchema } from "./json-schema";
import { Report, type Translation } from "./report";
import { fromSample } from "./sample";
import {
  MAX_FILES,
  MAX_SOURCE_LENGTH,
  type FormSource,
  type SourceProblem,
  type SourceType,
} from "./source";
import { readSourceFile, type SourceFile } from "./source-file";
import { fromTypeDialog, isTypeDialog } from "./typedialog";
import { startingFiles } from "./typedialog/files";

export interface Reading {
  /** Absent if any problem is an error. */
  definition?: FormDefinition;
  /** What to store. In place of a sample, it is the schema inferred from it. */
  source?: FormSource;
  /** As it was given or detected. */
  type?: SourceType;
  main?: string;
  problems: SourceProblem[];
}

type Translate = (
  main: SourceFile,
  report: Report,
  around: { kind: string; files: SourceFile[] },
) => Translation | undefined;

const TRANSLATORS: Record<SourceType, Translate> = {
  "json-schema": fromJsonSchema,
  crd: fromCrd,
  typedialog: fromTypeDialog,
  sample: fromSample,
};

export function readFormSource({
  kind,
  ...source
}: FormSource & { kind: string }): Reading {
  const report = new Report();
  const files = readFiles(source, report);
  const main = report.failed ? undefined : findMain(files, source, report);
  if (!main) return { problems: report.problems };

  const type = source.type ?? detectType(main);
  const read = { type, main: main.name };
  const translation = TRANSLATORS[type](main, report, { kind, files });
  const kept = new Map(Object.entries(source.files));
  if (translation && !report.failed) {
    for (const file of files) {
      if (file === main || translation.uses?.includes(file.name)) continue;
      // A sample may hold secrets.
      const drop = type === "sample" || detectType(file) === "sample";
      if (drop) kept.delete(file.name);
      const message = `The form does not use this file${drop ? ", and it is not stored" : ""}.`;
      report.warn(file.placeOf([]), message);
    }
    for (const { path, message, severity } of checkSchema(translation.schema)) {
      report.add({ ...translation.placeOf(path), message, severity });
    }
  }
  const { problems } = report;
  if (!translation || report.failed) return { ...read, problems };

  const { schema, format } = translation;
  const title = source.title ?? (headline(schema.title, 100) || kind);
  const description = source.description ?? headline(schema.description, 300);
  const definition = { kind, title, description, schema, format };
  const stored =
    type === "sample"
      ? asJsonSchema(definition)
      : { files: Object.fromEntries(kept) };
  return { ...read, definition, source: { ...source, ...stored }, problems };
}

function readFiles({ files }: FormSource, report: Report): SourceFile[] {
  const entries = Object.entries(files);
  const length = entries.reduce((sum, [, text]) => sum + text.length, 0);
  if (entries.length > MAX_FILES || length > MAX_SOURCE_LENGTH) {
    const message = `A form may have ${MAX_FILES} files, with ${MAX_SOURCE_LENGTH.toLocaleString("en")} characters in all.`;
    report.error({ file: entries[0]?.[0] ?? "" }, message);
    return [];
  }
  return entries.flatMap(
    ([name, text]) => readSourceFile(name, text, report) ?? [],
  );
}

function findMain(
  files: SourceFile[],
  { main, type }: FormSource,
  report: Report,
): SourceFile | undefined {
  const candidates =
    main === undefined
      ? likelyMains(files, type)
      : files.filter(({ name }) => name === main);
  const [first, second] = candidates;
  if (!first) {
    const message = main
      ? `The main file ${excerpt(main)} is not among the files.`
      : "There are no files. Give at least one.";
    return report.error({ file: main ?? "" }, message);
  }
  if (second) {
    const message = `The form could start from ${excerpt(first.name)} or from ${excerpt(second.name)}. Choose the main file.`;
    return report.error(first.placeOf([]), message);
  }
  if (keysOf(first.value).length > 0 || type === "json-schema") return first;
  return report.error(first.placeOf([]), "This file is empty.");
}

/** A definition outranks a sample, as a chart's schema does its values. */
function likelyMains(files: SourceFile[], type: SourceType | undefined) {
  const fitting = files.filter((file) =>
    type ? detectType(file) === type : detectType(file) !== "sample",
  );
  if (fitting.length === 0) return files;
  return fitting.every(isTypeDialog) ? startingFiles(fitting) : fitting;
}

function detectType(file: SourceFile): SourceType {
  if (holdsCrd(file)) return "crd";
  if (isJsonSchema(file.value)) return "json-schema";
  return isTypeDialog(file) ? "typedialog" : "sample";
}

function asJsonSchema({ schema, format }: FormDefinition) {
  const text = writeDocument({ "x-file-format": format, ...schema }, "yaml");
  return { type: undefined, main: undefined, files: { "schema.yaml": text } };
}

/** The first paragraph, on one line. */
function headline(text: Slot, limit: number): string {
  if (typeof text !== "string") return "";
  const [paragraph = ""] = text.trim().split("\n\n", 1);
  const characters = [...paragraph.replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")];
  const cut = characters.length > limit;
  return cut
    ? `${characters.slice(0, limit - 1).join("")}…`
    : characters.join("");
}
