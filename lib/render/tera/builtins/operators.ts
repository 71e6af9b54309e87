import { equal, type Json } from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import type { Operation, Operations } from "@/lib/render/tera/call";
import { anything, number, show, string } from "@/lib/render/tera/values";
import { exactly } from "./numbers";
import { contains } from "./tests";

const ofNumbers =
  (combine: (left: number, right: number) => Json): Operation =>
  (call) =>
    combine(call.value(number), call.operand(number));

const exact = (combine: (left: number, right: number) => number) =>
  ofNumbers((left, right) =>
    Number.isSafeInteger(left) && Number.isSafeInteger(right)
      ? exactly(combine(left, right))
      : combine(left, right),
  );

function divisor(value: number): number {
  if (value === 0) throw new RenderError("This divides by zero.");
  return value;
}

const joinable = (value: Json, role: string) =>
  typeof value === "number" ? show(value) : string(value, role);

/** minijinja's own would repeat a string for `*`, and print `10 / 2` as `5.0`. */
export const operators: Operations = {
  "+": exact((left, right) => left + right),
  "-": exact((left, right) => left - right),
  "*": exact((left, right) => left * right),
  "/": ofNumbers((left, right) => left / divisor(right)),
  "%": ofNumbers((left, right) => left % divisor(right)),
  "<": ofNumbers((left, right) => left < right),
  "<=": ofNumbers((left, right) => left <= right),
  ">": ofNumbers((left, right) => left > right),
  ">=": ofNumbers((left, right) => left >= right),
  "==": (call) => equal(call.value(anything), call.operand(anything)),
  "!=": (call) => !equal(call.value(anything), call.operand(anything)),
  "~": (call) => call.value(joinable) + call.operand(joinable),
  in: (call) =>
    contains(call.operand(anything), call.value(anything), call.run),
};
