import { Environment } from "minijinja-js";
import type { Json, JsonObject } from "@/lib/patch/json";
import { RenderError, type Rendered } from "../render-error";
import { Call, type Operation, type Run, type Surroundings } from "./call";
import {
  Budget,
  CALL_COST,
  FUEL,
  MAX_SOURCE,
  refuseLongText,
  TOO_MUCH_WORK,
} from "./limits";
import { parse } from "./parse";
import type { Program } from "./program";
import { translate } from "./translate";

/** How minijinja hands a value over. Its null is `undefined`. */
type Foreign =
  undefined | boolean | number | string | Foreign[] | Map<string, Foreign>;

/** Its own errors that a template can cause, and what they mean to the author. */
const LIMITS = [
  ["out of fuel", TOO_MUCH_WORK],
  ["recursion limit exceeded", "Macros call each other too deeply here."],
  ["maximum recursion limits", "This is nested too deeply."],
  ["Too many arguments", "This has too many arguments."],
] as const;

/** Throws a `RenderError` for each fault that shows without a context. */
export function compileTera(source: string): Program {
  if (source.length > MAX_SOURCE) {
    const limit = MAX_SOURCE.toLocaleString("en");
    throw new RenderError(`A template may have ${limit} characters.`);
  }
  return translate(parse(source));
}

export function renderTera(
  source: string,
  context: JsonObject,
  surroundings: Surroundings,
): Rendered {
  const program = compileTera(source);
  const run: Run = {
    ...surroundings,
    context,
    budget: new Budget(),
    patterns: new Map(),
    repeatable: true,
  };

  let failure: unknown;
  const environment = new Environment();
  environment.debug = false;
  environment.fuel = FUEL;
  // The translation itself decides where an undefined variable is an error.
  environment.undefinedBehavior = "chainable";
  for (const [operation, { id, title }] of program.operations) {
    environment.addFilter(id, (subject: Foreign, args: Foreign) => {
      try {
        return perform(operation, run, title, subject, args);
      } catch (error) {
        // Throwing into WebAssembly would corrupt it. This stops it cleanly.
        failure = error;
        return Symbol();
      }
    });
  }

  try {
    const { source, constants } = program;
    const text = environment.renderStr(source, { context, constants });
    return { text, repeatable: run.repeatable };
  } catch (error) {
    throw explain(program, error, failure);
  } finally {
    environment.free();
  }
}

function perform(
  operation: Operation,
  run: Run,
  title: string,
  ...given: [subject: Foreign, args: Foreign]
): Json {
  const [subject = null, args = null] = given.map(toJson);
  run.budget.spend(CALL_COST);
  run.budget.spendOn(subject);
  if (args !== null) run.budget.spendOn(args);

  const result = operation(new Call(run, title, subject, args));
  if (typeof result === "string") refuseLongText(result.length);
  if (typeof result === "number" && !Number.isFinite(result))
    throw new RenderError(`${title} makes a number that is too large.`);
  run.budget.spendOn(result);
  return result;
}

function toJson(value: Foreign): Json {
  if (Array.isArray(value)) return value.map(toJson);
  if (!(value instanceof Map)) return value ?? null;
  return Object.fromEntries(
    Array.from(value, ([key, child]) => [key, toJson(child)]),
  );
}

/** `failure` is what one of our filters threw, if that is what stopped it. */
function explain(program: Program, error: unknown, failure: unknown): unknown {
  const message = String(error);
  const reason =
    failure instanceof RenderError
      ? failure.reason
      : LIMITS.find(([sign]) => !failure && message.includes(sign))?.[1];
  if (reason === undefined) return failure ?? error;
  const [, line] = /\(in <string>:(\d+)\)/.exec(message) ?? [];
  return new RenderError(reason, program.originOf(Number(line)));
}
