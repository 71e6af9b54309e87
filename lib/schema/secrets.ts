/**
 * A spec never holds a secret, only a reference to it. One resource's equal
 * secrets have one reference, so specs compare and merge as they otherwise do.
 */
import { isObject, member, type JsonObject, type Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import { branchOf, type Field, type FieldOf } from "./field";

export const REFERENCE_PREFIX = "secret://";

/** Finds them inside longer text. */
export const REFERENCES = /secret:\/\/[0-9a-f]{24}/g;

const REFERENCE = new RegExp(`^${REFERENCES.source}$`);

export function isSecretReference(value: unknown): boolean {
  return typeof value === "string" && REFERENCE.test(value);
}

export function mayBeSecret(field: Field): boolean {
  if (field.widget === "text") return field.secret !== undefined;
  return field.widget === "password";
}

export function isSecret(field: Field, siblings: JsonObject): boolean {
  if (field.widget === "text") return field.secret?.(siblings) ?? false;
  return field.widget === "password";
}

const holders = new WeakMap<Field, boolean>();

export function holdsSecrets(field: Field): boolean {
  let holds = holders.get(field);
  if (holds === undefined) {
    holds =
      mayBeSecret(field) ||
      field.findSecrets !== undefined ||
      (field.widget === "json" && field.secretField !== undefined) ||
      storedParts(field).some(holdsSecrets);
    holders.set(field, holds);
  }
  return holds;
}

function storedParts(field: Field): Field[] {
  switch (field.widget) {
    case "group":
      return Object.values(field.fields);
    case "list":
      return [field.row];
    case "variant":
      return Object.values(field.branches).map((branch) => branch.field);
    case "projection":
      return [field.stored];
    default:
      return [];
  }
}

/** A secret in the clear, or a reference to one, and where a spec has it. */
export interface FoundSecret {
  path: Path;
  field: Field;
  value: string;
  /** Only its key makes it one: the same text elsewhere is no secret. */
  byKey?: boolean;
}

export function* secretsIn(
  field: Field,
  value: Slot,
  path: Path = [],
  siblings: JsonObject = {},
): Iterable<FoundSecret> {
  if (!holdsSecrets(field)) return;
  if (field.findSecrets && value !== undefined) {
    for (const found of field.findSecrets(value)) {
      yield { ...found, path: [...path, ...found.path] };
    }
  } else if (field.widget === "group" && isObject(value)) {
    for (const [key, child] of Object.entries(field.fields)) {
      yield* secretsIn(child, member(value, key), [...path, key], value);
    }
  } else if (field.widget === "list" && Array.isArray(value)) {
    for (const [index, row] of value.entries()) {
      yield* secretsIn(field.row, row, [...path, index]);
    }
  } else if (field.widget === "variant") {
    const branch = field.branches[branchOf(field, value) ?? ""];
    if (branch) yield* secretsIn(branch.field, value, path, siblings);
  } else if (field.widget === "projection") {
    yield* secretsIn(field.stored, value, path, siblings);
  } else if (field.widget === "json" && field.secretField) {
    for (const found of secretsByKey(field, value, "")) {
      yield { ...found, path: [...path, ...found.path] };
    }
  } else if (typeof value === "string" && value !== "") {
    if (isSecret(field, siblings)) yield { path, field, value };
  }
}

/** An edit copies only the tables on its way, so the others need no search. */
const searched = new WeakMap<object, { by: Field; found: FoundSecret[] }>();

/** A list's items go by the list's key. */
function secretsByKey(
  table: FieldOf<"json">,
  value: Slot,
  key: string,
): FoundSecret[] {
  if (typeof value === "string") {
    const field = value === "" ? undefined : table.secretField?.(key, value);
    return field ? [{ path: [], field, value, byKey: true }] : [];
  }
  const inside = (step: string | number, part: Slot, name: string) =>
    secretsByKey(table, part, name).map((found) => ({
      ...found,
      path: [step, ...found.path],
    }));
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => inside(index, item, key));
  }
  if (!isObject(value)) return [];

  const known = searched.get(value);
  if (known?.by === table) return known.found;
  const found = Object.entries(value).flatMap(([name, part]) =>
    inside(name, part, name),
  );
  searched.set(value, { by: table, found });
  return found;
}

export function clearSecretsIn(field: Field, value: Slot): FoundSecret[] {
  return [...secretsIn(field, value)].filter(
    (secret) => !isSecretReference(secret.value),
  );
}

/** A secret as it is stored. */
export interface Secret {
  value: string;
  scope?: string;
}

export function toSecret(
  { field, value }: Pick<FoundSecret, "field" | "value">,
  spec: JsonObject,
): Secret {
  return {
    value: String(field.normalize?.(value) ?? value),
    scope: field.secretScope?.(spec),
  };
}
