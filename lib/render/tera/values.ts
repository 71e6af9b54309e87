import { isObject, type Json } from "@/lib/patch/json";
import { RenderError } from "../render-error";

/** A value as Tera prints it. */
export function show(value: Json): string {
  if (value === null) return "";
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (isObject(value)) return "[object]";
  return typeof value === "number" ? withoutExponent(value) : String(value);
}

function withoutExponent(number: number): string {
  const text = String(number);
  if (!text.includes("e")) return text;
  const [mantissa = "", exponent] = text.split("e");
  const sign = number < 0 ? "-" : "";
  const digits = mantissa.replace(/\D/g, "");
  const power = Number(exponent);
  return power < 0
    ? `${sign}0.${"0".repeat(-power - 1)}${digits}`
    : sign + digits.padEnd(power + 1, "0");
}

export function typeOf(value: Json): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "an array";
  return isObject(value) ? "an object" : `a ${typeof value}`;
}

/** Checks a value. `role` names it in the error, as in "its value". */
export type Type<T> = (value: Json, role: string) => T;

function type<T extends Json>(
  name: string,
  holds: (value: Json) => value is T,
): Type<T> {
  return (value, role) => {
    if (holds(value)) return value;
    const found = typeof value === "number" ? value : typeOf(value);
    throw new RenderError(`${role} must be ${name}, but is ${found}.`);
  };
}

const isInteger = (value: Json): value is number => Number.isSafeInteger(value);

export const anything: Type<Json> = (value) => value;
export const string = type("a string", (value) => typeof value === "string");
export const number = type("a number", (value) => typeof value === "number");
export const boolean = type("a boolean", (value) => typeof value === "boolean");
export const array = type("an array", (value) => Array.isArray(value));
export const object = type("an object", (value) => isObject(value));
export const integer = type("a whole number", isInteger);
export const natural = type(
  "a whole number of 0 or more",
  (value): value is number => isInteger(value) && value >= 0,
);

/** Strings have no escapes, so some arguments spell these two out. */
export const separator: Type<string> = (value, role) =>
  string(value, role).replaceAll("\\n", "\n").replaceAll("\\t", "\t");
