import { isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";
import type { Fault } from "../blueprint-error";
import { TOKENS, wholePlaceholder } from "../substitute";
import { conditionFaults, inside, named, type Site } from "./conditions";
import { ANYTHING, SURROUNDINGS, VALUE, withNames } from "./known";

export type TemplateSite = Site & { forShell?: boolean };

const DIRECTIVES = {
  $each: { needs: "do", may: "as" },
  $if: { needs: "then", may: "else" },
};

const RESERVED = [
  ...(SURROUNDINGS.members?.keys() ?? []),
  ..."answers components outputs resources with number not any all".split(" "),
];

/** Where a shell would not take a quoted word for one: quotes, comments, here-documents. */
const NOT_WORDS =
  /\\[^]|\$\0|'[^']*'?|"(?:\\[^]|[^"\\])*"?|`[^`]*`?|(?<=^|[\s;&|(])#.*|<<[^]*/g;

export function* templateFaults(
  node: Slot,
  site: TemplateSite,
): Iterable<Fault> {
  if (typeof node === "string") {
    const whole = !site.forShell && wholePlaceholder(node) !== undefined;
    for (const message of textFaults(node, site, whole)) {
      yield { path: site.path, message };
    }
  } else if (Array.isArray(node)) {
    for (const [index, row] of node.entries()) {
      yield* templateFaults(row, inside(site, index));
    }
  } else if (!isObject(node)) {
    return;
  } else if ("$each" in node) {
    yield* directiveFaults(node, "$each", site);
    yield* loopFaults(node, site);
  } else if ("$if" in node) {
    yield* directiveFaults(node, "$if", site);
    yield* conditionFaults(node.$if, inside(site, "$if"));
    yield* templateFaults(node.then, inside(site, "then"));
    yield* templateFaults(node.else, inside(site, "else"));
  } else {
    for (const [key, child] of Object.entries(node)) {
      const at = inside(site, key);
      for (const message of textFaults(key, { ...at, forShell: false })) {
        yield { path: at.path, message };
      }
      yield* templateFaults(child, at);
    }
  }
}

function* textFaults(text: string, site: TemplateSite, whole = false) {
  for (const [, name] of text.matchAll(TOKENS)) {
    if (name === undefined) continue;
    const known = named(name, site);
    if (typeof known === "string") yield known;
    else if (!whole && (known.items ?? known).type === "table") {
      yield `${literal(name)} is not plain text, so it cannot stand in a sentence. Name a part of it.`;
    }
  }

  const rest = text.replace(TOKENS, (_, name) => (name ? "\0" : " "));
  if (rest.includes("{{")) {
    yield "A placeholder holds one name, as in `{{answers.bucket}}`. For the braces themselves, write `{{'{{'}}`.";
  }
  if (site.forShell && rest.match(NOT_WORDS)?.some((t) => t.includes("\0"))) {
    yield "A command's placeholders are quoted for you, so they cannot stand in quotes, a comment or a here-document, or after `\\` or `$`.";
  }
}

function* directiveFaults(
  node: JsonObject,
  name: keyof typeof DIRECTIVES,
  { path }: Site,
): Iterable<Fault> {
  const { needs, may } = DIRECTIVES[name];
  if (node[needs] === undefined) {
    const message = `${literal(name)} needs ${literal(needs)} beside it.`;
    yield { path: [...path, name], message };
  }
  for (const key of Object.keys(node)) {
    if ([name, needs, may].includes(key)) continue;
    const message = `Beside ${literal(name)} stand only ${listed([needs, may].map(literal))}. Move ${literal(key)} under ${literal(needs)}, or remove it.`;
    yield { path: [...path, key], message };
  }
}

function* loopFaults(node: JsonObject, site: TemplateSite): Iterable<Fault> {
  const { $each: source, as = "item" } = node;
  const whole = typeof source === "string" && wholePlaceholder(source);
  const early = site.early || Boolean(whole);
  const at = { ...inside(site, "$each"), forShell: false, early };
  yield* templateFaults(source, at);

  const found = whole ? named(whole, at) : ANYTHING;
  const list = typeof found === "string" ? ANYTHING : found;
  const mayBeList = whole
    ? list.type !== "value"
    : Array.isArray(source) ||
      (isObject(source) && ("$if" in source || "$each" in source));
  if (!mayBeList) {
    const message =
      '`$each` goes through a list, or a placeholder for one, such as `"{{answers.networks}}"`.';
    yield { path: at.path, message };
  }

  if (typeof as !== "string" || !/^[a-z]\w*$/i.test(as)) {
    const message = "Name the row with letters and digits, such as `network`.";
    return yield { path: [...site.path, "as"], message };
  }
  if (RESERVED.includes(as)) {
    const message = `The name ${literal(as)} is taken.`;
    return yield { path: [...site.path, "as"], message };
  }
  const names = { [as]: list.items ?? ANYTHING, number: VALUE };
  const scope = withNames(site.scope, names);
  yield* templateFaults(node.do, { ...inside(site, "do"), scope });
}
