/** What a schema always asks of a value, as far as a Nickel contract can say it. */
import { hasPaths, pathOf } from "@/forms/custom/answer-paths";
import {
  allowsType,
  certain,
  defined,
  memberSchemas,
  TYPES,
  type JsonType,
  type Schema,
} from "@/forms/custom/schema/schema";
import type { Json } from "@/lib/patch/json";

export interface Member {
  contract: Contract;
  optional: boolean;
  doc?: string;
}

export interface Contract {
  /** Without them, any value will do. */
  types?: JsonType[];
  values?: Json[];
  members?: Map<string, Member>;
  /** Whether members that it does not name are refused. */
  closed?: boolean;
  /** Of an array's items, or of a map's values. */
  each?: Contract;
}

/** References are written out where they are used, which can multiply them. */
const MAX_PARTS = 20_000;
const MAX_DEPTH = 32;

function typesOf(schemas: Schema[], depth = 0): JsonType[] {
  const choices = depth < 2 ? schemas.flatMap((one) => one.choices) : [];
  const offered = choices.map(({ branches }) =>
    branches.flatMap((branch) => typesOf(certain([branch]), depth + 1)),
  );
  return TYPES.filter(
    (type) =>
      schemas.every((schema) => allowsType(schema, type)) &&
      offered.every((types) => types.includes(type)),
  );
}

function docOf(schemas: Schema[]): string | undefined {
  const [title, description] = ["title", "description"].map((key) =>
    schemas.map(({ source }) => source[key]).find((t) => typeof t === "string"),
  );
  return [title, description].filter(Boolean).join(": ") || undefined;
}

/** With `nested`, it describes the document that `nestAnswers` makes. */
export function contractOf(root: Schema, nested: boolean): Contract {
  let parts = 0;

  function describe(given: Schema[], outer: Schema[][]): Contract {
    const schemas = certain(given);
    const types = typesOf(schemas);
    const values = schemas.find((schema) => schema.values)?.values;
    const plain = { values, ...(types.length < TYPES.length && { types }) };
    const recurs = schemas.some(
      (schema) =>
        schema.properties.size > 0 && outer.some((o) => o.includes(schema)),
    );
    if (recurs || outer.length > MAX_DEPTH || ++parts > MAX_PARTS) return plain;

    const within = (inner: Schema[]) => describe(inner, [...outer, schemas]);
    if (types.join() === "array") {
      const uniform = schemas.filter(({ prefix }) => prefix.length === 0);
      return { ...plain, each: within(defined(uniform.map((s) => s.items))) };
    }
    const keys = new Set(schemas.flatMap((s) => [...s.properties.keys()]));
    // A schema often lists its properties without saying that it is an object.
    const implied = !plain.types && keys.size > 0;
    if (types.join() !== "object" && !implied) return plain;

    const others = defined(
      schemas.map((s) => (s.patterns.length > 0 ? undefined : s.additional)),
    );
    const record: Contract = { types: ["object"] };
    if (keys.size === 0) return { ...record, each: within(others) };

    const members = new Map<string, Member>();
    const moved = nested && hasPaths(schemas);
    for (const key of keys) {
      const own = schemas.flatMap((schema) => memberSchemas(schema, key));
      place(members, moved ? (pathOf(schemas, key) ?? []) : [key], {
        contract: within(own),
        optional: !schemas.some(({ required }) => required.includes(key)),
        doc: docOf(certain(own)),
      });
    }
    const closed = !moved && others.some(({ never }) => never);
    return { ...record, members, closed };
  }

  return describe([root], []);
}

/** Answers that share a place may differ in type, so it then takes anything. */
function place(
  members: Map<string, Member>,
  [key, ...rest]: string[],
  member: Member,
): void {
  if (key === undefined) return;
  const taken = members.get(key);
  if (rest.length === 0) {
    members.set(key, taken ? { contract: {}, optional: true } : member);
    return;
  }
  const parent: Member = taken ?? {
    contract: { types: ["object"], members: new Map() },
    optional: true,
  };
  parent.optional &&= member.optional;
  members.set(key, parent);
  if (parent.contract.members) place(parent.contract.members, rest, member);
}
