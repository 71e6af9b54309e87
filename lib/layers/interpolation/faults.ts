import { literal } from "@/lib/schema/describe";
import { formatKey } from "../keys";
import type { KeyPath } from "../merge";
import { VARIABLE_SOURCES } from "./sources";
import { LITERAL_BRACES } from "./template";

export const LIMITS = {
  /** Characters in one expanded value. */
  value: 65_536,
  /** Characters in all of them, with a charge for each look-up. */
  total: 4_000_000,
  /** Placeholders and tables on the way to a value. */
  depth: 64,
};

export type Cause =
  "cycle" | "missing" | "malformed" | "not-text" | "deep" | "large" | "spent";

/** Why one value has no resolved form. */
export interface Fault {
  path: KeyPath;
  cause: Cause;
  /** From `path` to the name at fault. */
  chain: KeyPath[];
  message: string;
}

function chainText(chain: KeyPath[]): string {
  const names = chain.map((path) => literal(formatKey(path)));
  if (names.length > 10) names.splice(5, names.length - 9, "…");
  return names.join(" → ");
}

function missingAdvice([source = "", ...rest]: KeyPath): string {
  if (rest.length === 0 || !["now", ...VARIABLE_SOURCES].includes(source)) {
    return "Set it in a layer, or correct the name.";
  }
  return source === "now"
    ? "Use `now.date`, `now.time`, `now.timestamp` or `now.iso8601`."
    : "Define that variable, or correct the name.";
}

export function faultMessage(cause: Cause, chain: KeyPath[], text = "") {
  const last = chain.at(-1) ?? [];
  const name = literal(formatKey(last));
  const way = chainText(chain);
  switch (cause) {
    case "cycle":
      return `These placeholders form a cycle: ${way}. Give one of them a value.`;
    case "missing":
      return `${name} is not defined: ${way}. ${missingAdvice(last)}`;
    case "malformed":
      return `${literal(text)} in ${way} is not a placeholder. Write one as \`{{table.key}}\`, and literal braces as ${literal(LITERAL_BRACES)}.`;
    case "not-text":
      return `${name} is a table or a list, so it cannot go inside text: ${way}. Name one of its values.`;
    case "deep":
      return `Placeholders lead more than ${LIMITS.depth} steps deep: ${way}. Shorten the chain.`;
    case "large":
      return `${name} expands to more than ${LIMITS.value.toLocaleString("en")} characters${chain.length > 1 ? `: ${way}` : ""}. Make it shorter.`;
    case "spent":
      return `Together, the placeholders expand to too much, so ${literal(formatKey(chain[0] ?? []))} was not resolved. Use fewer or shorter ones.`;
  }
}
