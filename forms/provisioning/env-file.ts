import { excerpt, FileError } from "@/lib/formats/file-error";
import { keysOf, member, type JsonObject } from "@/lib/patch/json";

const NAME = /[ \t]*(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*=/y;
/** A quoted value may run over several lines. */
const QUOTED = /[ \t]*((?:'[^']*'|\\')+|"[^"\\]*(?:\\[^][^"\\]*)*")/y;
const BARE = /(?:[ \t]+(?!#))?([^\s"']\S*(?:[^\S\r\n]+[^\s#]\S*)*)/y;
const REST = /[^\S\r\n]*(?:#[^\r\n]*)?(?:\r\n?|\n|$)/y;

interface Assignment {
  text: string;
  /** Its whole line, and the value in it. */
  line: [number, number];
  value: [number, number];
}

function assignmentsIn(source: string): Map<string, Assignment> {
  const found = new Map<string, Assignment>();
  let position = 0;
  function take(pattern: RegExp) {
    pattern.lastIndex = position;
    const match = pattern.exec(source);
    if (match) position = pattern.lastIndex;
    return match?.[1] ?? match?.[0];
  }

  while (position < source.length) {
    const start = position;
    const name = take(NAME);
    const raw = (name && (take(QUOTED) ?? take(BARE))) ?? "";
    const end = position;
    if (take(REST) === undefined) {
      const message = "Write this line as `NAME=value`, and close its quotes.";
      throw new FileError(message, start);
    }
    if (!name) continue;
    if (found.has(name)) {
      throw new FileError(`${excerpt(name)} is given twice. Keep one.`, start);
    }
    found.set(name, {
      text: unquoted(raw),
      line: [start, position],
      value: [end - raw.length, end],
    });
  }
  return found;
}

/** As a shell reads it, except that `$` expands nothing. */
function unquoted(raw: string): string {
  if (raw.startsWith('"'))
    return raw.slice(1, -1).replace(/\\(["\\$`])/g, "$1");
  if (!/^\\?'/.test(raw)) return raw;
  return raw.replace(/'([^']*)'|\\'/g, (_, text?: string) => text ?? "'");
}

/** Safe for a shell to `source`. */
function quoted(text: string): string {
  if (/^[\w@%+=:,./-]*$/.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Throws a `FileError`. */
export function readEnvFile(source: string): Record<string, string> {
  return Object.fromEntries(
    [...assignmentsIn(source)].map(([name, { text }]) => [name, text]),
  );
}

/** Changes only the lines of the variables that differ. */
export function editEnvFile(source: string, wanted: JsonObject): string {
  const found = assignmentsIn(source);
  let result = source;
  for (const [name, { text, line, value }] of [...found].reverse()) {
    const next = member(wanted, name);
    if (next === text) continue;
    const [from, to] = next === undefined ? line : value;
    const written = next === undefined ? "" : quoted(String(next));
    // A comment that touches a closing quote would join a bare value.
    const gap = next !== undefined && result[to] === "#" ? " " : "";
    result = result.slice(0, from) + written + gap + result.slice(to);
  }

  const end = source.includes("\r\n") ? "\r\n" : "\n";
  const added = keysOf(wanted)
    .filter((name) => !found.has(name))
    .map((name) => `${name}=${quoted(String(wanted[name]))}${end}`);
  const isOpen = added.length > 0 && /[^\r\n]$/.test(result);
  return result + (isOpen ? end : "") + added.join("");
}
