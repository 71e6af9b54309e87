/** The `x-when` hint, which shows a property according to its siblings. */
import {
  equal,
  member,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { certain, type Schema } from "./schema";

const textOf = (value: Json) =>
  typeof value === "string" ? value : JSON.stringify(value);

/** Forms that were written as text say "true" and "90" for `true` and 90. */
const alike = (a: Json, b: Json) => equal(a, b) || textOf(a) === textOf(b);

const numberOf = (value: Json) =>
  textOf(value).trim() === "" ? NaN : Number(textOf(value));

function includes(list: Json, item: Json): boolean {
  const items = Array.isArray(list) ? list : textOf(list).split(/ ?, ?/);
  return items.some((other) => alike(other, item));
}

const TESTS = {
  "==": alike,
  "!=": (a, b) => !alike(a, b),
  "<": (a, b) => numberOf(a) < numberOf(b),
  "<=": (a, b) => numberOf(a) <= numberOf(b),
  ">": (a, b) => numberOf(a) > numberOf(b),
  ">=": (a, b) => numberOf(a) >= numberOf(b),
  contains: (a, b) =>
    Array.isArray(a) ? includes(a, b) : textOf(a).includes(textOf(b)),
  startswith: (a, b) => textOf(a).startsWith(textOf(b)),
  endswith: (a, b) => textOf(a).endsWith(textOf(b)),
  includes,
} satisfies Record<string, (actual: Json, wanted: Json) => boolean>;

export const OPERATORS = Object.keys(TESTS);

export interface Condition {
  field: string;
  op: keyof typeof TESTS;
  value: Json;
}

const isOperator = (op: Slot): op is Condition["op"] =>
  typeof op === "string" && Object.hasOwn(TESTS, op);

/** Gives nothing if any of them is malformed. */
export function readConditions(hint: Json): Condition[] | undefined {
  const conditions: Condition[] = [];
  for (const entry of Array.isArray(hint) ? hint : [hint]) {
    const [field, op, value] = ["field", "op", "value"].map((key) =>
      member(entry, key),
    );
    if (typeof field !== "string" || !isOperator(op) || value === undefined) {
      return undefined;
    }
    conditions.push({ field, op, value });
  }
  return conditions;
}

/** The nearest of an annotation or hint. */
export function hintOf(schemas: Schema[], name: string): Slot {
  return schemas.find(({ source }) => source[name] !== undefined)?.source[name];
}

/** What a property holds while it is hidden. */
export function hiddenValueOf(schemas: Schema[]): Slot {
  const keepsDefault = hintOf(schemas, "x-when-false") === "default";
  return keepsDefault ? hintOf(schemas, "default") : undefined;
}

/**
 * Whether an object shows a property, if that has conditions. `schemas` are
 * the object's. An unset sibling counts as its default, as the form shows it.
 */
export function hintedCondition(schemas: Schema[], key: string) {
  const described = (name: string) =>
    certain(schemas.flatMap((schema) => schema.properties.get(name) ?? []));
  if (!described(key).some((schema) => schema.when)) return undefined;

  return (object: JsonObject): boolean => {
    const shown = new Map<string, boolean>();

    function shows(name: string): boolean {
      if (!shown.has(name)) {
        // Conditions that go round in a circle do not hide each other.
        shown.set(name, true);
        const conditions = described(name).flatMap(({ when }) => when ?? []);
        shown.set(name, conditions.every(holds));
      }
      return shown.get(name) ?? true;
    }

    function holds({ field, op, value }: Condition): boolean {
      const sibling = described(field);
      const actual = shows(field)
        ? (member(object, field) ?? assumedValue(sibling))
        : hiddenValueOf(sibling);
      return actual === undefined ? op === "!=" : TESTS[op](actual, value);
    }

    return shows(key);
  };
}

function assumedValue(schemas: Schema[]): Slot {
  const isSwitch = schemas.some(({ types }) => types?.join() === "boolean");
  return hintOf(schemas, "default") ?? (isSwitch ? false : undefined);
}
