import {
  isObject,
  objectFrom,
  type Json,
  type JsonObject,
} from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { isSecretReference } from "@/lib/schema/secrets";
import type { KeyPath } from "../merge";
import { Expansion, Unresolvable } from "./expansion";
import { faultMessage, type Fault } from "./faults";
import type { Sources } from "./sources";
import { hasPlaceholder } from "./template";

export { MASK } from "./expansion";
export type { Fault, Sources };

export interface Resolved {
  /** Secrets are masked. A value with a fault stays as it was written. */
  value: JsonObject;
  faults: Fault[];
}

/** Replaces the placeholders in a merged document. */
export function interpolate(
  document: JsonObject,
  sources: Sources,
  /** Whether a key's text is a secret, even if it is not a reference to one. */
  isSecret: (path: KeyPath) => boolean = () => false,
): Resolved {
  const expansion = new Expansion(document, sources, isSecret);
  const faults: Fault[] = [];

  function resolve(value: Json, path: KeyPath): Json {
    if (Array.isArray(value)) {
      return value.map((item, i) => resolve(item, [...path, String(i)]));
    }
    if (isObject(value)) return resolveTable(value, path);
    if (typeof value !== "string") return value;
    if (
      !hasPlaceholder(value) &&
      !isSecretReference(value) &&
      !isSecret(path)
    ) {
      return value;
    }
    try {
      return expansion.valueOf(path, value);
    } catch (error) {
      if (!(error instanceof Unresolvable)) throw error;
      const { reason: cause, chain, text } = error;
      const message = faultMessage(cause, chain, text);
      faults.push({ path, cause, chain, message });
      return value;
    }
  }

  function resolveTable(table: JsonObject, path: KeyPath): JsonObject {
    return objectFrom(
      Object.entries(table).map(([key, value]) => [
        key,
        value && resolve(value, [...path, key]),
      ]),
    );
  }

  return { value: resolveTable(document, []), faults };
}

const indexes = new WeakMap<Resolved, Map<string, Fault>>();

/** The first fault at a key or inside it. */
export function faultAt(resolved: Resolved, path: KeyPath): Fault | undefined {
  let index = indexes.get(resolved);
  if (!index) {
    index = new Map(
      resolved.faults
        .toReversed()
        .flatMap((fault) =>
          fault.path.map((_, i) => [
            toPointer(fault.path.slice(0, i + 1)),
            fault,
          ]),
        ),
    );
    indexes.set(resolved, index);
  }
  return index.get(toPointer(path));
}
