import { isObject, type Json } from "@/lib/patch/json";

const KEYWORDS = new Set(
  `Array Bool Dyn Number String as default doc else false forall force fun if
  import in include let match merge not_exported null optional or priority rec
  then true`.split(/\s+/),
);

const ESCAPES: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t" };

/** `%{` would start an interpolation. */
export function nickelString(text: string): string {
  const escaped = text
    .replace(/["\\]|%(?=\{)/g, "\\$&")
    .replace(/[^ -~\u0080-\uffff]/g, (control) => {
      const code = control.charCodeAt(0).toString(16).padStart(2, "0");
      return `\\${ESCAPES[control] ?? `x${code}`}`;
    });
  return `"${escaped}"`;
}

/** A field's name, or an enum's tag without its leading quote. */
export function nickelName(name: string): string {
  const plain = /^_*[A-Za-z][\w-]*$/.test(name) && !KEYWORDS.has(name);
  return plain ? name : nickelString(name);
}

/** A record or an array with one entry a line. Strings hold no raw line break. */
export function nickelBlock(brackets: "{}" | "[]", entries: string[]): string {
  if (entries.length === 0) return brackets;
  const lines = entries.map((entry) => (entry === ".." ? entry : `${entry},`));
  const body = lines.join("\n").replaceAll("\n", "\n  ");
  return `${brackets[0]}\n  ${body}\n${brackets[1]}`;
}

export function nickelValue(value: Json): string {
  if (typeof value === "string") return nickelString(value);
  if (Array.isArray(value)) {
    const items = value.map(nickelValue);
    const line = `[${items.join(", ")}]`;
    const fits = line.length <= 60 && !line.includes("\n");
    return fits ? line : nickelBlock("[]", items);
  }
  if (!isObject(value)) return String(value);
  const fields = Object.entries(value).flatMap(([key, child]) =>
    child === undefined ? [] : `${nickelName(key)} = ${nickelValue(child)}`,
  );
  return nickelBlock("{}", fields);
}
