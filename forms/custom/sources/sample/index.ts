/**
 * A schema that a sample and its like satisfy. No value of the sample goes into
 * it, since any might be a secret.
 */
import * as z from "zod";
import { excerpt } from "@/lib/formats/file-error";
import { groupBy } from "@/lib/patch/group-by";
import {
  isObject,
  member,
  objectFrom,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { placesIn, type Place, type Report, type Translation } from "../report";
import { refuseOtherDocuments, type SourceFile } from "../source-file";
import { commentAbove } from "./comments";
import { isLikelySecret, wordsOf } from "./secrets";

/** One of the values that a sample has in the same role, as a column's are. */
interface Occurrence {
  value: Json;
  path: Path;
  secret: boolean;
}

const IDENTITIES = ["name", "id", "key", "hostname", "host", "path", "url"];
const MAPS = /\b(labels|annotations|tags|selector|headers)$/;
const WHOLE_NUMBERS = /\b(port|count|replicas|retries|workers|uid|gid)$/;

/** A format refuses other text, so a setting's name must suggest it too. */
const FORMATS: [string, RegExp, z.ZodType][] = [
  [
    "date-time",
    /\b(at|time|timestamp|date)$/,
    z.iso.datetime({ offset: true }),
  ],
  ["date", /\b(on|date|day|since|until)$/, z.iso.date()],
  ["email", /mail/, z.email()],
  [
    "uri",
    /\b(url|uri|endpoint|homepage)$/,
    z.string().regex(/^\w+:\/\/[\w.:/~-]+$/),
  ],
  ["ipv4", /\bipv4\b/, z.ipv4()],
  ["uuid", /\buuid$/, z.uuid()],
];

export function fromSample(file: SourceFile, report: Report): Translation {
  refuseOtherDocuments(file, report);
  const lines = file.text.split("\n");
  const places = new Map<JsonObject, Place>();
  const secrets = new Set<string>();
  const comments = new Map<JsonObject, string>();

  function infer(found: Occurrence[], key: string): JsonObject {
    const types = [...new Set(found.map(({ value }) => typeOf(value)))];
    const known = types.filter((type) => type !== "null");
    const hidden = found.filter(({ secret }) => secret);
    const schema: JsonObject = {};
    places.set(schema, file.placeOf(found[0]?.path ?? []));

    for (const { value, path } of hidden) {
      if (typeof value === "string" && value !== "") secrets.add(value);
      if (typeof value !== "number") continue;
      const message = `${excerpt(key)} looks like a secret, but only text can be one. Put it in quotes.`;
      report.warn(file.placeOf(path), message);
    }
    // An unset value says nothing of its type, unless it is a secret's.
    if (known.length === 0 && hidden.length > 0) {
      known.push("string");
      types.unshift("string");
    }
    if (known.length === 0) return schema;

    const words = wordsOf(key);
    const values = found.map(({ value }) => value);
    const isWhole = (value: Json) =>
      typeof value !== "number" || Number.isInteger(value);
    const whole = WHOLE_NUMBERS.test(words) && values.every(isWhole);
    const named = types.map((t) => (t === "number" && whole ? "integer" : t));
    schema.type = named.length > 1 ? named : named[0];

    if (known.includes("object")) Object.assign(schema, members(found, words));
    if (known.includes("array")) Object.assign(schema, rows(found, key));
    if (known.join() === "string") {
      const hints = hidden[0] ? { writeOnly: true } : textHints(values, words);
      Object.assign(schema, hints);
    }
    return schema;
  }

  function members(found: Occurrence[], words: string): JsonObject {
    const children = found.flatMap(({ value: parent, path }) =>
      Object.entries(isObject(parent) ? parent : {}).map(
        ([key, value = null]) => ({
          key,
          value,
          path: [...path, key],
          secret: isLikelySecret(key, value, parent),
        }),
      ),
    );
    const isPlainText = ({ value, secret }: Occurrence) =>
      typeof value === "string" && !secret;
    if (MAPS.test(words) && children.every(isPlainText)) {
      return { additionalProperties: { type: "string" } };
    }
    if (children.length === 0) return {};

    const properties = [...groupBy(children, ({ key }) => key)].map(
      ([key, same]) => {
        const schema = infer(same, key);
        const path = same[0]?.path ?? [];
        const { line = 0 } = file.placeOf(path);
        // A comment above a line is about the first thing on it.
        const isFirst =
          path.length === 1 || line !== file.placeOf(path.slice(0, -1)).line;
        if (isFirst && !schema.writeOnly)
          comments.set(schema, commentAbove(lines, line));
        return [key, schema] as const;
      },
    );
    return { properties: objectFrom(properties) };
  }

  function rows(found: Occurrence[], key: string): JsonObject {
    const lists = found.flatMap(({ value, path }) =>
      Array.isArray(value) ? [{ list: value, path }] : [],
    );
    const items = lists.flatMap(({ list, path }) =>
      list.map((value, index) => ({
        value,
        path: [...path, index],
        secret: isLikelySecret(key.replace(/s$/, ""), value, undefined),
      })),
    );
    if (items.length === 0) return {};
    const identity = IDENTITIES.find((name) =>
      lists.every(({ list }) => identifies(name, list)),
    );
    return { items: infer(items, key), ...(identity && { "x-key": identity }) };
  }

  const schema = infer([{ value: file.value, path: [], secret: false }], "");
  for (const [described, comment] of comments) {
    const leaks = [...secrets].some((secret) => comment.includes(secret));
    if (comment && !leaks) described.description = comment;
  }

  const placeOf = placesIn(schema, places, file.placeOf([]));
  return { schema, format: file.format, placeOf };
}

function typeOf(value: Json): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

function textHints(values: Json[], words: string): JsonObject {
  const texts = values.filter((value) => typeof value === "string");
  if (texts.some((text) => text.includes("\n")))
    return { "x-widget": "textarea" };
  const [format] =
    FORMATS.find(
      ([, name, schema]) =>
        name.test(words) &&
        texts.every((text) => schema.safeParse(text).success),
    ) ?? [];
  return format ? { format } : {};
}

function identifies(key: string, rows: Json[]): boolean {
  const values = rows.map((row) => member(row, key));
  return (
    new Set(values).size === rows.length &&
    values.every(
      (value, index) =>
        (typeof value === "string" || typeof value === "number") &&
        !isLikelySecret(key, value, rows[index]),
    )
  );
}
