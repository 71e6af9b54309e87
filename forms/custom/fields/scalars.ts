import * as z from "zod";
import { member, stableText, type Json } from "@/lib/patch/json";
import { VALUE } from "@/lib/patch/shape";
import type { Field, Option } from "@/lib/schema/field";
import { parseJsonText } from "@/lib/schema/json-text";
import { hintOf } from "../schema/conditions";
import { typeOf, type JsonType, type Schema } from "../schema/schema";
import { isSecretText } from "../secrets";
import { explain } from "../validation/explain";
import { interpret } from "../validation/interpret";
import type { Alternative } from "./alternatives";
import { ANY, asText, TEXT } from "./json";
import { textHint, titleOf } from "./labels";
import type { Common, Place } from "./place";

const NUMBER = z.number();
const WHOLE_NUMBER = z.number().int();
const BOOLEAN = z.boolean();

const EXAMPLES = new Map([
  ["date", "YYYY-MM-DD"],
  ["date-time", "YYYY-MM-DDThh:mm:ssZ"],
  ["time", "hh:mm:ssZ"],
  ["uri", "https://"],
  ["url", "https://"],
]);

export const plainly = (value: Json) =>
  typeof value === "string" ? value : JSON.stringify(value);

/** One control for all of a place's scalar alternatives. */
export function scalarField(
  alternatives: Alternative[],
  place: Place,
  common: Common,
): Field {
  const schemas = alternatives.flatMap((other) => other.schemas);
  const open = new Set(alternatives.flatMap(({ type }) => type ?? []));
  const values = alternatives.flatMap(({ values }) => values ?? []);
  const types = new Set([...open, ...values.map(typeOf)]);
  const only = (...some: JsonType[]) =>
    [...types].every((t) => some.includes(t));
  const standing = place.presence === "standing";
  const starting = (value: Json) => ({
    ...common,
    shape: VALUE,
    initial: common.initial ?? (standing ? value : undefined),
  });
  const placeholder = placeholderOf(schemas, common);

  if (types.has("string") && isSecretText(place.secrecy)) {
    return { ...starting(""), ...secretWidget(schemas, place), schema: TEXT };
  }
  if (only("boolean") && open.size > 0) {
    const initial = common.initial ?? (common.optional ? undefined : false);
    return { ...starting(false), initial, widget: "switch", schema: BOOLEAN };
  }
  if ([...open].every((type) => type === "boolean" || type === "null")) {
    return selectField(alternatives, common, standing);
  }
  if (only("number", "integer")) {
    const unit = textHint(schemas, "x-unit");
    const schema = types.has("number") ? NUMBER : WHOLE_NUMBER;
    const settings = { unit, placeholder, blank: standing, schema };
    return { ...starting(""), ...settings, widget: "number" };
  }
  if (!only("string")) {
    const settings = { placeholder, blank: standing };
    const parse = (text: string) => loosely(text, types);
    const format = (value: Json) =>
      typeof value === "string" && parse(value) === value
        ? value
        : JSON.stringify(value);
    return asText(starting(""), settings, format, parse);
  }
  if (values.length > 0) {
    const options = optionsOf(alternatives, plainly).filter((o) => o.value);
    const settings = { options, custom: true, schema: TEXT };
    return { ...starting(""), ...settings, widget: "select" };
  }

  const hint = hintOf(schemas, "x-widget");
  return {
    ...starting(""),
    widget: "text",
    schema: TEXT,
    placeholder,
    blank: standing,
    multiline: hint === "textarea" || hint === "code",
    mono: hint === "code" || schemas.some(({ format }) => format),
  };
}

function placeholderOf(schemas: Schema[], { initial }: Common) {
  const [example] = [hintOf(schemas, "examples") ?? []].flat();
  const format = schemas.find(({ format }) => format)?.format;
  return (
    textHint(schemas, "x-placeholder") ??
    (initial === undefined ? undefined : plainly(initial)) ??
    (example === undefined ? undefined : `For example, ${plainly(example)}`) ??
    EXAMPLES.get(format ?? "")
  );
}

/** Nothing after its control sees a secret's value, so that checks it. */
function secretWidget(schemas: Schema[], place: Place) {
  const judge = (value: Json) =>
    place.schemas
      .flatMap((schema) => interpret(schema, value).faults)
      .map((fault) => ({ message: explain(fault, value) }));
  const hint = hintOf(schemas, "x-widget");
  return hint === "textarea" || hint === "code"
    ? { widget: "text" as const, multiline: true, secret: () => true, judge }
    : { widget: "password" as const, judge };
}

/** Where text and other scalars are allowed, `80` is a number and `"80"` text. */
function loosely(text: string, types: Set<JsonType>): Json {
  if (!/^[-\d"tfn]/.test(text)) return text;
  const { value } = parseJsonText(text);
  if (value === undefined || JSON.stringify(value) !== text) return text;
  const type = typeOf(value);
  const allowed =
    types.has(type) || (type === "integer" && types.has("number"));
  return allowed ? value : text;
}

function valuesOf({ type, values }: Alternative): Json[] {
  if (type === "boolean") return [true, false];
  return type === "null" ? [null] : (values ?? []);
}

export function optionsOf(
  alternatives: Alternative[],
  encode: (value: Json) => string,
): Option[] {
  const options = alternatives.flatMap((alternative) => {
    const values = valuesOf(alternative);
    const labels = hintOf(alternative.schemas, "x-labels");
    const title = values.length === 1 ? titleOf(alternative.own) : undefined;
    return values.map((value) => {
      const label = member(labels, plainly(value)) ?? title;
      const shown = plainly(value) || "(empty)";
      return {
        value: encode(value),
        label: typeof label === "string" ? label : shown,
      };
    });
  });
  return [...new Map(options.map((o) => [o.value, o])).values()];
}

function selectField(
  alternatives: Alternative[],
  common: Common,
  standing: boolean,
): Field {
  const values = alternatives.flatMap(valuesOf);
  const encoded = values.some((v) => typeof v !== "string" || v === "");
  const encode = encoded ? stableText : plainly;
  const options = optionsOf(alternatives, encode);
  const forced = standing || (options.length === 1 && !common.optional);
  const { initial } = common;
  const assumed = options.find(
    ({ value }) => initial !== undefined && value === encode(initial),
  );
  return {
    ...common,
    widget: "select",
    schema: encoded ? ANY : z.enum(options.map(({ value }) => value)),
    shape: VALUE,
    initial: initial ?? (forced ? values[0] : undefined),
    placeholder: assumed && `Not set (${assumed.label})`,
    options,
    encoded,
  };
}
