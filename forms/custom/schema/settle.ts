/** What can only be worked out once all of a document's schemas are read. */
import { toPointer } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { hintedCondition } from "./conditions";
import {
  certain,
  defined,
  isMarkedSecret,
  newSchema,
  possibleParts,
  reach,
  type Schema,
  type SchemaProblem,
} from "./schema";

const MAX_CHAIN = 100;

export function settle(read: Schema[]): SchemaProblem[] {
  const problems = cutCycles(read);
  const schemas = reach(read, partsOf);
  const holders = new Map(schemas.map((schema) => [schema, new Set<Schema>()]));
  for (const schema of schemas) {
    for (const part of partsOf(schema)) holders.get(part)?.add(schema);
  }
  const holding = (test: (schema: Schema) => boolean | undefined) =>
    reach(schemas.filter(test), (schema) => [...(holders.get(schema) ?? [])]);

  for (const schema of holding(isMarkedSecret)) schema.hasSecrets = true;
  for (const schema of holding(({ lenient }) => lenient)) schema.lenient = true;
  for (const schema of schemas) if (schema.lenient) relax(schema);
  if (schemas.some(({ when }) => when)) schemas.forEach(requireOnlyIfShown);
  return problems;
}

/** The parts that apply to the very value that their schema does. */
function partsInPlace(schema: Schema): Schema[] {
  const tests = schema.conditionals.map(({ test }) => test);
  return defined([
    ...schema.all,
    ...possibleParts(schema),
    ...tests,
    schema.not,
  ]);
}

function partsOf(schema: Schema): Schema[] {
  return defined([
    ...partsInPlace(schema),
    ...schema.properties.values(),
    ...schema.patterns.map((entry) => entry.schema),
    ...schema.prefix,
    schema.additional,
    schema.names,
    schema.items,
    schema.contains?.schema,
    schema.unevaluatedProperties,
    schema.unevaluatedItems,
  ]);
}

/** Validating would never end if a schema applied itself to the same value. */
function cutCycles(schemas: Schema[]): SchemaProblem[] {
  const problems: SchemaProblem[] = [];
  const lengths = new Map<Schema, number>();
  const chain: Schema[] = [];

  function cut(schema: Schema, message: string): number {
    const { path, source } = schema;
    const at = source.$ref === undefined ? path : [...path, "$ref"];
    problems.push({ path: at, message, severity: "error" });
    const nothing = { all: [], choices: [], conditionals: [], not: undefined };
    Object.assign(schema, nothing, { lenient: true });
    return 0;
  }

  function measure(schema: Schema): number {
    const parts = partsInPlace(schema);
    const repeated = parts.find((part) => chain.includes(part));
    if (repeated) {
      const circle = [...chain.slice(chain.indexOf(repeated)), repeated]
        .filter(({ shared }) => shared)
        .map(({ path }) => literal(`#${toPointer(path)}`));
      return cut(
        schema,
        `This reference goes round in a circle and never reaches a schema: ${circle.join(" → ")}. A schema may refer to itself only inside a property or an item.`,
      );
    }
    const length =
      chain.length > MAX_CHAIN
        ? Infinity
        : parts.reduce((most, part) => Math.max(most, visit(part) + 1), 0);
    if (length <= MAX_CHAIN) return length;
    return cut(
      schema,
      `More than ${MAX_CHAIN} references follow one another here. Refer to the last one directly.`,
    );
  }

  function visit(schema: Schema): number {
    const known = lengths.get(schema);
    if (known !== undefined) return known;
    chain.push(schema);
    const length = measure(schema);
    chain.pop();
    lengths.set(schema, length);
    return length;
  }

  for (const schema of schemas) visit(schema);
  return problems;
}

/**
 * A part that accepts too much must not make its holder refuse too much, as it
 * would under `not`, or as a second match in a `oneOf`.
 */
function relax(schema: Schema): void {
  if (schema.not?.lenient) schema.not = undefined;
  if (schema.contains?.schema.lenient) schema.contains.max = undefined;
  for (const choice of schema.choices) {
    if (choice.branches.some(({ lenient }) => lenient)) {
      choice.exclusive = false;
    }
  }
  for (const { test, then, otherwise } of schema.conditionals) {
    if (!test.lenient) continue;
    const passing = newSchema({ all: defined([test, then]) });
    const branches = [passing, otherwise ?? newSchema()];
    passing.hasSecrets = then?.hasSecrets;
    schema.choices.push({ branches, exclusive: false });
  }
  schema.conditionals = schema.conditionals.filter(({ test }) => !test.lenient);

  const unknownMembers = reach([schema], partsInPlace).some(
    (part) => part.lenient && part.source.$ref && part.all.length === 0,
  );
  if (unknownMembers) {
    schema.unevaluatedProperties = undefined;
    schema.unevaluatedItems = undefined;
  }
}

function requireOnlyIfShown(schema: Schema): void {
  const described = certain([schema]);
  schema.required = schema.required.filter((key) => {
    const shows = hintedCondition(described, key);
    if (!shows) return true;
    const then = newSchema({ required: [key] });
    schema.conditionals.push({ test: newSchema({ shows }), then });
    return false;
  });
}
