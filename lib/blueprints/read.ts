import { readDocument, type Document } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import type { JsonObject } from "@/lib/patch/json";
import { BlueprintError } from "./blueprint-error";
import { linkBlueprint, toComponent, type FindComponent } from "./link";
import type { Blueprint, Component } from "./schema";

export interface Reading<T> {
  /** Absent if there is a problem. */
  value?: T;
  problems: { line: number; column: number; message: string }[];
}

export function readBlueprint(
  text: string,
  find: FindComponent,
): Reading<Blueprint> {
  return read(text, (document) => linkBlueprint(document, find));
}

export function readComponent(text: string): Reading<Component> {
  return read(text, toComponent);
}

function read<T>(text: string, make: (value: JsonObject) => T): Reading<T> {
  let document: Document | undefined;
  try {
    document = readDocument(text, "yaml");
    return { value: make(document.value), problems: [] };
  } catch (error) {
    if (error instanceof ImportError) {
      const message = error.message.replace(/^Line \d+, column \d+: /, "");
      return { problems: [{ line: 1, column: 1, ...error.position, message }] };
    }
    if (!(error instanceof BlueprintError && document)) throw error;
    const { path, message } = error;
    return { problems: [{ ...document.positionOf(path), message }] };
  }
}
