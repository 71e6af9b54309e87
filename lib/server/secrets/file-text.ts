/** Takes a form's secrets out of a file's text, however it spells them. */
import { parseDocument, visit } from "yaml";
import type { Document } from "@/lib/formats/document";
import { ImportError } from "@/lib/formats/file-error";
import {
  equal,
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { getAt, toPointer, type Path } from "@/lib/patch/path";
import {
  valueIfReadable,
  type FileText,
} from "@/lib/providers/documents/documents";
import { holding } from "@/lib/providers/documents/driver";
import { literal } from "@/lib/schema/describe";
import type { Field } from "@/lib/schema/field";
import { clearSecretsIn, secretsIn } from "@/lib/schema/secrets";
import { keptSecrets } from "./vault";

/** A shorter one would match ordinary words. */
const MIN_SOUGHT = 4;

/** Throws an `ImportError` for a secret that no reference could stand in for. */
export function refuseExposed(root: Field, file: FileText, document: Document) {
  const { value, positionOf } = document;
  for (const { path } of secretsIn(root, numbersAsText(value))) {
    if (typeof getAt(value, path) !== "number") continue;
    const cause = "This secret reads as a number. Put it in quotes.";
    throw new ImportError(cause, positionOf(path));
  }

  const path = file.format === "yaml" && sharedInClear(root, file.text, value);
  if (!path) return;
  throw new ImportError(
    `An alias shares a secret with ${literal(toPointer(path))}, which the form would show. Mark that field as secret too, or give each its own value.`,
    positionOf(path),
  );
}

function numbersAsText(value: Json): Json {
  if (typeof value === "number") return String(value);
  if (Array.isArray(value)) return value.map(numbersAsText);
  if (!isObject(value)) return value;
  return objectFrom(
    Object.entries(value).map(([key, part]) => [
      key,
      numbersAsText(part ?? null),
    ]),
  );
}

/** A place that is not secret, but gets its value from the same text as one that is. */
function sharedInClear(root: Field, text: string, value: JsonObject) {
  const secrets = clearSecretsIn(root, value);
  const mayHaveAliases = /&\S/.test(text) && /\*\S/.test(text);
  if (secrets.length === 0 || !mayHaveAliases) return undefined;

  // With each scalar replaced by its offset, equal values have one origin.
  const parsed = parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    logLevel: "silent",
  });
  visit(parsed, {
    Scalar(role, node) {
      if (role !== "key") node.value = node.range?.[0];
    },
  });
  const origins: Json = parsed.toJS({ maxAliasCount: -1 });
  const secretOrigins = new Set(
    secrets.map(({ path }) => getAt(origins, path)),
  );
  const secretPlaces = new Set(secrets.map(({ path }) => toPointer(path)));
  for (const [path, origin] of leavesOf(origins)) {
    const isExposed =
      secretOrigins.has(origin) && !secretPlaces.has(toPointer(path));
    if (isExposed) return path;
  }
}

function* leavesOf(value: Json, path: Path = []): Iterable<[Path, Json]> {
  if (typeof value !== "object" || value === null) return yield [path, value];
  const parts = Array.isArray(value) ? value.entries() : Object.entries(value);
  for (const [key, part] of parts)
    yield* leavesOf(part ?? null, [...path, key]);
}

/** The file, edited to hold `concealed`: its own value, with references. */
export async function concealText(
  owner: string,
  root: Field,
  { format, text }: FileText,
  concealed: JsonObject,
): Promise<FileText> {
  text = holding({ root }, { format, text }, concealed).text;

  // A comment, or a value that another overrides, may repeat a secret, also an
  // old one. One that the spec shows anyway, as a user's name, say, is left.
  const secrets = await keptSecrets(owner);
  secrets.sort((a, b) => b.value.length - a.value.length);
  for (const { reference, value } of secrets) {
    if (value.length < MIN_SOUGHT || !text.includes(value)) continue;
    const escaped = value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const word = new RegExp(`(?<![A-Za-z\\d])${escaped}(?![A-Za-z\\d])`, "g");
    const scrubbed = text.replace(word, reference);
    const after = valueIfReadable({ format, text: scrubbed });
    if (equal(after, concealed)) text = scrubbed;
  }
  return { format, text };
}
