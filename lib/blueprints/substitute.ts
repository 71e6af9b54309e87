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

/** In values and characters together, so that nested loops end quickly. */
const MAX_SIZE = 5_000_000;

/** A whole placeholder keeps its value's type, and leaves out what is absent. */
export function substitute(
  template: Slot,
  start: JsonObject,
  { forShell = false } = {},
): Slot {
  let size = 0;

  function spend(amount: number) {
    size += amount;
    if (size > MAX_SIZE) throw new BlueprintError("This expands too far.");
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
    const items = visit(node.$each, scope) ?? [];
    if (!Array.isArray(items)) {
      const fault = items === PENDING ? "is not known in time" : "is no list";
      throw new BlueprintError(`What \`$each\` goes through ${fault}.`);
    }
    return items.flatMap((item, index) => {
      const names = { [String(node.as ?? "item")]: item, number: index + 1 };
      return rows([node.do ?? null], { ...scope, ...names });
    });
  }

  /** A loop in a list adds its rows to that list. */
  function rows(nodes: Json[], scope: JsonObject): Json[] {
    return nodes.flatMap((node) => {
      const value = visit(node, scope);
      if (value === undefined) return [];
      return member(node, "$each") === undefined ? [value] : value;
    });
  }

  function visit(node: Slot, scope: JsonObject): Slot {
    spend(typeof node === "string" ? node.length + 10 : 10);
    if (typeof node === "string") {
      const whole = forShell ? undefined : WHOLE.exec(node)?.[1];
      if (!whole) {
        return node.replace(PLACEHOLDER, (_, name) => inText(name, scope));
      }
      const value = lookUp(scope, whole);
      spend(JSON.stringify(value ?? null).length);
      return value;
    }
    if (Array.isArray(node)) return rows(node, scope);
    if (!isObject(node)) return node;
    if ("$each" in node) return loop(node, scope);
    if ("$if" in node) {
      return visit(holds(node.$if, scope) ? node.then : node.else, scope);
    }
    return objectFrom(
      Object.entries(node).map(([key, child]) => [
        key.replace(PLACEHOLDER, (_, name) => inText(name, scope)),
        visit(child, scope),
      ]),
    );
  }

  return visit(template, start);
}
