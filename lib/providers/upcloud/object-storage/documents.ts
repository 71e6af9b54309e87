/** Policy documents travel as percent-encoded JSON. */
import type { Json, Slot } from "@/lib/patch/json";

/** As RFC 3986 has it, which reserves five more characters than JavaScript. */
export function encodeDocument(document: Slot): string {
  return encodeURIComponent(JSON.stringify(document ?? {})).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** One that is not JSON stays text, so that the rest of its service opens. */
export function decodeDocument(encoded: string): Json {
  try {
    // Built-in documents have `+` for a space.
    return JSON.parse(decodeURIComponent(encoded.replaceAll("+", " ")));
  } catch {
    return encoded;
  }
}
