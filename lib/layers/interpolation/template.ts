import { parseKey } from "../keys";
import type { KeyPath } from "../merge";

/** Text as it stands, a name to look up, or braces that are neither. */
export type Piece = string | { name: KeyPath } | { malformed: string };

export const LITERAL_BRACES = "{{'{{'}}";

const PLACEHOLDER = /\{\{ *(?:'([^']{0,500})' *|([^{}\n]{1,500}))\}\}/y;

export function hasPlaceholder(value: unknown): value is string {
  return typeof value === "string" && value.includes("{{");
}

/** Stops at the first malformed placeholder. `{{'text'}}` is that text. */
export function parseTemplate(text: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (let start; (start = text.indexOf("{{", done)) >= 0;) {
    // In `{{{a}}}`, the outer braces are text.
    while (text[start + 2] === "{") start++;
    if (start > done) pieces.push(text.slice(done, start));

    PLACEHOLDER.lastIndex = start;
    const [whole, quoted, key] = PLACEHOLDER.exec(text) ?? [];
    const name = key === undefined ? undefined : parseKey(key);
    if (quoted !== undefined) pieces.push(quoted);
    else if (name) pieces.push({ name });
    else {
      return [
        ...pieces,
        { malformed: (whole ?? text.slice(start)).slice(0, 40) },
      ];
    }
    done = PLACEHOLDER.lastIndex;
  }
  return done < text.length ? [...pieces, text.slice(done)] : pieces;
}

/** The name, if a value is one placeholder and nothing else. */
export function wholePlaceholder(value: unknown): KeyPath | undefined {
  if (!hasPlaceholder(value)) return undefined;
  const [only, other] = parseTemplate(value);
  const named = typeof only === "object" && "name" in only;
  return named && other === undefined ? only.name : undefined;
}
