/** Server only: ajv writes code and evaluates it. */
import { Ajv2020, type ErrorObject } from "ajv/dist/2020";
import { isObject, type Json, type JsonObject } from "@/lib/patch/json";
import { getAt, pathIn, type Path } from "@/lib/patch/path";
import { compilePattern } from "../schema/pattern";
import { LIMITS, newSchema, type Schema } from "../schema/schema";
import { closestFaults, type Fault } from "./fault";
import { forAjv } from "./for-ajv";
import { firstRepeat, fitsFormat, MULTIPLE_PRECISION } from "./scalars";

/** References that branch and meet again can take exponential time. */
const MAX_STEPS = 1_000_000;

/** `concealed` has the pointers of the references that stand for secrets. */
export type Validator = (value: Json, concealed: Set<string>) => Fault[];

/** The validator throws a `RangeError` if a value takes too much work. */
export function compile(root: Schema): Validator {
  let secrets = new Set<string>();
  let steps = 0;

  const ajv = new Ajv2020({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    strict: false,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    messages: false,
    logger: false,
    multipleOfPrecision: MULTIPLE_PRECISION,
    code: { optimize: false, regExp: Object.assign(linear, { code: "" }) },
  });

  function define<Setting>(
    keyword: string,
    test: (setting: Setting, value: Json, pointer: string) => boolean,
  ) {
    ajv.addKeyword({
      keyword,
      errors: false,
      validate: (
        setting: Setting,
        value: Json,
        _parent: unknown,
        place?: { instancePath: string },
      ) => test(setting, value, place?.instancePath ?? ""),
    });
  }
  // ajv's own comparison calls a member named `valueOf`, and compares all pairs.
  define<(value: Json) => boolean>("among", (has, value) => has(value));
  define("distinct", (_, v) => !Array.isArray(v) || firstRepeat(v) < 0);
  define("formatted", fitsFormat);
  define<(object: JsonObject) => boolean>(
    "shows",
    (shows, value) => !isObject(value) || shows(value),
  );
  define(
    "concealed",
    (_, value, pointer) => typeof value === "string" && secrets.has(pointer),
  );
  define("counted", () => {
    if (++steps > MAX_STEPS) throw new RangeError("Too many steps.");
    return true;
  });

  const validate = ajv.compile(forAjv(root));
  return (value, concealed) => {
    [secrets, steps] = [concealed, 0];
    if (validate(value)) return [];
    const faults = toFaults(validate.errors ?? [], value);
    validate.errors = null;
    return faults.length > 0
      ? faults
      : [{ path: [], schema: root, problem: "never" }];
  };
}

/** ajv tells patterns apart by their text. */
function linear(source: string) {
  const pattern = compilePattern(source);
  return { test: pattern?.test ?? (() => true), toString: () => source };
}

/** A choice's errors follow those of its branches, each behind its divider. */
function toFaults(errors: ErrorObject[], value: Json): Fault[] {
  const outermost: Fault[] = [];
  const choices: Fault[][][] = [];
  const current = () => choices.at(-1)?.at(-1) ?? outermost;

  for (const error of errors) {
    const { keyword, parentSchema: written, params } = error;
    if (written?.silent || keyword === "if") continue;
    if (written?.divides) {
      if (written.divides.first) choices.push([]);
      choices.at(-1)?.push([]);
      continue;
    }

    const path = pathIn(value, error.instancePath);
    const schema: Schema = written?.origin?.() ?? newSchema();
    if (keyword === "anyOf" || keyword === "oneOf") {
      const branches = choices.pop() ?? [];
      const faults: Fault[] = params.passingSchemas
        ? [{ path, schema, problem: "several" }]
        : closestFaults(branches, path);
      for (const fault of faults) current().push(fault);
    } else {
      const [problem, ...keys] = problemOf(error, getAt(value, path));
      current().push({ path: [...path, ...keys], schema, problem });
    }
  }
  return outermost;
}

function problemOf(
  { keyword, params }: ErrorObject,
  value: Json | undefined,
): [Fault["problem"], ...Path] {
  switch (keyword) {
    case "type":
    case "pattern":
    case "contains":
    case "not":
      return [keyword];
    case "among":
      return ["values"];
    case "formatted":
      return ["format"];
    case "distinct":
      return ["unique", firstRepeat(Array.isArray(value) ? value : [])];
    case "required":
      return ["required", params.missingProperty];
    case "additionalProperties":
      return ["unknown", params.additionalProperty];
    case "unevaluatedProperties":
      return ["unknown", params.unevaluatedProperty];
    case "propertyNames":
      return ["name", params.propertyName];
    case "items":
    case "unevaluatedItems":
      return ["surplus", params.limit];
    default:
      return [LIMITS.find((limit) => limit === keyword) ?? "never"];
  }
}
