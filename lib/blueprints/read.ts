import { readDocument, type Document } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import type { JsonObject } from "@/lib/patch/json";
import { BlueprintError, type Fault } from "./blueprint-error";
import { linkBlueprint, type FindComponent } from "./link";
import { blueprintFaults } from "./lint/blueprint";
import { componentFaults } from "./lint/component";
import type { CheckSchema } from "./lint/inputs";
import { blueprintShapeFaults, shapeFaults } from "./lint/shape";
import { componentSchema, type Blueprint, type Component } from "./schema";

export interface Reading<T> {
  /** Absent if there is a problem. */
  value?: T;
  /** In the order of the text. */
  problems: { line: number; column: number; message: string }[];
}

const MAX_PROBLEMS = 100;

export function readBlueprint(
  text: string,
  find: FindComponent,
  checkSchema: CheckSchema,
): Reading<Blueprint> {
  return read(text, (document) => {
    const faults = blueprintShapeFaults(document);
    if (faults.length > 0) return { faults };
    const linked = linkBlueprint(document, find);
    return {
      value: linked.blueprint,
      faults: blueprintFaults(linked, checkSchema),
    };
  });
}

/** What it says of answers and other components is checked where it is used. */
export function readComponent(text: string): Reading<Component> {
  return read(text, (document) => {
    const faults = shapeFaults(componentSchema, document);
    if (faults.length > 0) return { faults };
    const value = componentSchema.parse(document);
    return { value, faults: componentFaults(value) };
  });
}

function read<T>(
  text: string,
  judge: (document: JsonObject) => { value?: T; faults: Iterable<Fault> },
): Reading<T> {
  let document: Document | undefined;
  try {
    document = readDocument(text, "yaml");
    const { value, faults } = judge(document.value);
    const problems = placed(faults, document);
    return problems.length > 0 ? { problems } : { value, problems };
  } catch (error) {
    if (error instanceof ImportError) {
      const message = error.message.replace(/^Line \d+, column \d+: /, "");
      return { problems: [{ line: 1, column: 1, ...error.position, message }] };
    }
    if (!(error instanceof BlueprintError && document)) throw error;
    return { problems: placed([error], document) };
  }
}

function placed(faults: Iterable<Fault>, document: Document) {
  const problems = new Map<string, Reading<never>["problems"][number]>();
  for (const { path, message } of faults) {
    const problem = { ...document.positionOf(path), message };
    problems.set(JSON.stringify(problem), problem);
    if (problems.size === MAX_PROBLEMS) break;
  }
  return [...problems.values()].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
}
