import { hintOf } from "../schema/conditions";
import type { Schema } from "../schema/schema";

const MAX_TITLE = 60;
const MAX_HELP = 320;

const ACRONYMS = new Set(
  "acl api arn aws ca cidr cors cpu db dns gid gpu http https id ip json jwt nfs oidc os pid rbac smtp sql ssh ssl tcp tls ttl udp ui uid uri url uuid yaml".split(
    " ",
  ),
);

/** "Image pull policy" for `imagePullPolicy`. Other sorts of key stay as they are. */
export function humanize(key: string): string {
  if (!/^[a-z][\w-]*$/i.test(key) || !/[a-z]/.test(key)) return key || '""';
  const words = key
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/([A-Z])([A-Z][a-z]{2})/g, "$1 $2")
    .split(/[ _-]+/)
    .map((word) => {
      if (ACRONYMS.has(word.toLowerCase())) return word.toUpperCase();
      return /^[A-Z]{2}/.test(word) ? word : word.toLowerCase();
    });
  return capitalize(words.join(" ").trim());
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** What to call one row of a list. */
export function singular(label: string): string {
  if (/[^aeiou]ies$/.test(label)) return `${label.slice(0, -3)}y`;
  if (/(ss|x|sh|[^a]ch|alias)es$/i.test(label)) return label.slice(0, -2);
  return /[^suin]s$|[aeiou]ns$/.test(label) && label.length > 3
    ? label.slice(0, -1)
    : "Item";
}

export function textHint(schemas: Schema[], name: string): string | undefined {
  const hint = hintOf(schemas, name);
  return typeof hint === "string" && hint.trim() ? hint.trim() : undefined;
}

export function titleOf(schemas: Schema[]): string | undefined {
  const title = textHint(schemas, "title");
  return title && title.length <= MAX_TITLE ? title : undefined;
}

/** The start of a description: some run to pages. */
export function helpOf(schemas: Schema[]): string | undefined {
  const text =
    textHint(schemas, "description") ??
    (titleOf(schemas) ? undefined : textHint(schemas, "title")) ??
    "";
  const [paragraph = ""] = text.slice(0, 2 * MAX_HELP).split(/\n\s*\n/);
  const plain = paragraph
    .replace(/\[([^[\]]+)\]\([^()]*\)/g, "$1")
    .replace(/\s+/g, " ");
  const deprecated = hintOf(schemas, "deprecated") === true;
  const help = `${deprecated ? "Deprecated. " : ""}${shortened(plain)}`.trim();
  return help || undefined;
}

function shortened(text: string): string {
  if (text.length <= MAX_HELP) return text;
  const sentenceEnd = text.lastIndexOf(". ", MAX_HELP);
  return sentenceEnd > 40
    ? text.slice(0, sentenceEnd + 1)
    : `${text.slice(0, MAX_HELP).replace(/ \S*$/, "")}…`;
}
