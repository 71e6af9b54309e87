import type { Json, JsonObject } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Condition } from "./conditions";
import type { Pattern } from "./pattern";

export const TYPES = [
  "string",
  "number",
  "integer",
  "boolean",
  "array",
  "object",
  "null",
] as const;

export type JsonType = (typeof TYPES)[number];

export const LIMITS = [
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "minProperties",
  "maxProperties",
] as const;

export type Limit = (typeof LIMITS)[number];

/** `anyOf`, or `oneOf` if it is exclusive. */
export interface Choice {
  branches: Schema[];
  exclusive: boolean;
}

/** `if`, a dependency, or a property that is required only while it shows. */
export interface Conditional {
  test: Schema;
  then?: Schema;
  otherwise?: Schema;
}

/** A schema of any draft, in one spelling. References are edges of a graph. */
export interface Schema {
  /** Where the document has it. */
  path: Path;
  /** As it was written, for its annotations and hints. */
  source: JsonObject;
  /** It is `false`, which nothing satisfies. */
  never?: boolean;
  /** A `$ref` leads to it. */
  shared?: boolean;
  /** Something in it cannot be checked, so it accepts more than was meant. */
  lenient?: boolean;
  /** It or one of its parts marks a secret. */
  hasSecrets?: boolean;

  types?: JsonType[];
  values?: Json[];
  limits: [Limit, number][];
  pattern?: Pattern;
  format?: string;

  properties: Map<string, Schema>;
  patterns: { pattern: Pattern; schema: Schema }[];
  additional?: Schema;
  required: string[];
  names?: Schema;
  unevaluatedProperties?: Schema;
  /** Stands for an `x-when` hint: whether an object shows that property. */
  shows?: (object: JsonObject) => boolean;
  /** Its own `x-when` hint. */
  when?: Condition[];

  prefix: Schema[];
  items?: Schema;
  unique?: boolean;
  contains?: { schema: Schema; min: number; max?: number };
  unevaluatedItems?: Schema;

  /** `$ref` and `allOf`. */
  all: Schema[];
  choices: Choice[];
  conditionals: Conditional[];
  not?: Schema;
}

/** A fault of a schema itself. */
export interface SchemaProblem {
  path: Path;
  message: string;
  severity: "error" | "warning";
}

/** Without `parts`, it accepts anything. */
export function newSchema(parts: Partial<Schema> = {}): Schema {
  return {
    path: [],
    source: {},
    limits: [],
    properties: new Map(),
    patterns: [],
    required: [],
    prefix: [],
    all: [],
    choices: [],
    conditionals: [],
    ...parts,
  };
}

export function typeOf(value: Json): JsonType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "object") return "object";
  return Number.isInteger(value) ? "integer" : "number";
}

export function allowsType({ types }: Schema, type: JsonType): boolean {
  if (!types || types.includes(type)) return true;
  return type === "integer" && types.includes("number");
}

export function limitOf({ limits }: Schema, name: Limit): number | undefined {
  return limits.find(([limit]) => limit === name)?.[1];
}

export function isMarkedSecret({ source, format }: Schema): boolean {
  return (
    source.writeOnly === true ||
    source["x-widget"] === "password" ||
    format === "password"
  );
}

export function defined<T>(items: (T | undefined)[]): T[] {
  return items.filter((item) => item !== undefined);
}

/** The schemas that apply to the same value in some cases only. */
export function possibleParts({ choices, conditionals }: Schema): Schema[] {
  return defined([
    ...choices.flatMap((choice) => choice.branches),
    ...conditionals.flatMap(({ then, otherwise }) => [then, otherwise]),
  ]);
}

/** `schemas`, and all that `next` leads to from them, nearest first. */
export function reach(
  schemas: Iterable<Schema>,
  next: (schema: Schema) => Schema[],
): Schema[] {
  const found = new Set(schemas);
  for (const schema of found) for (const part of next(schema)) found.add(part);
  return [...found];
}

/** All that always applies to a value along with `schemas`. */
export function certain(schemas: Schema[]): Schema[] {
  return reach(schemas, (schema) => schema.all);
}

/** What one schema asks of an object's member. */
export function memberSchemas(schema: Schema, key: string): Schema[] {
  const declared = schema.properties.get(key);
  const own = declared ? [declared] : [];
  for (const entry of schema.patterns) {
    if (entry.pattern.test(key)) own.push(entry.schema);
  }
  return own.length > 0 ? own : defined([schema.additional]);
}

export function itemSchema(schema: Schema, index: number): Schema | undefined {
  return schema.prefix[index] ?? schema.items;
}
