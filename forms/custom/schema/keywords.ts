import * as z from "zod";
import { isObject, objectFrom, type JsonObject } from "@/lib/patch/json";
import { OPERATORS, readConditions } from "./conditions";
import { TYPES } from "./schema";

type Check = [z.ZodType, expected: string];

const isSchema = (value: unknown) =>
  typeof value === "boolean" || isObject(value);
const schema = z.custom(isSchema);
const object = z.custom(isObject);
const type = z.enum(TYPES);
const names = z.array(z.string());

const TEXT: Check = [z.string(), "text"];
const NUMBER: Check = [z.number(), "a number"];
const BOUND: Check = [z.number().or(z.boolean()), "a number"];
const COUNT: Check = [z.number().min(0).multipleOf(1), "a whole number from 0"];
const FLAG: Check = [z.boolean(), "true or false"];
const NAMES: Check = [names, "a list of property names"];
const SCHEMA: Check = [schema, "a schema: an object, true or false"];
const SCHEMAS: Check = [z.array(schema).min(1), "a list of schemas, not empty"];
const MAP: Check = [object, "an object"];

const oneOf = (...words: string[]): Check => [
  z.enum(words),
  `one of ${words.join(", ")}`,
];

/** What each keyword and hint must be. Any other is ignored, as the drafts say. */
const KEYWORDS: Record<string, Check> = {
  $ref: TEXT,
  $dynamicRef: TEXT,
  $recursiveRef: TEXT,
  type: [
    type.or(z.array(type).min(1)),
    `one of ${TYPES.join(", ")}, or a list of them`,
  ],
  enum: [z.array(z.unknown()).min(1), "a list of values, not empty"],
  minimum: NUMBER,
  maximum: NUMBER,
  exclusiveMinimum: BOUND,
  exclusiveMaximum: BOUND,
  multipleOf: [z.number().positive(), "a number above 0"],
  minLength: COUNT,
  maxLength: COUNT,
  pattern: TEXT,
  format: TEXT,
  properties: MAP,
  patternProperties: MAP,
  additionalProperties: SCHEMA,
  unevaluatedProperties: SCHEMA,
  propertyNames: SCHEMA,
  required: [names, "a list of property names, on the object that has them"],
  minProperties: COUNT,
  maxProperties: COUNT,
  dependencies: MAP,
  dependentRequired: MAP,
  dependentSchemas: MAP,
  items: [schema.or(z.array(schema)), "a schema, or a list of schemas"],
  prefixItems: SCHEMAS,
  additionalItems: SCHEMA,
  unevaluatedItems: SCHEMA,
  contains: SCHEMA,
  minContains: COUNT,
  maxContains: COUNT,
  minItems: COUNT,
  maxItems: COUNT,
  uniqueItems: FLAG,
  allOf: SCHEMAS,
  anyOf: SCHEMAS,
  oneOf: SCHEMAS,
  not: SCHEMA,
  if: SCHEMA,
  then: SCHEMA,
  else: SCHEMA,
  writeOnly: FLAG,
  "x-order": NAMES,
  "x-section": TEXT,
  "x-widget": oneOf("textarea", "code", "json", "password"),
  "x-placeholder": TEXT,
  "x-unit": TEXT,
  "x-labels": MAP,
  "x-key": [z.string().or(names), "a property name, or a list of them"],
  "x-display": oneOf("rows", "grid", "chips"),
  "x-pattern-message": TEXT,
  "x-when": [
    z.json().refine((hint) => readConditions(hint) !== undefined),
    `\`{field, op, value}\` or a list of them, where op is one of ${OPERATORS.join(" ")}`,
  ],
  "x-when-false": oneOf("default"),
  "x-immutable": [z.boolean().or(z.string()), "true, or the reason as text"],
};

/** They came with draft 2019-09, so an earlier draft ignores them. */
const NEWER = [
  "$dynamicRef",
  "$recursiveRef",
  "prefixItems",
  "dependentRequired",
  "dependentSchemas",
  "unevaluatedProperties",
  "unevaluatedItems",
  "minContains",
  "maxContains",
];

export function isOldDraft({ $schema }: JsonObject): boolean {
  return typeof $schema === "string" && /draft-0\d/.test($schema);
}

/** A schema without the keywords that are malformed, or not of its draft. */
export function usableKeywords(
  source: JsonObject,
  oldDraft: boolean,
  report: (key: string, message: string, severe: boolean) => void,
): JsonObject {
  function isUsable(key: string): boolean {
    if (oldDraft && NEWER.includes(key)) {
      const message = `\`${key}\` has no effect in the draft that \`$schema\` names. Name draft 2020-12 to use it.`;
      report(key, message, false);
      return false;
    }
    const check = Object.hasOwn(KEYWORDS, key) ? KEYWORDS[key] : undefined;
    if (!check || check[0].safeParse(source[key]).success) return true;
    // Other tools have hints of the same names.
    report(key, `\`${key}\` must be ${check[1]}.`, !key.startsWith("x-"));
    return false;
  }
  return objectFrom(Object.entries(source).filter(([key]) => isUsable(key)));
}
