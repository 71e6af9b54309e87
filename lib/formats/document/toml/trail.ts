import { replace, textOf, type Span, type Splice } from "../text";
import { writeKey } from "./strings";

/** Where in the tree a table is. */
export interface Trail {
  /** Its keys as they are spelled, from the file's top or an inline table's. */
  path: string[];
  /** The index in `path` of a key that is renamed. */
  renamed?: number;
  inline: boolean;
}

export function into(
  text: string,
  trail: Trail,
  entry: { key?: string; name?: Span },
  key = "",
): Trail {
  const { path, inline, renamed } = trail;
  const old = entry.name ? textOf(text, entry.name) : "";
  return key === entry.key
    ? { path: [...path, old], inline, renamed }
    : { path: [...path, writeKey(key, old)], inline, renamed: path.length };
}

/** Respells a renamed key in a statement whose `names` end the path. */
export function renaming(
  text: string,
  names: Span[],
  { path, renamed = -1 }: Trail,
): Splice[] {
  const name =
    renamed < 0 ? undefined : names[renamed - path.length + names.length];
  return name ? [replace(text, name, path[renamed] ?? "")] : [];
}
