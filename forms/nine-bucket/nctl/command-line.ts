import { excerpt } from "@/lib/formats/file-error";
import { FLAG_NAMES, flagsSchema, type BucketFlags } from ".";

/** Why pasted text is not a command line of bucket flags. */
export class CommandLineError extends Error {}

const PIECE = /\s+|\\\r?\n|\\.|'[^']*'|"(?:[^"\\]|\\.)*"|[^\s\\'"]+|./gs;

/** Splits and unquotes as a POSIX shell does, but expands and runs nothing. */
function wordsOf(line: string): string[] {
  const words: string[] = [];
  let inWord = false;
  for (const [piece] of line.matchAll(PIECE)) {
    if (/^\\\r?\n/.test(piece)) continue;
    const isSpace = piece.trim() === "";
    if (!isSpace) words.push((inWord ? words.pop() : "") + unquoted(piece));
    inWord = !isSpace;
  }
  return words;
}

function unquoted(piece: string): string {
  if (piece === "'" || piece === '"') {
    throw new CommandLineError(`A \`${piece}\` is never closed. Add another.`);
  }
  if (piece.startsWith("'")) return piece.slice(1, -1);
  if (piece.startsWith("\\")) return piece.slice(1);
  if (!piece.startsWith('"')) return piece;
  return piece.slice(1, -1).replace(/\\(["\\$`])|\\\n/g, "$1");
}

/** Reads flags, with or without the `nctl update bucket NAME` before them. */
export function parseCommandLine(line: string): BucketFlags {
  const words = wordsOf(line);
  if (words[0] === "nctl") {
    if (words.slice(1, 3).join(" ") !== "update bucket") {
      throw new CommandLineError("Only `nctl update bucket` can be read here.");
    }
    words.splice(0, words[3]?.startsWith("-") ? 3 : 4);
  }

  const flags: Record<string, string[] | boolean> = {};
  for (let word; (word = words.shift()) !== undefined;) {
    const [, name = "", attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (!FLAG_NAMES.includes(name)) {
      const known = FLAG_NAMES.map((flag) => `\`--${flag}\``).join(", ");
      const message = `${excerpt(word)} is not a flag that can be read here. Use ${known}.`;
      throw new CommandLineError(message);
    }
    const earlier = flags[name];
    flags[name] = name.startsWith("clear-")
      ? switchValue(name, attached)
      : [...(Array.isArray(earlier) ? earlier : []), attached ?? next(name)];
  }
  return flagsSchema.parse(flags);

  function next(name: string): string {
    const value = words.shift();
    if (value !== undefined && !value.startsWith("--")) return value;
    throw new CommandLineError(`\`--${name}\` needs a value.`);
  }
}

function switchValue(name: string, value = "true"): boolean {
  if (value === "true" || value === "false") return value === "true";
  throw new CommandLineError(`\`--${name}\` takes only \`true\` or \`false\`.`);
}
