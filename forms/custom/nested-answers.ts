/** Flat answers as the nested document that their `x-path` hints describe. */
import { nickelExport } from "@/forms/nickel";
import { excerpt, FileError } from "@/lib/formats/file-error";
import { specExports } from "@/lib/formats/spec-exports";
import {
  equal,
  isObject,
  keysOf,
  member,
  type JsonObject,
  type Slot,
} from "@/lib/patch/json";
import { getAt, setAt } from "@/lib/patch/path";
import { listed } from "@/lib/schema/messages";
import type { ExportFormat } from "@/lib/schema/tools";
import { hasPaths, membersOf, pathOf } from "./answer-paths";
import { hintedCondition } from "./schema/conditions";
import { readSchema } from "./schema/read-schema";
import { certain, type Schema } from "./schema/schema";

/**
 * Where some answers have a path, those without one only steer conditions, and
 * are left out. Throws a `FileError` if two answers cannot both have their place.
 */
export function nestAnswers(
  schema: JsonObject,
  spec: JsonObject,
): { document: JsonObject; leftOut: string[] } {
  const leftOut = new Set<string>();

  function nest(schemas: Schema[], value: Slot): Slot {
    if (Array.isArray(value)) {
      const rows = certain(schemas.flatMap(({ items }) => items ?? []));
      return value.map((row) => nest(rows, row) ?? null);
    }
    if (!isObject(value)) return value;

    const keepsNames = !hasPaths(schemas);
    const shows = (key: string) =>
      hintedCondition(schemas, key)?.(value) ?? true;
    // A hidden answer's default gives way to a shown answer with its path.
    const keys = keysOf(value);
    let document: Slot = {};
    for (const key of [
      ...keys.filter(shows),
      ...keys.filter((k) => !shows(k)),
    ]) {
      const path = keepsNames ? [key] : pathOf(schemas, key);
      const answer = nest(membersOf(schemas, key), member(value, key));
      if (!path) leftOut.add(key);
      else if (isFree(document, path)) document = setAt(document, path, answer);
      else if (shows(key) && !equal(getAt(document, path), answer)) {
        const message = `${excerpt(key)} belongs at ${excerpt(path.join("."))}, where another answer is. Change one of their paths.`;
        throw new FileError(message);
      }
    }
    return document;
  }

  const document = nest(certain([readSchema(schema).root]), spec);
  return {
    document: isObject(document) ? document : {},
    leftOut: [...leftOut],
  };
}

function isFree(document: Slot, [key, ...rest]: string[]): boolean {
  if (document === undefined) return true;
  if (key === undefined || !isObject(document)) return false;
  return isFree(member(document, key), rest);
}

/** None, unless the form gives its answers paths. */
export function nestedExports(schema: JsonObject): ExportFormat[] {
  if (!hasPaths(certain([readSchema(schema).root]))) return [];
  const nickel = nickelExport(() => schema, { nested: true });
  return [...specExports, nickel].map(({ id, label, filename, write }) => ({
    id: `nested-${id}`,
    label: label.replace("Everything", "Nested by path"),
    filename: filename.replace("spec", "config"),
    write(spec, context) {
      const { document, leftOut } = nestAnswers(schema, spec);
      const { text, warnings = [] } = write(document, context);
      const names = listed(leftOut.map(excerpt));
      const unplaced = names ? [`Left out for want of a path: ${names}.`] : [];
      return { text, warnings: [...unplaced, ...warnings] };
    },
  }));
}
