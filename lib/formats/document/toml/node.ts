import type { Node } from "../node";
import type { Span } from "../text";

/**
 * TOML spreads one table over many places. Nodes form the tree of values, and
 * point to the statements that write them.
 */
export interface TomlNode extends Node {
  form:
    | "scalar"
    | "date"
    | "array"
    | "inline"
    /** A table with a header of its own, or the top of the file. */
    | "section"
    /** A table that dotted keys make. */
    | "dotted"
    /** A table that only longer headers mention. */
    | "implied"
    /** An array of tables. */
    | "rows";
  /** Where a table's pairs are written. */
  host?: Host;
  /** The statement that gives this value, if it has just one. */
  pair?: Pair;
  /** The indexes of the first section, and the first pair, that mention it. */
  firstSection?: number;
  firstPair?: number;
}

/** A run of pairs: under a header, at the top of the file, or between braces. */
export interface Host extends Span {
  /** Its place among the sections. */
  index: number;
  /** Where each part of its header's key is written. */
  names: Span[];
  pairs: Pair[];
}

/** `key = value`. */
export interface Pair extends Span {
  index: number;
  host: Host;
  names: Span[];
}

export interface TomlFile {
  root: TomlNode;
  top: Host;
  sections: Host[];
}

/** Whether headers write it. */
export function isSectioned({ form }: TomlNode): boolean {
  return form === "section" || form === "implied" || form === "rows";
}
