/** Which members an object may have, and when each of them shows. */
import { member, objectFrom, type JsonObject } from "@/lib/patch/json";
import { hintedCondition, hintOf } from "../schema/conditions";
import {
  certain,
  newSchema,
  possibleParts,
  reach,
  type Choice,
  type Schema,
} from "../schema/schema";
import { tagsOf } from "../secrets";
import { interpret } from "../validation/interpret";

/** A schema that is reached in more ways than this is taken to apply always. */
const MAX_ROUTES = 16;

/** Tests that must all come out as `wanted`, for a schema to apply. */
type Route = { test: Schema; wanted: boolean }[];

/** The schemas that apply to an object in some cases, and in which. */
export function possibleSchemas(
  schemas: Schema[],
  settled: Choice[],
  inherited: Schema[],
): Map<Schema, Route[]> {
  const found = new Map<Schema, Route[]>();

  function visit(schema: Schema | undefined, route: Route): void {
    if (!schema || schemas.includes(schema)) return;
    const routes = found.get(schema) ?? [];
    if (routes.some(({ length }) => length === 0)) return;
    const taken = routes.length < MAX_ROUTES ? route : [];
    found.set(schema, [...routes, taken]);
    for (const part of schema.all) visit(part, taken);
    visitCases(schema, taken);
  }

  function visitCases({ choices, conditionals }: Schema, route: Route): void {
    for (const { test, then, otherwise } of conditionals) {
      visit(then, [...route, { test, wanted: true }]);
      visit(otherwise, [...route, { test, wanted: false }]);
    }
    for (const choice of choices.filter((c) => !settled.includes(c))) {
      for (const branch of choice.branches) {
        visit(branch, [...route, ...tagTest(branch)]);
      }
    }
  }

  for (const schema of schemas) visitCases(schema, []);
  for (const schema of inherited) visit(schema, []);
  return found;
}

/** Where branches show side by side, a discriminator says which is meant. */
function tagTest(branch: Schema): Route {
  const schemas = certain([branch]);
  const tags = [...tagsOf(schemas)];
  if (tags.length === 0) return [];
  const test = newSchema({
    properties: new Map(tags.map(([k, v]) => [k, newSchema({ values: [v] })])),
    required: tags
      .map(([key]) => key)
      .filter((key) => schemas.some(({ required }) => required.includes(key))),
  });
  return [{ test, wanted: true }];
}

/** The members that decide a test, or nothing if any might. */
function keysRead(test: Schema): string[] | undefined {
  const parts = reach([test], (schema) => [
    ...schema.all,
    ...possibleParts(schema),
    ...schema.conditionals.map(({ test }) => test),
    ...(schema.not ? [schema.not] : []),
  ]);
  const readsAll = (s: Schema) =>
    s.additional ??
    s.names ??
    s.values ??
    s.shows ??
    s.patterns[0] ??
    s.limits[0];
  if (parts.some(readsAll)) return undefined;
  return parts.flatMap((s) => [...s.properties.keys(), ...s.required]);
}

interface Condition {
  reads: string[];
  holds(siblings: JsonObject): boolean;
}

function conditionOf(
  key: string,
  schemas: Schema[],
  possible: Map<Schema, Route[]>,
): Condition | undefined {
  const everywhere = [...schemas, ...possible.keys()];
  const hinted = hintedCondition(everywhere, key);
  if (hinted) {
    const siblingsOf = (name: string) =>
      certain(everywhere.flatMap((s) => s.properties.get(name) ?? [])).flatMap(
        ({ when = [] }) => when.map(({ field }) => field),
      );
    return { reads: siblingsOf(key), holds: hinted };
  }

  const mentions = (s: Schema) =>
    s.properties.has(key) || s.required.includes(key);
  if (schemas.some(mentions)) return undefined;
  const routes = [...possible].flatMap(([schema, routes]) =>
    mentions(schema) && !schema.properties.get(key)?.never ? routes : [],
  );
  const reads = routes.flat().map(({ test }) => keysRead(test));
  const always = routes.length === 0 || routes.some((r) => r.length === 0);
  if (always || reads.includes(undefined)) return undefined;
  return {
    reads: reads.flatMap((keys) => keys ?? []),
    holds: (siblings) =>
      routes.some((route) =>
        route.every(({ test, wanted }) => {
          const verdict = interpret(test, siblings);
          return wanted ? !verdict.fails : !verdict.passes;
        }),
      ),
  };
}

/** Each condition sees only the siblings that show, and `reads` all it needs. */
export function conditionsOf(
  keys: string[],
  schemas: Schema[],
  possible: Map<Schema, Route[]>,
): Map<string, Condition> {
  const direct = new Map<string, Condition>();
  for (const key of keys) {
    const condition = conditionOf(key, schemas, possible);
    if (condition) direct.set(key, condition);
  }

  function readsOf(key: string): string[] {
    const found = new Set(direct.get(key)?.reads);
    for (const name of found) {
      for (const next of direct.get(name)?.reads ?? []) found.add(next);
    }
    return [...found];
  }
  // A member that decides whether it shows could never be filled in.
  const circular = [...direct.keys()].filter((k) => readsOf(k).includes(k));
  for (const key of circular) direct.delete(key);

  function shows(key: string, all: JsonObject, known: Map<string, boolean>) {
    const condition = direct.get(key);
    if (condition && !known.has(key)) {
      const siblings = readsOf(key)
        .filter((name) => shows(name, all, known))
        .map((name) => [name, member(all, name)] as const);
      known.set(key, condition.holds(objectFrom(siblings)));
    }
    return known.get(key) ?? true;
  }

  return new Map(
    [...direct.keys()].map((key) => [
      key,
      { reads: readsOf(key), holds: (all) => shows(key, all, new Map()) },
    ]),
  );
}

/** Those that `x-order` names come first. */
export function memberKeys(schemas: Schema[]): string[] {
  const declared = new Set([
    ...schemas.flatMap(({ properties }) => [...properties.keys()]),
    ...schemas.flatMap(({ required }) => required),
  ]);
  const order = [hintOf(schemas, "x-order") ?? []].flat().map(String);
  return [...new Set([...order.filter((k) => declared.has(k)), ...declared])];
}
