import { hintOf } from "./schema/conditions";
import { certain, type Schema } from "./schema/schema";

export function membersOf(schemas: Schema[], key: string): Schema[] {
  return certain(
    schemas.flatMap(({ properties }) => properties.get(key) ?? []),
  );
}

/** Where a member's `x-path` hint puts it. */
export function pathOf(schemas: Schema[], key: string): string[] | undefined {
  const path = hintOf(membersOf(schemas, key), "x-path");
  return Array.isArray(path) && path.length > 0 ? path.map(String) : undefined;
}

export function hasPaths(schemas: Schema[]): boolean {
  return schemas.some(({ properties }) =>
    [...properties.keys()].some((key) => pathOf(schemas, key)),
  );
}
