import { member, type Json, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { count, listed, wrongTypeMessage } from "@/lib/schema/messages";
import {
  limitOf,
  type JsonType,
  type Limit,
  type Schema,
} from "../schema/schema";
import type { Fault } from "./fault";
import { interpret } from "./interpret";

const MAX_NAMED = 8;

const disjunction = new Intl.ListFormat("en-GB", { type: "disjunction" });

const TYPE_NAMES: Record<JsonType, string> = {
  string: "text",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  null: "null",
};

const FORMATS = new Map(
  Object.entries({
    date: "a date such as `2030-01-31`",
    time: "a time with its zone, such as `09:30:00Z`",
    "date-time": "a date and time such as `2030-01-31T09:30:00Z`",
    duration: "a duration such as `PT30M` or `P7D`",
    email: "an e-mail address such as `ops@example.com`",
    hostname: "a host name such as `db.example.com`",
    ipv4: "an IPv4 address such as `192.0.2.10`",
    ipv6: "an IPv6 address such as `2001:db8::10`",
    uri: "an address with its scheme, such as `https://example.com`",
    url: "a public address such as `https://example.com`",
    "uri-reference": "an address or a path, without spaces",
    uuid: "a UUID such as `123e4567-e89b-12d3-a456-426614174000`",
    regex: "a regular expression",
    byte: "base64 text",
    int32: "a whole number that fits in 32 bits",
    int64: "a whole number",
  }),
);

const LIMIT_MESSAGES: Record<Limit, (bound: number) => string> = {
  minimum: (bound) => `Enter at least ${bound}.`,
  maximum: (bound) => `Enter at most ${bound}.`,
  exclusiveMinimum: (bound) => `Enter more than ${bound}.`,
  exclusiveMaximum: (bound) => `Enter less than ${bound}.`,
  multipleOf: (bound) => `Enter a multiple of ${bound}.`,
  minLength: (bound) => `Use at least ${count(bound, "character")}.`,
  maxLength: (bound) => `Use at most ${count(bound, "character")}.`,
  minItems: (bound) => `List at least ${count(bound, "item")}.`,
  maxItems: (bound) => `List at most ${count(bound, "item")}.`,
  minProperties: (bound) => `Set at least ${count(bound, "entry", "entries")}.`,
  maxProperties: (bound) => `Set at most ${count(bound, "entry", "entries")}.`,
};

/** How to fix a fault. It never repeats `value`, which may be a secret. */
export function explain({ problem, schema, path }: Fault, value: Slot): string {
  switch (problem) {
    case "type":
      return typeMessage(schema.types ?? [], value);
    case "values":
      return valuesMessage(schema.values ?? []);
    case "pattern":
      return patternMessage(schema);
    case "format":
      return `Enter ${FORMATS.get(schema.format ?? "") ?? `a value in the format ${literal(schema.format ?? "")}`}.`;
    case "required":
      return "This is required.";
    case "either":
      return `Set ${alternatives(schema.required)}.`;
    case "unknown":
      return `${literal(String(path.at(-1)))} is not a setting here. Check its spelling, or remove it.`;
    case "name":
      return nameMessage(schema, String(path.at(-1)));
    case "unique":
      return "This is in the list already. Remove one of the two.";
    case "contains":
      return containsMessage(schema);
    case "surplus":
      return `The list ends after ${count(Number(path.at(-1)), "item")}. Remove the rest.`;
    case "never":
      return "This is not allowed here. Remove it.";
    case "not":
      return notMessage(schema.not);
    case "several":
      return severalMessage(schema, value);
    case "costly":
      return "Checking this takes too many steps. Make it smaller, or simplify how the schema's references and alternatives nest.";
    default:
      return LIMIT_MESSAGES[problem](limitOf(schema, problem) ?? 0);
  }
}

function patternMessage({ source, pattern }: Schema): string {
  const own = source["x-pattern-message"];
  if (typeof own === "string" && own.trim()) return own;
  return `Enter text that matches ${literal(pattern?.source ?? "")}.`;
}

function alternatives(values: Json[]): string {
  const named = values
    .slice(0, MAX_NAMED)
    .map((v) => literal(typeof v === "string" && v ? v : JSON.stringify(v)));
  const more = values.length - named.length;
  return disjunction.format(more > 0 ? [...named, `${more} more`] : named);
}

function typeMessage(types: JsonType[], value: Slot): string {
  const meant = types.length > 1 ? types.filter((t) => t !== "null") : types;
  const numeric = meant.every((t) => t === "number" || t === "integer");
  if (numeric && typeof value === "string" && /\d/.test(value)) {
    return wrongTypeMessage("number", value);
  }
  return `Enter ${disjunction.format(meant.map((type) => TYPE_NAMES[type]))}.`;
}

function valuesMessage(values: Json[]): string {
  const verb = values.length === 1 ? "This must be" : "Choose";
  return `${verb} ${alternatives(values)}.`;
}

function nameMessage({ names }: Schema, name: string): string {
  const [fault] = names ? interpret(names, name).faults : [];
  const advice = fault && fault.problem !== "never" ? explain(fault, name) : "";
  return `${literal(name)} is not allowed as a name here. ${advice}`.trim();
}

function containsMessage({ contains }: Schema): string {
  const { schema, min = 1, max } = contains ?? {};
  const range =
    max === undefined
      ? `at least ${count(min, "item")}`
      : `${min} to ${count(max, "item")}`;
  const sort = schema?.values
    ? `equal to ${alternatives(schema.values)}`
    : "of the sort that the schema asks for";
  return `List ${range} ${sort}.`;
}

function notMessage(refused: Schema | undefined): string {
  const { values, pattern, required = [] } = refused ?? {};
  if (values) return `Enter something other than ${alternatives(values)}.`;
  if (pattern) return `Enter text that avoids ${literal(pattern.source)}.`;
  if (required.length === 0) return "The schema rules this out. Change it.";
  const names = listed(required.map(literal));
  return required.length === 1
    ? `${names} is not allowed here. Remove it.`
    : `${names} do not go together. Remove one.`;
}

function severalMessage({ choices }: Schema, value: Slot): string {
  const branches = choices.find(({ exclusive }) => exclusive)?.branches ?? [];
  const keys = branches
    .flatMap(({ required }) => (required.length === 1 ? required : []))
    .filter((key) => member(value, key) !== undefined);
  return new Set(keys).size > 1
    ? `Set only one of ${listed([...new Set(keys)].map(literal))}.`
    : "This fits several alternatives, and must fit exactly one. Add or remove what tells them apart.";
}
