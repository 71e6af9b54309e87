import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { getAt } from "@/lib/patch/path";
import { toDraft, toSpec } from "@/lib/schema/draft";
import { applyEdit } from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import { isError } from "@/lib/schema/issue";
import { validate } from "@/lib/schema/validate";
import { customForm } from ".";
import { exactForm } from "./exact-form";

const numRuns = Number(process.env.SCHEMA_RUNS ?? 60);

const key = fc.constantFrom("a", "b", "c", "a.b/c", "x-1");
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });
const scalar = fc.constantFrom(
  ...[null, true, false, 0, 1, 2.5, -3, 80],
  ...["", "a", "b", "80", "true", "a\nb", "😀", "10.0.0.1", '"a"'],
);
const plain = { noNullPrototype: true };

const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(key, tie("value"), { maxKeys: 3, ...plain }),
  ),
}));
const document = fc.dictionary(key, value, { maxKeys: 3, ...plain });
const documents = fc.array(document, { minLength: 12, maxLength: 12 });

const type = fc.constantFrom(
  ...["string", "number", "integer", "boolean", "array", "object", "null"],
);
const small = fc.nat(2);
const one = (keywords: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record(keywords, plain);

function schemas(modern: boolean) {
  const leaf = fc.oneof(
    one({ type }),
    one({ type: fc.uniqueArray(type, { minLength: 2, maxLength: 3 }) }),
    one({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }) }),
    one({ const: value }),
    one({ minimum: small, exclusiveMaximum: fc.constant(80) }),
    one({ multipleOf: fc.constantFrom(2, 0.5) }),
    one({ minLength: small, maxLength: small }),
    one({ pattern: fc.constantFrom("^a", "^.$", "\\s", "^(?!a)\\S+$") }),
    one({ format: fc.constantFrom("ipv4", "hostname", "int32") }),
    one({ required: keys }),
    one({ minProperties: small, maxItems: small }),
    one({ uniqueItems: fc.constant(true) }),
    one({ default: value }),
  );
  const { schema } = fc.letrec<{ schema: object }>((tie) => {
    const self = tie("schema");
    const inner = fc.oneof(
      { arbitrary: self, weight: 8 },
      fc.boolean(),
      fc.constantFrom({ $ref: "#" }, { $ref: "#/definitions/part" }),
    );
    const some = fc.array(self, { minLength: 1, maxLength: 3 });
    const members = fc.dictionary(key, inner, { maxKeys: 3, ...plain });
    const tuple = fc.array(inner, { minLength: 1, maxLength: 2 });
    const nested = fc.oneof(
      { arbitrary: one({ properties: members }), weight: 4 },
      one({ additionalProperties: inner }),
      one({ patternProperties: one({ "^a": inner }) }),
      one({ propertyNames: leaf }),
      one({ items: inner }),
      one({ allOf: some }),
      one({ anyOf: some }),
      one({ oneOf: some }),
      one({ not: self }),
      one({ if: self, then: self, else: self }),
      one({ dependencies: one({ a: fc.oneof(keys, self) }) }),
      ...(modern
        ? [
            one({ prefixItems: tuple, items: inner }),
            one({ dependentRequired: one({ b: keys }) }),
            one({ contains: leaf, maxContains: fc.constant(2) }),
          ]
        : [one({ items: tuple, additionalItems: inner })]),
    );
    const merged = fc
      .tuple(fc.oneof(nested, leaf), nested)
      .map(([first, second]) =>
        "items" in first && "items" in second ? first : { ...first, ...second },
      );
    return { schema: fc.oneof({ maxDepth: 3 }, leaf, nested, merged) };
  });

  return fc
    .record({
      properties: fc.dictionary(key, schema, {
        minKeys: 1,
        maxKeys: 3,
        ...plain,
      }),
      rest: fc.option(schema, { freq: 2, nil: {} }),
      part: schema,
      closed: fc.boolean(),
    })
    .map(({ properties, rest, part, closed }) => ({
      $schema: modern
        ? "https://json-schema.org/draft/2020-12/schema"
        : "http://json-schema.org/draft-07/schema#",
      ...rest,
      type: "object",
      properties,
      definitions: { part },
      ...(modern &&
        closed &&
        !("if" in rest) && { unevaluatedProperties: false }),
    }));
}

const anySchema = fc.oneof(schemas(false), schemas(true));

const define = (schema: object) => ({
  kind: "sample",
  title: "Sample",
  description: "",
  format: "json" as const,
  schema: JSON.parse(JSON.stringify(schema)),
});

const options = { strict: false, validateSchema: false, allErrors: true };
const [old, modern] = [new Ajv(options), new Ajv2020(options)];
for (const ajv of [old, modern]) addFormats(ajv);

/** ajv's own code can throw where `patternProperties` follows a failed branch. */
function verdictOf(accepts: (spec: unknown) => boolean, spec: unknown) {
  try {
    return accepts(spec);
  } catch {
    return undefined;
  }
}

test("the server accepts exactly what ajv does, and the browser no less", () => {
  const seen = { valid: 0, invalid: 0 };
  fc.assert(
    fc.property(anySchema, documents, (schema, specs) => {
      const definition = define(schema);
      const ajv = schema.$schema.includes("2020") ? modern : old;
      const accepts = ajv.compile(definition.schema);
      const [server, browser] = [exactForm(definition), customForm(definition)];

      for (const spec of specs.map((s) => JSON.parse(JSON.stringify(s)))) {
        const errors = validate(server.root, spec, {}).filter(isError);
        const valid = verdictOf(accepts, spec);
        if (valid === undefined) continue;
        seen[valid ? "valid" : "invalid"]++;
        expect(errors.length === 0, JSON.stringify(spec)).toBe(valid);
        for (const { path } of errors) {
          expect(getAt(spec, path.slice(0, -1))).toBeDefined();
        }

        const early = validate(browser.root, spec, {}).filter(isError);
        if (valid || !browser.needsServer?.(spec)) {
          expect(early.length === 0, JSON.stringify(spec)).toBe(valid);
        }
      }
    }),
    { numRuns },
  );
  expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(numRuns);
});

test("any document survives being opened, copied and imported over another", () => {
  fc.assert(
    fc.property(anySchema, documents, (schema, specs) => {
      const { root } = customForm(define(schema));
      let previous = toDraft(root, {}, {});
      for (const spec of specs.map((s) => JSON.parse(JSON.stringify(s)))) {
        // A copy is worked out afresh, as a draft that arrives in an edit is.
        const draft = toDraft(root, spec, {});
        const copy = JSON.parse(JSON.stringify(draft));
        expect(toSpec(root, draft, {})).toEqual(spec);
        expect(toSpec(root, copy, {})).toEqual(spec);

        previous = editsToward(root, previous, spec, {}).reduce(
          applyEdit,
          previous,
        );
        expect(toSpec(root, previous, {})).toEqual(spec);
      }
    }),
    { numRuns },
  );
});
