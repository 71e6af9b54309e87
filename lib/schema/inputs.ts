import * as z from "zod";
import type { Json } from "@/lib/patch/json";
import { VALUE, type Shape } from "@/lib/patch/shape";
import type {
  Basics,
  ChipsWidget,
  DateWidget,
  Field,
  JsonWidget,
  MultiSelectWidget,
  NumberWidget,
  Option,
  PasswordWidget,
  SelectWidget,
  SwitchWidget,
  TextWidget,
  Widget,
} from "./field";

// Compiling validators needs eval, which the Content-Security-Policy forbids.
z.config({ jitless: true });

/** A builder's argument: the basics, and the widget's own settings. */
export type Settings<T, W extends Widget> = Basics<T> & Omit<W, "widget">;

export function defineField<Schema extends z.ZodType, W extends Widget, T>(
  definition: Basics<T> & W,
  schema: Schema,
  shape: Shape = VALUE,
): Field<Schema, W> {
  const { label, help, normalize } = definition;
  return {
    // The tree is walked untyped; validation checks types before it runs rules.
    ...(definition as unknown as Basics<Json> & W),
    schema: schema.meta({ title: label, ...(help && { description: help }) }),
    shape: normalize ? { ...shape, normalize } : shape,
  };
}

/** A field that may be absent. Clearing it removes its key. */
export function optional<Schema extends z.ZodType>(
  field: Field<Schema>,
): Field<z.ZodOptional<Schema>> {
  return { ...field, schema: field.schema.optional(), optional: true };
}

export function text({
  schema = z.string(),
  ...settings
}: Settings<string, TextWidget> & { schema?: z.ZodType<string> }) {
  return defineField({ ...settings, widget: "text" as const }, schema);
}

export function password({
  schema = z.string(),
  ...settings
}: Settings<string, PasswordWidget> & { schema?: z.ZodType<string> }) {
  return defineField(
    { ...settings, widget: "password" as const },
    schema.meta({ writeOnly: true }),
  );
}

export function number({
  schema = z.number(),
  ...settings
}: Settings<number, NumberWidget> & { schema?: z.ZodType<number> }) {
  return defineField({ ...settings, widget: "number" as const }, schema);
}

type Choice<Value extends string> = Option & { value: Value };

function oneOf<Value extends string>(options: Choice<Value>[]) {
  const values = options.map((option) => option.value);
  return z.enum(values, `Choose one of ${values.join(", ")}.`);
}

/** One of a fixed list of values. */
export function select<const Value extends string>(
  settings: Basics<NoInfer<Value>> & {
    options: Choice<Value>[];
    placeholder?: string;
  },
) {
  return defineField(
    { ...settings, widget: "select" as const },
    oneOf(settings.options),
  );
}

/** A select whose options depend on other fields, load, or only suggest. */
export function picker({
  schema = z.string(),
  options = [],
  ...settings
}: Basics<string> &
  Partial<Omit<SelectWidget, "widget">> & { schema?: z.ZodType<string> }) {
  return defineField(
    { ...settings, options, widget: "select" as const },
    schema,
  );
}

const SET: Shape = { type: "set", empty: [] };

export function multiSelect<const Value extends string>(
  settings: Settings<NoInfer<Value>[], MultiSelectWidget> & {
    options: Choice<Value>[];
  },
) {
  return defineField(
    { ...settings, widget: "multi-select" as const },
    z.array(oneOf<Value>(settings.options)),
    SET,
  );
}

/** A set of strings. */
export function chips({
  item = z.string(),
  ...settings
}: Settings<string[], ChipsWidget> & { item?: z.ZodType<string> }) {
  return defineField(
    { ...settings, widget: "chips" as const },
    z.array(item),
    SET,
  );
}

export function toggle({
  empty,
  ...settings
}: Basics<boolean> & {
  /** What the back end assumes while the value is absent. */
  empty?: boolean;
}) {
  return defineField({ ...settings, widget: "switch" as const }, z.boolean(), {
    type: "value",
    empty,
  });
}

/** A switch that stores one of two words. */
export function wordToggle<const Value extends string>(
  settings: Settings<NoInfer<Value>, SwitchWidget> & {
    values: { on: Value; off: Value };
  },
) {
  const { on, off } = settings.values;
  return defineField(
    { ...settings, widget: "switch" as const },
    oneOf<Value>([{ value: on }, { value: off }]),
  );
}

export function date({
  schema = z.iso.datetime("Enter a date such as 2030-01-31T00:00:00Z."),
  ...settings
}: Settings<string, DateWidget> & { schema?: z.ZodType<string> }) {
  return defineField({ ...settings, widget: "date" as const }, schema);
}

/** An object or array, edited as text. */
export function json<Schema extends z.ZodType>({
  schema,
  shape,
  ...settings
}: Settings<z.infer<Schema>, JsonWidget> & { schema: Schema; shape?: Shape }) {
  return defineField({ ...settings, widget: "json" as const }, schema, shape);
}
