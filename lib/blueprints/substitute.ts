/**
 * Puts values into a parsed document. What is put in is never read again, so an
 * answer cannot become structure, or a placeholder of its own.
 */
import { shellWord } from "@/lib/formats/shell";
import {
  isObject,
  member,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { BlueprintError } from "./blueprint-error";
import { holds } from "./conditions";
import { lookUp, PENDING } from "./scope";

export const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}/g;
const WHOLE = new RegExp(`^${PLACEHOLDER.source}$`);

/** A placeholder, or the way to write its opening braces. */
export const TOKENS = new RegExp(
  `${PLACEHOLDER.source}|\\{\\{'\\{\\{'\\}\\}`,
  "g",
);

export const wholePlaceholder = (text: string) => WHOLE.exec(text)?.[1];

/** In values and characters together, so that nested loops end quickly. */
const MAX_SIZE = 5_000_000;

/** Several substitutions may share one. */
export type Budget = { left: number };

export const newBudget = (): Budget => ({ left: MAX_SIZE });

const sizeOf = (value: Slot) => (Array.isArray(value) ? value.length : 1);

/** A whole placeholder keeps its value's type, and leaves out what is absent. */
export function substitute(
  template: Slot,
  start: JsonObject,
  { forShell = false, budget = newBudget() } = {},
): Slot {
  function spend(amount: number) {
    budget.left -= amount;
    if (budget.left >= 0) return;
    throw new BlueprintError(
      "This expands too far. Use shorter lists, or fewer loops in loops.",
    );
  }

  function fill(text: string, scope: JsonObject): string {
    spend(text.length);
    return text.replace(TOKENS, (_, name) =>
      name ? inText(name, scope) : "{{",
    );
  }

  function branch(node: JsonObject, scope: JsonObject): Slot {
    spend(JSON.stringify(node.$if).length);
    const chosen = holds(node.$if, scope, (value, expected) =>
      spend(sizeOf(value) * sizeOf(expected)),
    );
    return chosen ? node.then : node.else;
  }

  function inText(name: string, scope: JsonObject): string {
    const value = lookUp(scope, name);
    const items = Array.isArray(value) ? value : [value];
    if (items.some((item) => item === undefined || typeof item === "object")) {
      const fault = value === undefined ? "has no value" : "is not plain text";
      throw new BlueprintError(
        `${literal(name)} ${fault}, so it cannot stand in a sentence.`,
      );
    }
    const words = items.map(String);
    const text = forShell ? words.map(shellWord).join(" ") : words.join(", ");
    spend(text.length);
    return text;
  }

  function loop(node: JsonObject, scope: JsonObject): Json[] {
    const source = substitute(node.$each, scope, { budget }) ?? [];
    const items = isObject(source)
      ? Object.entries(source).map(([key, value]) => ({ key, value }))
      : source;
    if (!Array.isArray(items)) {
      const fault = items === PENDING ? "is not known in time" : "is no list";
      throw new BlueprintError(`What \`$each\` goes through ${fault}.`);
    }
    return items.flatMap((item, index) => {
      const names = { [String(node.as ?? "item")]: item, number: index + 1 };
      return rows([node.do ?? null], { ...scope, ...names });
    });
  }

  /** A loop in a list adds its rows to that list, even from under an `$if`. */
  function rows(nodes: Json[], scope: JsonObject): Json[] {
    return nodes.flatMap((given): Json[] => {
      let node: Slot = given;
      while (isObject(node) && "$if" in node) node = branch(node, scope);
      const value = visit(node, scope);
      if (value === undefined) return [];
      const isLoop = member(node, "$each") !== undefined;
      return isLoop && Array.isArray(value) ? value : [value];
    });
  }

  function visit(node: Slot, scope: JsonObject): Slot {
    spend(10);
    if (typeof node === "string") {
      const whole = forShell ? undefined : wholePlaceholder(node);
      if (!whole) return fill(node, scope);
      const value = lookUp(scope, whole);
      spend(node.length + JSON.stringify(value ?? null).length);
      return value;
    }
    if (Array.isArray(node)) return rows(node, scope);
    if (!isObject(node)) return node;
    if ("$each" in node) return loop(node, scope);
    if ("$if" in node) return visit(branch(node, scope), scope);
    return table(node, scope);
  }

  function table(node: JsonObject, scope: JsonObject): JsonObject {
    const members = new Map<string, Json>();
    for (const [written, child] of Object.entries(node)) {
      const value = visit(child, scope);
      if (value === undefined) continue;
      const key = fill(written, scope);
      // Otherwise an answer could replace a setting of the blueprint's own.
      if (members.has(key)) {
        throw new BlueprintError(`Two keys would both be ${literal(key)}.`);
      }
      members.set(key, value);
    }
    return objectFrom(members);
  }

  return visit(template, start);
}
