/**
 * Validates without compiling, which a browser's policy forbids. It finds no
 * fault that ajv would not, and says when ajv might find more.
 */
import {
  equal,
  isObject,
  member,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { isSecretReference } from "@/lib/schema/secrets";
import {
  allowsType,
  itemSchema,
  memberSchemas,
  typeOf,
  type Choice,
  type Schema,
} from "../schema/schema";
import { closestFaults, type Fault } from "./fault";
import { firstRepeat, fitsFormat, withinLimit } from "./scalars";

/** More would not be read, and schemas that repeat a part multiply them. */
const MAX_FAULTS = 1000;

export class Verdict {
  readonly faults: Fault[] = [];
  /** Having no faults does not prove that the value is valid. */
  unsure = false;

  get fails(): boolean {
    return this.faults.length > 0;
  }

  get passes(): boolean {
    return !this.fails && !this.unsure;
  }

  add(schema: Schema, problem: Fault["problem"], ...path: Fault["path"]) {
    if (this.faults.length < MAX_FAULTS) {
      this.faults.push({ schema, problem, path });
    }
  }

  include(part: Verdict, ...at: Fault["path"]): void {
    this.unsure ||= part.unsure;
    for (const { schema, problem, path } of part.faults) {
      this.add(schema, problem, ...at, ...path);
    }
  }
}

/** Edits copy only the path that they touch, so all other verdicts still hold. */
const memories = new WeakMap<
  Schema,
  { objects: WeakMap<object, Verdict>; scalar?: Json; verdict?: Verdict }
>();

export function interpret(schema: Schema, value: Json): Verdict {
  let memory = memories.get(schema);
  if (!memory) memories.set(schema, (memory = { objects: new WeakMap() }));

  if (typeof value === "object" && value !== null) {
    const verdict = memory.objects.get(value) ?? judge(schema, value);
    memory.objects.set(value, verdict);
    return verdict;
  }
  if (!memory.verdict || memory.scalar !== value) {
    memory.verdict = judge(schema, value);
    memory.scalar = value;
  }
  return memory.verdict;
}

function judge(schema: Schema, value: Json): Verdict {
  const verdict = new Verdict();
  if (schema.never) verdict.add(schema, "never");
  if (!allowsType(schema, typeOf(value))) verdict.add(schema, "type");
  for (const part of schema.all) verdict.include(interpret(part, value));
  if (isSecretReference(value)) {
    verdict.unsure = true;
    return verdict;
  }

  judgeValue(schema, value, verdict);
  if (isObject(value)) judgeObject(schema, value, verdict);
  if (Array.isArray(value)) judgeArray(schema, value, verdict);
  for (const choice of schema.choices) {
    judgeChoice(schema, choice, value, verdict);
  }
  judgeConditions(schema, value, verdict);
  return verdict;
}

function judgeValue(schema: Schema, value: Json, verdict: Verdict): void {
  const { values, limits, pattern, format } = schema;
  if (values && !values.some((other) => equal(other, value))) {
    verdict.add(schema, "values");
  }
  for (const [limit, bound] of limits) {
    if (!withinLimit(limit, bound, value)) verdict.add(schema, limit);
  }
  if (pattern && typeof value === "string" && !pattern.test(value)) {
    verdict.add(schema, "pattern");
  }
  if (format && !fitsFormat(format, value)) verdict.add(schema, "format");
}

function judgeObject(schema: Schema, object: JsonObject, verdict: Verdict) {
  if (schema.shows?.(object) === false) verdict.add(schema, "never");
  if (schema.unevaluatedProperties) verdict.unsure = true;
  for (const key of schema.required) {
    if (member(object, key) === undefined) verdict.add(schema, "required", key);
  }
  for (const key in object) {
    const value = object[key];
    if (value === undefined) continue;
    if (schema.names) {
      const name = interpret(schema.names, key);
      verdict.unsure ||= name.unsure;
      if (name.fails) verdict.add(schema, "name", key);
    }
    for (const part of memberSchemas(schema, key)) {
      if (part.never && part === schema.additional) {
        verdict.add(schema, "unknown", key);
      } else verdict.include(interpret(part, value), key);
    }
  }
}

function judgeArray(schema: Schema, items: Json[], verdict: Verdict): void {
  if (schema.unevaluatedItems) verdict.unsure = true;
  for (const [index, item] of items.entries()) {
    const part = itemSchema(schema, index);
    if (part?.never && part === schema.items) {
      verdict.add(schema, "surplus", index);
      break;
    }
    if (part) verdict.include(interpret(part, item), index);
  }

  const repeat = schema.unique ? firstRepeat(items) : -1;
  if (repeat >= 0) verdict.add(schema, "unique", repeat);

  if (schema.contains) {
    const { schema: wanted, min, max = Infinity } = schema.contains;
    const found = items.map((item) => interpret(wanted, item));
    const most = found.filter(({ fails }) => !fails).length;
    const least = found.filter(({ passes }) => passes).length;
    if (most < min || least > max) verdict.add(schema, "contains");
    verdict.unsure ||= least !== most;
  }
}

function judgeChoice(
  schema: Schema,
  { branches, exclusive }: Choice,
  value: Json,
  verdict: Verdict,
): void {
  const found = branches.map((branch) => interpret(branch, value));
  const most = found.filter(({ fails }) => !fails).length;
  const least = found.filter(({ passes }) => passes).length;
  if (most === 0) {
    const faults = found.map(({ faults }) => faults);
    for (const { schema, problem, path } of closestFaults(faults, [])) {
      verdict.add(schema, problem, ...path);
    }
  }
  if (exclusive && least > 1) verdict.add(schema, "several");
  verdict.unsure ||= exclusive ? least !== most : least === 0;
}

function judgeConditions(schema: Schema, value: Json, verdict: Verdict): void {
  if (schema.not) {
    const { passes, fails } = interpret(schema.not, value);
    if (passes) verdict.add(schema, "not");
    else if (!fails) verdict.unsure = true;
  }
  for (const { test, then, otherwise } of schema.conditionals) {
    const { passes, fails } = interpret(test, value);
    const part = passes ? then : otherwise;
    if (!passes && !fails) verdict.unsure = true;
    else if (part) verdict.include(interpret(part, value));
  }
}
