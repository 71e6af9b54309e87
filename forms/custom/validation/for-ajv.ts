import { equal, type Json } from "@/lib/patch/json";
import type { Choice, Schema } from "../schema/schema";

/** JSON Schema 2020-12, with the keywords that `compile` adds. */
type Written = boolean | Record<string, unknown>;

/** ajv passes over a property of this name, but not a pattern for it. */
const PROTO = "__proto__";
const PROTO_PATTERN = `^${PROTO}$`;

/** Fails in front of each branch of a choice, which marks where its errors begin. */
const divider = (first: boolean) => ({ not: {}, divides: { first } });

/** Fails with a single error, which nobody is shown. */
const silent = (written: Written) => ({ not: { not: written }, silent: true });

/**
 * Writes a schema for ajv. Each part has an `origin`, to explain its errors.
 *
 * A reference to a secret stands for a value that was checked on entry, so a
 * `trusting` part asks only for its type. Under `not` and `if`, where trust
 * would be turned into its opposite, it counts as the text that it is.
 */
export function forAjv(root: Schema): Written {
  const defined = [new Map<Schema, string>(), new Map<Schema, string>()];
  const pending: [name: string, schema: Schema, trusting: boolean][] = [];

  function refer(schema: Schema, trusting: boolean): Written {
    const known = defined[Number(trusting)];
    let name = known?.get(schema);
    if (name === undefined) {
      name = `s${pending.length}`;
      known?.set(schema, name);
      pending.push([name, schema, trusting]);
    }
    return { $ref: `#/$defs/${name}` };
  }

  function part(schema: Schema, trusting: boolean): Written {
    if (schema.never) return false;
    return schema.shared ? refer(schema, trusting) : write(schema, trusting);
  }

  function choose({ branches, exclusive }: Choice, trusting: boolean) {
    const divided = (written: Written[]) =>
      written.flatMap((branch, index) => [divider(index === 0), branch]);
    if (!exclusive || !trusting) {
      const written = divided(branches.map((branch) => part(branch, trusting)));
      return exclusive ? { oneOf: written } : { anyOf: written };
    }
    // Trust may let a branch match, but must not make it a second match.
    const literal = branches.map((branch) => refer(branch, false));
    return {
      anyOf: divided(branches.map((branch) => refer(branch, true))),
      if: { anyOf: literal },
      then: { oneOf: divided(literal) },
    };
  }

  function write(schema: Schema, trusting: boolean): Written {
    if (schema.never) return false;
    const origin = () => schema;
    const own = (inner?: Schema) => inner && part(inner, trusting);
    const { contains, values, shows, names } = schema;

    const logic = [
      ...schema.choices.map((choice) => withOrigin(choose(choice, trusting))),
      ...schema.conditionals.map(({ test, then, otherwise }) => ({
        if: part(test, false),
        then: own(then),
        else: own(otherwise),
      })),
    ];
    function withOrigin(written: { then?: object; [key: string]: unknown }) {
      const then = written.then && { ...written.then, origin };
      return { ...written, then, origin };
    }
    const content = {
      origin,
      ...Object.fromEntries(schema.limits),
      among: values && ((value: Json) => values.some((v) => equal(v, value))),
      pattern: schema.pattern?.source,
      formatted: schema.format,
      not: schema.not && part(schema.not, false),
      allOf: nonEmpty(logic),
    };
    const guarded =
      trusting && Object.values(content).filter(isSet).length > 1
        ? [{ if: { concealed: true }, else: content }]
        : [];

    const patterns = schema.patterns.map(({ pattern, schema }) => [
      pattern.source,
      own(schema),
    ]);
    const proto = schema.properties.get(PROTO);
    if (proto) patterns.push([PROTO_PATTERN, own(proto)]);
    const properties = [...schema.properties]
      .filter(([key]) => key !== PROTO)
      .map(([key, inner]) => [key, own(inner)]);
    const members = {
      origin,
      properties: nonEmpty(properties) && Object.fromEntries(properties),
      patternProperties: nonEmpty(patterns) && Object.fromEntries(patterns),
      additionalProperties: own(schema.additional),
    };
    // Beside a branch that failed, ajv's code for patterns would throw.
    const apart = patterns.length > 0;

    return {
      ...(!apart && members),
      ...(!trusting && content),
      origin,
      counted: schema.shared,
      type: schema.types,
      allOf: nonEmpty([
        ...(apart ? [members] : []),
        ...schema.all.map(own),
        ...(trusting ? guarded : logic),
      ]),
      shows,
      required: nonEmpty(schema.required),
      unevaluatedProperties: own(schema.unevaluatedProperties),
      propertyNames: names && silent(part(names, false)),
      prefixItems: nonEmpty(schema.prefix.map(own)),
      items: own(schema.items),
      unevaluatedItems: own(schema.unevaluatedItems),
      distinct: schema.unique || undefined,
      contains: contains && silent(part(contains.schema, false)),
      minContains: contains?.min,
      maxContains: contains?.max,
    };
  }

  const start = refer(root, Boolean(root.hasSecrets));
  const $defs: Record<string, Written> = {};
  for (const [name, schema, trusting] of pending) {
    $defs[name] = write(schema, trusting);
  }
  return { allOf: [start], $defs };
}

const isSet = (value: unknown) => value !== undefined;

function nonEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}
