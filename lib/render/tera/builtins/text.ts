import anyAscii from "any-ascii";
import type { Call, Operation, Operations } from "@/lib/render/tera/call";
import { refuseLongText } from "@/lib/render/tera/limits";
import { boolean, natural, separator, string } from "@/lib/render/tera/values";

const XML: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};
const HTML: Record<string, string> = { ...XML, "'": "&#x27;", "/": "&#x2F;" };

/** `Intl.Segmenter` copies the whole text for each segment. */
const GRAPHEME =
  /\r\n|\p{Regional_Indicator}{2}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}?){0,32}/gsu;

/** These filters look at each character, which costs more than copying it. */
const CHARACTER_COST = 8;

const ofText =
  (change: (text: string, call: Call) => ReturnType<Operation>): Operation =>
  (call) => {
    const text = call.value(string);
    call.run.budget.spend(Buffer.byteLength(text) * CHARACTER_COST);
    return change(text, call);
  };

function capitalize(text: string): string {
  const [first = ""] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

const escapeWith = (entities: Record<string, string>) =>
  ofText((text) => text.replace(/[&<>"'/]/g, (mark) => entities[mark] ?? mark));

const percentEncode = (unsafe: RegExp) =>
  ofText((text) =>
    text.replace(unsafe, (run) =>
      Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"),
    ),
  );

/** As in Rust, an empty pattern is found around every character. */
function split(text: string, pattern: string, { run }: Call): string[] {
  run.budget.spendOnSearch(text, pattern);
  return pattern
    ? text.split(pattern)
    : ["", ...run.budget.charactersOf(text), ""];
}

export function joinWithin(parts: string[], glue: string): string {
  refuseLongText(parts.reduce((n, part) => n + part.length + glue.length, 0));
  return parts.join(glue);
}

function indent(text: string, call: Call): string {
  const prefix = call.optional("prefix", string) ?? "    ";
  const first = call.optional("first", boolean);
  const blank = call.optional("blank", boolean);
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  refuseLongText(lines.length * prefix.length);
  return lines
    .map((line, index) =>
      (index === 0 ? first : blank || line.trim()) ? prefix + line : line,
    )
    .join("\n");
}

/** Scans once: a pattern would search again from every unclosed `<`. */
function stripTags(text: string): string {
  let [kept, from, commentEnd, lineEnd] = ["", 0, 0, 0];
  const after = (mark: string, offset: number) =>
    text.indexOf(mark, offset) + 1 || Infinity;
  for (let start; (start = text.indexOf("<", from)) >= 0;) {
    if (commentEnd <= start + 4) commentEnd = after("-->", start + 4);
    if (lineEnd <= start) lineEnd = after("\n", start);
    const comment = text.startsWith("<!--", start) && commentEnd < lineEnd;
    const end = comment ? commentEnd + 2 : after(">", start);
    if (end === Infinity) break;
    kept += text.slice(from, start);
    from = end;
  }
  return kept + text.slice(from);
}

export const textFilters: Operations = {
  lower: ofText((text) => text.toLowerCase()),
  upper: ofText((text) => text.toUpperCase()),
  capitalize: ofText(capitalize),
  title: ofText((text) =>
    text.replace(/[\p{L}\p{N}_][\p{L}\p{M}\p{N}_']*/gu, capitalize),
  ),
  wordcount: ofText((text) => text.match(/\S+/g)?.length ?? 0),
  trim: ofText((text) => text.trim()),
  trim_start: ofText((text) => text.trimStart()),
  trim_end: ofText((text) => text.trimEnd()),
  trim_start_matches: ofText((text, call) => {
    const pattern = call.required("pat", separator);
    let start = 0;
    while (pattern && text.startsWith(pattern, start)) start += pattern.length;
    return text.slice(start);
  }),
  trim_end_matches: ofText((text, call) => {
    const pattern = call.required("pat", separator);
    let end = text.length;
    while (pattern && text.endsWith(pattern, end)) end -= pattern.length;
    return text.slice(0, end);
  }),
  truncate: ofText((text, call) => {
    let left = call.optional("length", natural) ?? 255;
    const end = call.optional("end", string) ?? "…";
    for (const { index } of text.matchAll(GRAPHEME))
      if (left-- === 0) return text.slice(0, index) + end;
    return text;
  }),
  replace: ofText((text, call) =>
    joinWithin(
      split(text, call.required("from", string), call),
      call.required("to", string),
    ),
  ),
  split: ofText((text, call) =>
    split(text, call.required("pat", separator), call),
  ),
  indent: ofText(indent),
  slugify: ofText((text, { run }) =>
    run.budget
      .charactersOf(text)
      .map((one) => anyAscii(one) + (/\p{Script=Han}/u.test(one) ? " " : ""))
      .join("")
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, ""),
  ),
  addslashes: ofText((text) => text.replace(/[\\"']/g, "\\$&")),
  linebreaksbr: ofText((text) => text.replace(/\r?\n/g, "<br>")),
  spaceless: ofText((text) => text.replace(/>\s+</g, "><")),
  striptags: ofText(stripTags),
  escape: escapeWith(HTML),
  escape_xml: escapeWith(XML),
  urlencode: percentEncode(/[^\w.~/%-]+/g),
  urlencode_strict: percentEncode(/[^A-Za-z0-9]+/g),
};
