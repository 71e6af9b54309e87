import { isObject, type Json, type JsonObject } from "@/lib/patch/json";
import type { Entry, Node } from "../node";

export type Style =
  | "plain"
  | "single"
  | "double"
  | "literal"
  | "folded"
  | "alias"
  | "block"
  | "flow"
  /** A mapping without braces, as in `[a: 1]`. */
  | "pair";

/** Its span leaves out its anchor and tag. */
export interface YamlNode extends Node {
  style: Style;
  /** The end of what comes before: the colon or dash, the anchor or the tag. */
  lead: number;
  /** The end of the colon or dash. A key that stands alone has none. */
  indicator?: number;
  anchor?: string;
  tag?: string;
  /** The anchor that an alias names. */
  alias?: string;
  /** The node of its key, if that has an anchor. */
  anchoredKey?: YamlNode;
  /** Whether there is an anchor or alias in it, or on it. */
  linked: boolean;
  /** The indentation of a block scalar's lines. */
  indent?: number;
  /** How much further than its key or dash a block collection is indented. */
  step?: number;
  /** Its values and characters, and its levels, with aliases written out. */
  size: number;
  height: number;
}

export type YamlEntry = Entry<YamlNode>;

export function isBlockScalar({ style }: YamlNode): boolean {
  return style === "literal" || style === "folded";
}

/** The node itself, or the one that it is an alias of. */
export function resolved(node: YamlNode): YamlNode {
  return (node.style === "alias" && node.sources?.[0]) || node;
}

/** Adding the usual fields later would slow a large file down. */
export function emptyNode(at: number, anchor?: string, tag?: string): YamlNode {
  return {
    start: at,
    end: at,
    lead: at,
    style: "plain",
    value: null,
    entries: undefined,
    indicator: undefined,
    indent: undefined,
    step: undefined,
    anchor,
    tag,
    linked: anchor !== undefined,
    size: 1,
    height: 0,
  };
}

/** Mappings as a merge key joins them: the first one with a key decides. */
export function merged(sources: Json[]): JsonObject {
  const members = new Map<string, Json | undefined>();
  for (const source of sources.filter(isObject)) {
    for (const [key, value] of Object.entries(source)) {
      if (!members.has(key)) members.set(key, value);
    }
  }
  return Object.fromEntries(members);
}
