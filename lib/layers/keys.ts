import type { KeyPath } from "./merge";

const BARE = /^[\w-]+$/;

/** A dotted key as TOML writes it: `servers."eu.example".port`. */
export function formatKey(path: KeyPath): string {
  return path
    .map((key) => (BARE.test(key) ? key : JSON.stringify(key)))
    .join(".");
}

/** The inverse of `formatKey`. Nothing if the text is not a dotted key. */
export function parseKey(text: string): string[] | undefined {
  const part = /\s*(?:([\w-]+)|("(?:[^"\\]|\\.)*"))\s*(\.|$)/y;
  const path: string[] = [];
  for (let match; (match = part.exec(text));) {
    const [, bare, quoted = "", dot] = match;
    const key = bare ?? unquote(quoted);
    if (key === undefined) return undefined;
    path.push(key);
    if (!dot) return path;
  }
}

function unquote(quoted: string): string | undefined {
  try {
    return String(JSON.parse(quoted));
  } catch {
    return undefined;
  }
}
