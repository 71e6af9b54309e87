import { equal, type Json } from "@/lib/patch/json";
import {
  allowsType,
  certain,
  possibleParts,
  reach,
  typeOf,
  TYPES,
  type Choice,
  type JsonType,
  type Schema,
} from "../schema/schema";
import { tagsOf } from "../secrets";

/** Choices within choices multiply. */
const MAX_WAYS = 500;

/** One way to settle the choices of a place. */
interface Way {
  /** All that apply, the chosen branches first. */
  schemas: Schema[];
  /** Those that the branches added. */
  own: Schema[];
  settled: Choice[];
}

/** One sort of value that a place may hold. Without a type, any. */
export interface Alternative extends Way {
  type?: JsonType;
  values?: Json[];
}

const hasMembers = ({ properties, patterns, additional }: Schema) =>
  properties.size + patterns.length > 0 || additional !== undefined;

const hasItems = ({ items, prefix }: Schema) =>
  items !== undefined || prefix.length > 0;

/** A choice that only constrains, as between required members, needs no control. */
function isDrawn({ branches }: Choice): boolean {
  return reach(branches, ({ all, choices }) => [
    ...all,
    ...choices.flatMap((choice) => choice.branches),
  ]).some((s) => s.types || s.values || hasMembers(s) || hasItems(s));
}

function waysOf(start: Way): Way[] {
  const ways: Way[] = [];
  const pending = [start];
  for (let way = pending.pop(); way; way = pending.pop()) {
    const { schemas, settled } = way;
    const choice = schemas
      .flatMap(({ choices }) => choices)
      .find((choice) => !settled.includes(choice) && isDrawn(choice));
    if (!choice) ways.push(way);
    for (const branch of choice?.branches.toReversed() ?? []) {
      const added = certain([branch]).filter((s) => !schemas.includes(s));
      pending.push({
        schemas: [...added, ...schemas],
        own: [...added, ...way.own],
        settled: choice ? [...settled, choice] : settled,
      });
    }
    if (ways.length + pending.length > MAX_WAYS) return [start];
  }
  return ways;
}

/** The type that the keywords of a schema without one are about. */
function impliedType(schemas: Schema[]): JsonType | undefined {
  if (schemas.some(hasMembers)) return "object";
  if (schemas.some(hasItems)) return "array";
  const limits = schemas.flatMap(({ limits }) => limits.map(([name]) => name));
  if (schemas.some(({ pattern, format }) => pattern ?? format)) return "string";
  if (limits.some((name) => name.endsWith("Length"))) return "string";
  return limits.some((name) => /imum$/.test(name)) ? "number" : undefined;
}

function split(way: Way): Alternative[] {
  const { schemas } = way;
  if (schemas.some(({ never }) => never)) return [];
  const allowed = (type: JsonType) => schemas.every((s) => allowsType(s, type));

  const listed = schemas.find(({ values }) => values)?.values;
  if (listed) {
    const others = schemas.filter((s) => s.values && s.values !== listed);
    const values = listed.filter(
      (value) =>
        allowed(typeOf(value)) &&
        others.every((s) => s.values?.some((other) => equal(other, value))),
    );
    return values.length > 0 ? [{ ...way, values }] : [];
  }
  if (!schemas.some(({ types }) => types)) {
    return [{ ...way, type: impliedType(schemas) }];
  }
  return TYPES.filter(allowed)
    .filter((type) => type !== "integer" || !allowed("number"))
    .map((type) => ({ ...way, type }));
}

/** The sorts of value that `schemas` allow, in the order that they name them. */
export function alternativesOf(schemas: Schema[]): Alternative[] {
  const start: Way = { schemas, own: [], settled: [] };
  const all = waysOf(start).flatMap(split);

  // Objects that differ only in what they require are edited alike.
  const objects = all.filter(({ type }) => type === "object");
  const declared = (key: string) => schemas.some((s) => s.properties.has(key));
  const differs = ({ own }: Way) =>
    tagsOf(own).size > 0 ||
    own.some(
      ({ properties, patterns, additional }) =>
        ![...properties.keys()].every(declared) ||
        patterns.length > 0 ||
        (additional && !additional.never),
    );
  if (objects.length < 2 || objects.some(differs)) return all;
  return [
    ...all.filter(({ type }) => type !== "object"),
    { ...start, type: "object" },
  ];
}

export const isScalar = ({ type, values }: Alternative) =>
  values !== undefined ||
  (type !== undefined && type !== "object" && type !== "array");

export const isNull = ({ type, values }: Alternative) =>
  type === "null" || (values?.length === 1 && values[0] === null);

export const describesParts = (s: Schema) =>
  s.properties.size + s.patterns.length + s.prefix.length + s.choices.length >
    0 ||
  s.additional !== undefined ||
  s.items !== undefined;

/** An object of which nothing more is said has no fields to draw. */
export function isFreeObject(type: string, schemas: Schema[]): boolean {
  const isDescribed = (s: Schema) =>
    s.properties.size + s.patterns.length + s.required.length > 0 ||
    possibleParts(s).some((part) =>
      certain([part]).some((p) => p.properties.size > 0),
    ) ||
    [s.additional, s.unevaluatedProperties].some(
      (rest) => rest && (rest.never || Object.keys(rest.source).length > 0),
    );
  return type === "object" && !certain(schemas).some(isDescribed);
}
