import type { JsonObject } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import type { Node } from "./node";

/** A parsed file. Its text has no byte-order mark, and its last line is ended. */
export interface Parsed {
  root: Node;
  /** Whether the last line break is part of a value. */
  needsLastBreak?: boolean;
  edit(wanted: JsonObject, shape: Shape): string;
}

/** Throws a `FileError` with an offset if the text cannot be read. */
export type Dialect = (text: string) => Parsed;
