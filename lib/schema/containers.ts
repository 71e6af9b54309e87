import * as z from "zod";
import { isObject, member, type Json, type Slot } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import type {
  Basics,
  Branch,
  Context,
  Field,
  GroupWidget,
  ListWidget,
  Preset,
  ProjectionWidget,
  ValueOf,
  VariantWidget,
} from "./field";
import { defineField } from "./inputs";
import { validate } from "./validate";

type Fields = Record<string, Field>;
type SchemasOf<F extends Fields> = { [Key in keyof F]: F[Key]["schema"] };
type GroupSchema<F extends Fields> = z.ZodObject<SchemasOf<F>>;

function mapFields<T>(fields: Fields, pick: (field: Field) => T) {
  return Object.fromEntries(
    Object.entries(fields).map(([key, field]) => [key, pick(field)]),
  );
}

/** An object. Members that it has no field for are kept as they are. */
export function group<F extends Fields>(
  fields: F,
  settings: Basics<z.infer<GroupSchema<NoInfer<F>>>> & {
    /** Merge it whole: halves from two people would mean what neither chose. */
    atomic?: boolean;
    /** A value that means the same as absence. */
    empty?: Json;
  },
): Field<GroupSchema<F>, GroupWidget> {
  const { atomic, empty, ...basics } = settings;
  const schemas = mapFields(fields, ({ schema, when }) =>
    when ? schema.optional() : schema,
  );
  const members = mapFields(fields, (field) => field.shape);
  return defineField(
    { ...basics, fields, widget: "group" as const },
    // Mapping over the fields keeps their keys but loses their types.
    z.object(schemas as SchemasOf<F>),
    atomic ? { type: "value", empty } : { type: "object", members, empty },
  );
}

/** Repeating rows. */
export function list<Schema extends z.ZodType>(
  row: Field<Schema>,
  settings: Basics<z.infer<NoInfer<Schema>>[]> &
    Partial<Omit<ListWidget, "widget" | "row">> & { presets?: Preset[] },
): Field<z.ZodArray<Schema>, ListWidget> {
  const { display = "rows", keys = [], ordered = false, min, max } = settings;
  const { jointKeys } = settings;
  let schema = z.array(row.schema);
  if (min !== undefined) schema = schema.min(min);
  if (max !== undefined) schema = schema.max(max);
  return defineField(
    { ...settings, row, display, keys, ordered, widget: "list" as const },
    schema,
    { type: "list", row: row.shape, keys, jointKeys, ordered, empty: [] },
  );
}

/** One of several alternatives. Each branch's label names its choice. */
export function variant<B extends Record<string, Branch>>(
  branches: B,
  settings: Basics<ValueOf<NoInfer<B>[keyof B]["field"]>> & {
    noneLabel?: string;
  },
): Field<z.ZodUnion<B[keyof B]["field"]["schema"][]>, VariantWidget> {
  return defineField(
    { ...settings, branches, widget: "variant" as const },
    z.union(Object.values(branches).map((branch) => branch.field.schema)),
  );
}

/** A branch that is recognised by having the member `key`. */
export function branchWith<F extends Field>(key: string, field: F) {
  return { field, matches: (value: Json) => member(value, key) !== undefined };
}

/** Edits `stored` through `shown`. The stored field validates and merges. */
export function projection<Schema extends z.ZodType>(
  stored: Field<Schema>,
  settings: Omit<ProjectionWidget, "widget" | "stored">,
): Field<Schema, ProjectionWidget> {
  const { label, help, initial, when, schema, shape } = stored;
  const basics = { label, help, initial, when, schema, shape };
  return { ...basics, ...settings, stored, widget: "projection" };
}

/** String keys and values, edited as rows so that keys can be half-typed. */
export function keyValueMap({
  key,
  value,
  rowLabel,
  max,
  emptyText,
  ...basics
}: Basics<Record<string, string>> & {
  key: Field<z.ZodType<string>>;
  value: Field<z.ZodType<string>>;
  rowLabel: string;
  max?: number;
  emptyText?: string;
}) {
  const { label, help } = basics;
  const rows = list(group({ key, value }, { label: rowLabel }), {
    label,
    help,
    max,
    emptyText,
    display: "grid",
    keys: ["key"],
  });

  function* withinLimits(map: Record<string, string>, context: Context) {
    const entries = Object.entries(map);
    if (max !== undefined && entries.length > max) {
      yield { message: `At most ${max} are allowed; remove some.` };
    }
    for (const [name, text] of entries) {
      const path = [name];
      if (name === "") {
        yield { path, message: "Enter a key." };
        continue;
      }
      // A fix can set a value, but not rename its key.
      for (const { message, severity } of validate(key, name, context)) {
        yield { path, message, severity };
      }
      for (const { message, severity, fix } of validate(value, text, context)) {
        yield { path, message, severity, fix: fix && { ...fix, path } };
      }
    }
  }

  const shape: Shape = { type: "object", members: {}, empty: {} };
  const stored = defineField(
    {
      ...basics,
      rules: [withinLimits, ...(basics.rules ?? [])],
      widget: "json" as const,
    },
    textMap,
    shape,
  );

  const field = projection(stored, {
    shown: rows,
    read: (map) =>
      Object.entries(isObject(map) ? map : {}).map(([key, value]) => ({
        key,
        value,
      })),
    write: rowsToMap,
    locate: ([name], _map, shown) => {
      const rows = Array.isArray(shown) ? shown : [];
      const index = rows.findIndex((row) => member(row, "key") === name);
      return index < 0 ? [] : [index, "value"];
    },
  });
  const schema = z.record(key.schema, value.schema).meta({
    ...stored.schema.meta(),
    ...(max !== undefined && { maxProperties: max }),
  });
  return { ...field, schema };
}

/** Checks types alone. `z.record` would pass anything under `__proto__`. */
const textMap = z
  .custom<Record<string, string>>()
  .check(({ value, issues }) => {
    const code = "invalid_type";
    if (!isObject(value)) {
      issues.push({ code, expected: "object", input: value });
      return;
    }
    for (const [name, input] of Object.entries(value)) {
      if (typeof input === "string") continue;
      issues.push({ code, expected: "string", input, path: [name] });
    }
  });

function rowsToMap(rows: Slot): Slot {
  if (!Array.isArray(rows) || rows.length === 0) return undefined;
  return Object.fromEntries(
    rows.map((row) => {
      const key = member(row, "key");
      const value = member(row, "value");
      return [
        typeof key === "string" ? key : "",
        value === undefined ? "" : value,
      ];
    }),
  );
}
