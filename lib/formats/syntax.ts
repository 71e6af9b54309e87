import { readJson } from "./json";
import { readToml } from "./toml";
import { readYaml } from "./yaml";

export const DATA_READERS = { json: readJson, yaml: readYaml, toml: readToml };

/** "lines" is anything else, such as a table or /etc/exports. */
export type Syntax = keyof typeof DATA_READERS | "xml" | "lines";

const BY_EXTENSION: [RegExp, Syntax][] = [
  [/\.json[c5]?$/i, "json"],
  [/\.ya?ml$/i, "yaml"],
  [/\.toml$/i, "toml"],
  [/\.xml$/i, "xml"],
];

const BY_FIRST_LINE: [RegExp, Syntax][] = [
  [/^</, "xml"],
  [/^\[\[? *[a-z_][^[\],{]*\]\]?\s*(#.*)?$/i, "toml"],
  [/^[[{]/, "json"],
  [/^sep=.$/i, "lines"],
  [/^["']?[\w.-]+["']?\s*=/, "toml"],
  [/^(---|%YAML|-(\s|$)|["']?[\w.-]+["']? *:(\s|$))/, "yaml"],
];

/** Content decides, as names are often wrong or absent; a name settles doubt. */
export function detectSyntax(text: string, filename: string): Syntax {
  const match = (table: [RegExp, Syntax][], subject: string) =>
    table.find(([pattern]) => pattern.test(subject))?.[1];
  const seen = match(BY_FIRST_LINE, firstLine(text));
  const named = match(BY_EXTENSION, filename);

  // YAML has a flow style that starts like JSON, and a title can look like YAML.
  if (seen === "json" && named === "yaml" && !/^\s*\/[/*]/m.test(head(text))) {
    return "yaml";
  }
  if (seen === "yaml" && /\.[ct]sv$/i.test(filename)) return "lines";
  return seen ?? named ?? "lines";
}

const head = (text: string) => text.slice(0, 2000);

/** The start of the first line that is not blank or a comment. */
export function firstLine(text: string): string {
  const skipped = /\s+|#.*|\/\/.*|\/\*[^]*?\*\//y;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  return head(text.slice(start)).split("\n", 1).join().trimEnd();
}
