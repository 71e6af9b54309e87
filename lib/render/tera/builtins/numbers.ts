import { RenderError } from "@/lib/render/render-error";
import type { Call, Operations } from "@/lib/render/tera/call";
import {
  anything,
  boolean,
  integer,
  natural,
  number,
  string,
} from "@/lib/render/tera/values";

const ROUNDING = new Map([
  // Halves go away from zero; `Math.round` sends them up.
  ["common", (value: number) => Math.sign(value) * Math.round(Math.abs(value))],
  ["ceil", Math.ceil],
  ["floor", Math.floor],
]);

const PREFIXES: Record<number, string> = { 2: "0b", 8: "0o", 16: "0x" };
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function round(call: Call): number {
  const method = ROUNDING.get(call.optional("method", string) ?? "common");
  if (!method) {
    throw new RenderError(
      "The `method` of `round` must be `common`, `ceil` or `floor`.",
    );
  }
  const scale = 10 ** (call.optional("precision", integer) ?? 0);
  return method(call.value(number) * scale) / scale;
}

function toInteger(call: Call): number {
  const value = call.value(anything);
  if (typeof value === "number") return Math.trunc(value);
  const base = call.optional("base", natural) ?? 10;
  if (base < 2 || base > 36)
    throw new RenderError("The `base` of `int` must be from 2 to 36.");

  const prefix = PREFIXES[base] ?? "";
  const text = call.value(string).trim();
  const bare = text.startsWith(prefix) ? text.slice(prefix.length) : text;
  const digits = "0123456789abcdefghijklmnopqrstuvwxyz".slice(0, base);
  if (new RegExp(`^[+-]?[${digits}]+$`, "i").test(bare))
    return exactly(parseInt(bare, base));
  if (bare.includes(".") && DECIMAL.test(bare)) return Math.trunc(Number(bare));
  return call.optional("default", integer) ?? 0;
}

/** Past 2^53 a whole number would silently lose its last digits. */
export function exactly(whole: number): number {
  if (Number.isSafeInteger(whole)) return whole;
  throw new RenderError("This whole number is too large to be kept exactly.");
}

function toFloat(call: Call): number {
  const value = call.value(anything);
  if (typeof value === "number") return value;
  const text = call.value(string).trim();
  if (DECIMAL.test(text)) return Number(text);
  return call.optional("default", number) ?? 0;
}

function fileSize(call: Call): string {
  const units = call.optional("binary", boolean)
    ? ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]
    : ["B", "KB", "MB", "GB", "TB", "PB"];
  let [size, unit] = [call.value(natural), 0];
  for (; size >= 1024; unit++) size /= 1024;
  return `${Number.isInteger(size) ? size : size.toFixed(2)} ${units[unit]}`;
}

export const numberFilters: Operations = {
  abs: (call) => Math.abs(call.value(number)),
  round,
  int: toInteger,
  float: toFloat,
  filesizeformat: fileSize,
  pluralize: (call) =>
    Math.abs(call.value(number)) === 1
      ? (call.optional("singular", string) ?? "")
      : (call.optional("plural", string) ?? "s"),
};
