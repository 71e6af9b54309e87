import type * as z from "zod";
import type { JsonObject } from "@/lib/patch/json";
import type { Context } from "./field";
import type { Survey } from "./survey";

/** Answers "what would happen?" for a spec that has passed validation. */
export interface Simulation<Query extends z.ZodObject = z.ZodObject> {
  /** What a query gives as its `type` to ask for this one. */
  type: string;
  query: Query;
  run(spec: JsonObject, query: z.infer<Query>, context: Context): JsonObject;
}

export interface Upload {
  bytes: Uint8Array;
  /** Empty for pasted text. */
  filename: string;
  /** Where rows go if the file does not say, such as a share's path. */
  into?: string;
}

export interface Imported {
  /** Only the parts that the file gives. */
  spec: JsonObject;
  warnings: string[];
  /** Where the rows went, if the file did not say. */
  into?: string;
}

export interface ExportFormat {
  id: string;
  label: string;
  filename: string;
  /** The one member of the spec that it holds, if it does not hold them all. */
  part?: string;
  write(
    spec: JsonObject,
    context: Context,
  ): { text: string; warnings?: string[] };
}

export interface Formats {
  read(upload: Upload): Imported;
  exports: ExportFormat[];
}

/** "add" removes no row. "replace" swaps each part that the file gives. */
export type ImportMode = "add" | "replace";

export interface Transfer {
  /** What can be imported, in a sentence. */
  accepts: string;
  /** The choices for `into`. */
  destinations?: { label: string; of(spec: JsonObject): string[] };
  combine(current: JsonObject, given: JsonObject, mode: ImportMode): JsonObject;
  /** Loaded apart from the rest, so that no browser fetches the parsers. */
  formats(): Promise<{ formats: Formats }>;
}

/** What the API offers for a kind. The editor does not load it. */
export interface Tools {
  simulations: Simulation[];
  transfer: Transfer;
  /** The JSON Schema that the form was made from, if it was. */
  schema?: JsonObject;
  /** Nothing if the change deletes no stored object sooner than before. */
  survey?(before: JsonObject, after: JsonObject): Survey | undefined;
}
