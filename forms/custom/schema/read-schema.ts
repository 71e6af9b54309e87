import {
  equal,
  isObject,
  keysOf,
  member,
  nestsDeeperThan,
  type JsonObject,
} from "@/lib/patch/json";
import { getAt, toPointer, type Path } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import { readConditions } from "./conditions";
import { isOldDraft, usableKeywords } from "./keywords";
import { compilePattern, type Pattern } from "./pattern";
import { References } from "./references";
import {
  defined,
  isMarkedSecret,
  LIMITS,
  newSchema,
  TYPES,
  type Schema,
  type SchemaProblem,
} from "./schema";
import { settle } from "./settle";

const MAX_NESTING = 200;

/** Takes any document. What is reported as a problem accepts anything. */
export function readSchema(document: JsonObject): {
  root: Schema;
  problems: SchemaProblem[];
} {
  if (nestsDeeperThan(MAX_NESTING, document)) {
    const message = `The schema is nested deeper than ${MAX_NESTING} levels. Move its inner parts to \`$defs\`.`;
    return {
      root: newSchema(),
      problems: [{ path: [], message, severity: "error" }],
    };
  }
  const reader = new Reader(document);
  const root = reader.at([]);
  const schemas = reader.readAll();
  return { root, problems: [...reader.problems, ...settle(schemas)] };
}

class Reader {
  readonly problems: SchemaProblem[] = [];
  private readonly schemas = new Map<string, Schema>();
  private readonly patterns = new Map<string, Pattern | undefined>();
  private readonly references: References;

  constructor(private readonly document: JsonObject) {
    this.references = new References(document);
  }

  /** It is filled in later, so that references can go round in circles. */
  at(path: Path): Schema {
    const pointer = toPointer(path);
    const schema = this.schemas.get(pointer) ?? newSchema({ path });
    this.schemas.set(pointer, schema);
    return schema;
  }

  readAll(): Schema[] {
    for (const schema of this.schemas.values()) this.read(schema);
    return [...this.schemas.values()];
  }

  private report(path: Path, message: string, severe: boolean): void {
    const severity = severe ? "error" : "warning";
    this.problems.push({ path, message, severity });
  }

  private read(schema: Schema): void {
    const { path } = schema;
    const written = getAt(this.document, path);
    if (written === false) schema.never = true;
    if (typeof written === "boolean") return;
    if (!isObject(written)) {
      const message = "This must be a schema: an object, true or false.";
      return this.report(path, message, true);
    }
    schema.source = usableKeywords(
      written,
      isOldDraft(this.document),
      (key, ...problem) => this.report([...path, key], ...problem),
    );
    this.readValue(schema);
    this.readObject(schema);
    this.readArray(schema);
    this.readLogic(schema);

    const textless = schema.types?.every((type) =>
      /^(num|int|bool)/.test(type),
    );
    if (textless && isMarkedSecret(schema)) {
      const message =
        "Only text can be kept secret, so this value is stored and shown in the clear. Make it a `string`.";
      this.report(path, message, false);
    }
  }

  private part({ path, source }: Schema, keyword: string) {
    return source[keyword] === undefined
      ? undefined
      : this.at([...path, keyword]);
  }

  private parts({ path, source }: Schema, keyword: string): Schema[] {
    const list = source[keyword];
    return Array.isArray(list)
      ? list.map((_, index) => this.at([...path, keyword, index]))
      : [];
  }

  private pattern(schema: Schema, source: string, ...keys: string[]) {
    if (!this.patterns.has(source)) {
      this.patterns.set(source, compilePattern(source));
    }
    const pattern = this.patterns.get(source);
    if (!pattern) {
      schema.lenient = true;
      const message = `The pattern ${literal(source)} is not checked, because it cannot run in linear time or is malformed. Write it without back-references, lookaheads after its start, or counts above 1000.`;
      this.report([...schema.path, ...keys], message, false);
    }
    return pattern;
  }

  private readValue(schema: Schema): void {
    const { source } = schema;
    const named = [source.type ?? []].flat();
    if (source["x-kubernetes-int-or-string"] === true && named.length === 0) {
      named.push("integer", "string");
    }
    if (named.length > 0) {
      if (source.nullable === true) named.push("null");
      schema.types = TYPES.filter((type) => named.includes(type));
    }

    if (Array.isArray(source.enum)) schema.values = source.enum;
    if (source.const !== undefined) {
      const listed = schema.values?.some((v) => equal(v, source.const));
      if (listed === false) schema.never = true;
      else schema.values = [source.const];
    }

    for (const name of LIMITS) {
      const limit = source[name];
      if (typeof limit !== "number") continue;
      // Draft 4 makes a bound exclusive with a flag beside it.
      if (name === "minimum" && source.exclusiveMinimum === true) {
        schema.limits.push(["exclusiveMinimum", limit]);
      } else if (name === "maximum" && source.exclusiveMaximum === true) {
        schema.limits.push(["exclusiveMaximum", limit]);
      } else schema.limits.push([name, limit]);
    }
    if (typeof source.pattern === "string") {
      schema.pattern = this.pattern(schema, source.pattern, "pattern");
    }
    if (typeof source.format === "string") schema.format = source.format;
    if (source["x-when"]) schema.when = readConditions(source["x-when"]);
  }

  private readObject(schema: Schema): void {
    const { path, source } = schema;
    for (const key of keysOf(source.properties)) {
      schema.properties.set(key, this.at([...path, "properties", key]));
    }
    schema.required = [...new Set([source.required ?? []].flat().map(String))];
    schema.additional = this.part(schema, "additionalProperties");
    schema.unevaluatedProperties = this.part(schema, "unevaluatedProperties");
    schema.names = this.part(schema, "propertyNames");

    const unmatchable: Schema[] = [];
    for (const key of keysOf(source.patternProperties)) {
      const pattern = this.pattern(schema, key, "patternProperties", key);
      const part = this.at([...path, "patternProperties", key]);
      if (pattern) schema.patterns.push({ pattern, schema: part });
      else unmatchable.push(part);
    }
    if (unmatchable.length > 0) {
      // Any other key might have matched.
      const branches = [...unmatchable, schema.additional ?? newSchema()];
      schema.additional = newSchema({
        path: [...path, "patternProperties"],
        choices: [{ branches, exclusive: false }],
      });
    }
  }

  private readArray(schema: Schema): void {
    const { items, minContains, maxContains, uniqueItems } = schema.source;
    const tuple = Array.isArray(items);
    schema.prefix = this.parts(schema, tuple ? "items" : "prefixItems");
    schema.items = this.part(schema, tuple ? "additionalItems" : "items");
    schema.unevaluatedItems = this.part(schema, "unevaluatedItems");
    schema.unique = uniqueItems === true;
    const contained = this.part(schema, "contains");
    schema.contains = contained && {
      schema: contained,
      min: Number(minContains ?? 1),
      max: typeof maxContains === "number" ? maxContains : undefined,
    };
  }

  private readLogic(schema: Schema): void {
    schema.all = defined([
      this.follow(schema, "$ref"),
      this.follow(schema, "$dynamicRef"),
      this.follow(schema, "$recursiveRef"),
      ...this.parts(schema, "allOf"),
    ]);
    schema.choices = [
      { branches: this.parts(schema, "oneOf"), exclusive: true },
      { branches: this.parts(schema, "anyOf"), exclusive: false },
    ].filter(({ branches }) => branches.length > 0);
    schema.not = this.part(schema, "not");

    const test = this.part(schema, "if");
    if (test) {
      const then = this.part(schema, "then");
      const otherwise = this.part(schema, "else");
      schema.conditionals.push({ test, then, otherwise });
    }
    this.readDependencies(schema, "dependencies");
    this.readDependencies(schema, "dependentRequired");
    this.readDependencies(schema, "dependentSchemas");
  }

  private readDependencies(schema: Schema, keyword: string): void {
    for (const key of keysOf(schema.source[keyword])) {
      const needed = member(schema.source[keyword], key);
      schema.conditionals.push({
        test: newSchema({ types: ["object"], required: [key] }),
        then: Array.isArray(needed)
          ? newSchema({ required: needed.map(String) })
          : this.at([...schema.path, keyword, key]),
      });
    }
  }

  private follow(schema: Schema, keyword: string): Schema | undefined {
    const reference = schema.source[keyword];
    if (typeof reference !== "string") return undefined;
    const target =
      keyword === "$ref"
        ? this.references.resolve(reference, schema.path)
        : this.references.resolveDynamic(reference, schema.path);
    if (typeof target !== "string") {
      return Object.assign(this.at(target), { shared: true });
    }

    schema.lenient = true;
    this.report(
      [...schema.path, keyword],
      target === "remote"
        ? `${literal(reference)} is in another document, which is never fetched, so this part accepts anything. Copy it into \`$defs\` to have it checked.`
        : `${literal(reference)} leads nowhere in this schema. Check its spelling, or add the definition.`,
      target === "missing",
    );
    return undefined;
  }
}
