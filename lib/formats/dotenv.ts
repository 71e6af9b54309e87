import { isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { toPointer, type Path } from "@/lib/patch/path";
import { listed } from "@/lib/schema/messages";
import { excerpt } from "./file-error";

/** A shell that sources the file would itself be changed by these. */
const SHELL_NAMES =
  /^(PATH|HOME|IFS|ENV|BASH_ENV|SHELL|UID|PWD|PROMPT_COMMAND|PS[0-4]|LD_\w+)$/;

const MAX_NAMED = 10;

const NOTES = {
  empty: "Left out, because a variable cannot be null, `[]` or `{}`",
  nameless: "Left out, because a variable's name needs ASCII letters or digits",
  taken: "Left out, because an earlier value has the same name",
  unquotable:
    "Left out, because no quoting means the same to a shell and to dotenv readers",
  expanded: "Some dotenv readers expand `${…}` or `\\\\` even in quotes",
  special: "These also change a shell that reads the file",
};

function* leaves(value: Slot, path: Path): Generator<[Path, Slot]> {
  const children = typeof value === "object" ? Object.entries(value ?? {}) : [];
  if (children.length === 0 && path.length > 0) yield [path, value];
  for (const [key, child] of children)
    if (child !== undefined) yield* leaves(child, [...path, key]);
}

/** `cors.0.AllowedOrigins` is `CORS_0_ALLOWED_ORIGINS`. */
function nameOf(path: Path): string | undefined {
  const parts = path.map((key) =>
    String(key)
      .replace(/(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, "_")
      .replace(/\W+/g, "_")
      .toUpperCase(),
  );
  if (!parts.every((part) => /[A-Z0-9]/.test(part))) return undefined;
  return parts.join("_").replace(/^\d/, "_$&");
}

/** Readers disagree on every escape, so none is used. */
function quote(text: string): string | undefined {
  if (/^[\w./:@%+,=-]*$/.test(text)) return text;
  if (/[\0\r\p{Cs}]|\\$/u.test(text)) return undefined;
  if (!text.includes("'")) return `'${text}'`;
  return /["$`\\]/.test(text) ? undefined : `"${text}"`;
}

/** One variable for each scalar. What cannot be written safely is reported. */
export function writeDotenv(document: JsonObject) {
  const variables = new Map<string, string>();
  const notes = new Map<keyof typeof NOTES, string[]>();
  function note(reason: keyof typeof NOTES, subject: string): void {
    const subjects = notes.get(reason) ?? [];
    subjects.push(subject);
    notes.set(reason, subjects);
  }

  const names = new Set<string>();
  for (const [path, value] of leaves(document, [])) {
    const place = excerpt(toPointer(path));
    const name = nameOf(path);
    if (value === null || Array.isArray(value) || isObject(value)) {
      note("empty", place);
    } else if (name === undefined) {
      note("nameless", place);
    } else if (names.has(name)) {
      note("taken", `${place} (${excerpt(name)})`);
    } else {
      names.add(name);
      const quoted = quote(String(value));
      if (quoted === undefined) note("unquotable", place);
      else variables.set(name, quoted);
    }
  }
  for (const [name, quoted] of variables) {
    if (/\$\{|\\\\/.test(quoted)) note("expanded", excerpt(name));
    if (SHELL_NAMES.test(name)) note("special", excerpt(name));
  }

  return {
    text: [...variables].map(([name, text]) => `${name}=${text}\n`).join(""),
    warnings: [...notes].map(([reason, subjects]) => {
      const more = subjects.length - MAX_NAMED;
      const named = subjects.slice(0, MAX_NAMED);
      if (more > 0) named.push(`${more.toLocaleString("en")} more`);
      return `${NOTES[reason]}: ${listed(named)}.`;
    }),
  };
}
