import {
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, toPointer } from "@/lib/patch/path";
import { isSecretReference } from "@/lib/schema/secrets";
import type { KeyPath } from "../merge";
import { LIMITS, type Cause } from "./faults";
import { sourceTable, VARIABLE_SOURCES, type Sources } from "./sources";
import { hasPlaceholder, parseTemplate, wholePlaceholder } from "./template";

/** Stands for a secret, and for any text that was made from one. */
export const MASK = "(hidden)";

/** What a look-up costs of `LIMITS.total`, so that failing ones are bounded too. */
const STEP = 8;

interface Expanded {
  value: Json;
  /** As it would be written out, however many of its parts are shared. */
  size: number;
  /** The longest way down from here. */
  height: number;
}

export class Unresolvable extends Error {
  constructor(
    readonly reason: Cause,
    readonly chain: KeyPath[],
    readonly text?: string,
  ) {
    super(reason);
  }
}

/** Expands one document's values, each at most once. */
export class Expansion {
  private done = new Map<string, Expanded>();
  private open = new Map<string, KeyPath>();
  private variables: JsonObject;
  private budget = LIMITS.total;

  constructor(
    private document: JsonObject,
    private sources: Sources,
    private isSecret: (path: KeyPath) => boolean,
  ) {
    this.variables = sourceTable(sources);
  }

  /** Throws `Unresolvable`. */
  valueOf(path: KeyPath, value: Json): Json {
    this.open.clear();
    return this.visit(path, value).value;
  }

  private fail(cause: Cause, name?: KeyPath, text?: string): never {
    const chain = [...this.open.values(), ...(name ? [name] : [])];
    throw new Unresolvable(cause, chain, text);
  }

  private spend(amount: number): void {
    if ((this.budget -= amount) < 0) this.fail("spent");
  }

  private visit(path: KeyPath, value: Json): Expanded {
    const pointer = toPointer(path);
    if (this.open.has(pointer)) this.fail("cycle", path);
    let result = this.done.get(pointer);
    // Counting what is done too makes the limit the same in any order of keys.
    if (this.open.size + (result?.height ?? 1) > LIMITS.depth) {
      this.fail("deep", path);
    }
    if (result) return result;

    this.open.set(pointer, path);
    const secret = this.isSecret(path);
    // Braces in a secret are part of it, and no message may quote them.
    const opaque =
      secret && typeof value === "string" && !wholePlaceholder(value);
    result = opaque ? asItIs(value) : this.expand(path, value);
    if (secret && typeof result.value === "string") {
      result = { ...result, value: result.value && MASK };
    }
    this.open.delete(pointer);
    this.done.set(pointer, result);
    return result;
  }

  private expand(path: KeyPath, value: Json): Expanded {
    if (hasPlaceholder(value)) return this.fill(value);
    if (typeof value !== "object" || value === null) return asItIs(value);

    const parts = Object.entries(value).flatMap(([key, part]) => {
      if (part === undefined) return [];
      this.spend(STEP);
      return [{ key, ...this.visit([...path, key], part) }];
    });
    return {
      value: Array.isArray(value)
        ? parts.map((part) => part.value)
        : objectFrom(parts.map((part) => [part.key, part.value])),
      size: parts.reduce((sum, { key, size }) => sum + key.length + size, 2),
      height: heightAbove(parts),
    };
  }

  private fill(text: string): Expanded {
    this.spend(text.length);
    const pieces = parseTemplate(text);
    const parts = pieces.map((piece) => {
      if (typeof piece === "string") return { ...asItIs(piece), height: 0 };
      if ("malformed" in piece) {
        return this.fail("malformed", undefined, piece.malformed);
      }
      const found = this.lookUp(piece.name);
      if (pieces.length > 1 && typeof found.value === "object") {
        this.fail("not-text", piece.name);
      }
      return found;
    });

    const size = parts.reduce((sum, part) => sum + part.size, 0);
    if (size > LIMITS.value) this.fail("large");
    this.spend(size);
    const values = parts.map((part) => part.value);
    const [only = ""] = values;
    const joined = () => (values.includes(MASK) ? MASK : values.join(""));
    const value = values.length === 1 ? only : joined();
    return { value, size, height: heightAbove(parts) };
  }

  private lookUp(name: KeyPath): Expanded {
    this.spend(STEP);
    const variable = name.length > 1 ? getAt(this.variables, name) : undefined;
    if (variable !== undefined && variable !== null) return asItIs(variable);

    let value: Slot = this.document;
    for (const [depth, key] of name.entries()) {
      if (hasPlaceholder(value)) {
        // It may stand for a table, in which the name goes on.
        const table = this.visit(name.slice(0, depth), value);
        const part = getAt(table.value, name.slice(depth)) ?? null;
        if (part === null) this.fail("missing", name);
        return { ...asItIs(part), height: table.height };
      }
      value = getAt(value, [key]);
    }
    if (value !== undefined && value !== null) return this.visit(name, value);

    const mayExist =
      name.length > 1 && VARIABLE_SOURCES.includes(name[0] ?? "");
    if (mayExist && this.sources.unknown) return asItIs(MASK);
    return this.fail("missing", name);
  }
}

function heightAbove(parts: Expanded[]): number {
  return parts.reduce((most, { height }) => Math.max(most, height), 0) + 1;
}

/** Braces in it are text. */
function asItIs(given: Json): Expanded {
  const value = masked(given);
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return { value, size: text.length, height: 1 };
}

function masked(value: Json): Json {
  if (Array.isArray(value)) return value.map(masked);
  if (!isObject(value)) return isSecretReference(value) ? MASK : value;
  return objectFrom(
    Object.entries(value).map(([key, part]) => [key, part && masked(part)]),
  );
}
