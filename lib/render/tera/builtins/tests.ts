import { RE2JS, RE2JSException } from "re2js";
import { excerpt } from "@/lib/formats/file-error";
import { equal, isObject, type Json } from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import type { Call, Operations, Run } from "@/lib/render/tera/call";
import { anything, number, string, typeOf } from "@/lib/render/tera/values";

const MAX_PATTERN = 1000;
/** For each instruction of a pattern: to compile it, and at each character. */
const COMPILE_COST = 500;
const MATCH_COST = 4;
const CLASS_COST = 1_000_000;

export function contains(whole: Json, part: Json, { budget }: Run): boolean {
  if (Array.isArray(whole)) {
    // Comparing objects counts the members of both.
    if (isObject(part))
      budget.spend(whole.length * Object.keys(part).length * 8);
    return whole.some((item) => equal(item, part));
  }
  if (typeof part === "string") {
    if (isObject(whole)) return Object.hasOwn(whole, part);
    if (typeof whole === "string") {
      budget.spendOnSearch(whole, part);
      return whole.includes(part);
    }
  }
  throw new RenderError(`Cannot look for ${typeOf(part)} in ${typeOf(whole)}.`);
}

function compile(source: string, { patterns, budget }: Run): RE2JS {
  if (source.length > MAX_PATTERN)
    throw new RenderError(`A pattern may have ${MAX_PATTERN} characters.`);
  // A short class can stand for a great many characters, listed one by one.
  const wide = /\(\?[a-zU]*i/.test(source) ? /\\p|-/gi : /\\p/gi;
  budget.spend((source.match(wide)?.length ?? 0) * CLASS_COST);
  try {
    const pattern = RE2JS.compile(source);
    budget.spend(pattern.programSize() * COMPILE_COST);
    patterns.set(source, pattern);
    return pattern;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new RenderError(
      `${excerpt(source)} is not a regular expression (${error.message}).`,
    );
  }
}

function matching(call: Call): boolean {
  const { run } = call;
  const [text, source] = [call.value(string), call.operand(string)];
  const pattern = run.patterns.get(source) ?? compile(source, run);
  run.budget.spend(pattern.programSize() * text.length * MATCH_COST);
  return pattern.matcher(text).find();
}

const isOneOf =
  (...types: string[]) =>
  (call: Call) =>
    types.includes(typeOf(call.value(anything)));

/** `defined` and `undefined` are minijinja's own. */
export const tests: Operations = {
  odd: (call) => call.value(number) % 2 !== 0,
  even: (call) => call.value(number) % 2 === 0,
  divisibleby: (call) => call.value(number) % call.operand(number) === 0,
  string: isOneOf("a string"),
  number: isOneOf("a number"),
  object: isOneOf("an object"),
  iterable: isOneOf("an array", "an object"),
  starting_with: (call) => call.value(string).startsWith(call.operand(string)),
  ending_with: (call) => call.value(string).endsWith(call.operand(string)),
  containing: (call) =>
    contains(call.value(anything), call.operand(anything), call.run),
  matching,
};
