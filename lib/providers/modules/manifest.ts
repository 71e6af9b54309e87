/** Checks a module's default export against the declaration file. */
import * as z from "zod";
import { settingField } from "@/forms/connections/module-form";
import type { ModuleOutline } from "@/forms/connections/modules";
import { STATUS_VIEW } from "@/lib/schema/form";
import { validate } from "@/lib/schema/validate";
import type * as Api from "@/public/formwork-provider";

/** What worker.mjs puts in place of a function. */
const FUNCTION = "[function]";

type Marked<T> = T extends (...args: never[]) => unknown
  ? typeof FUNCTION
  : T extends object
    ? { [Key in keyof T]: Marked<T[Key]> }
    : T;

/** The compiler refuses a member that only one of the two has, or types otherwise. */
export type ShapeOf<T> = { [Key in keyof T]-?: z.ZodType<Marked<T[Key]>> };

const method = z.literal(FUNCTION, "Make this a function.");
const names = z.array(z.string()).optional();
const flag = z.boolean().optional();
const words = z.string().min(1).max(500);
const described = { title: words.optional(), description: words.optional() };

function compiles(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

const settingSchema = z.discriminatedUnion(
  "type",
  [
    z.strictObject({
      type: z.literal("string"),
      ...described,
      default: z.string().optional(),
      writeOnly: flag,
      enum: z.array(z.string().min(1)).min(1).optional(),
      format: z.literal("uri").optional(),
      pattern: z
        .string()
        .refine(compiles, "This is not a regular expression.")
        .optional(),
      minLength: z.int().min(0).optional(),
      maxLength: z.int().min(1).optional(),
      examples: names,
    } satisfies ShapeOf<Api.TextSetting>),
    z.strictObject({
      type: z.enum(["number", "integer"]),
      ...described,
      default: z.number().optional(),
      minimum: z.number().optional(),
      maximum: z.number().optional(),
    } satisfies ShapeOf<Api.NumberSetting>),
    z.strictObject({
      type: z.literal("boolean"),
      ...described,
      default: flag,
    } satisfies ShapeOf<Api.SwitchSetting>),
  ],
  "A setting is a `string`, a `number`, an `integer` or a `boolean`.",
);

const settingName = z
  .string()
  .regex(/^[A-Za-z]\w*$/)
  .refine((key) => !(key in Object.prototype));

const settingsSchema = z.strictObject({
  type: z.literal("object"),
  properties: z.record(settingName, settingSchema),
  required: names,
} satisfies ShapeOf<Api.SettingsSchema>);

const stepSchema = z.strictObject({
  part: z.string(),
  title: words,
  irreversible: flag,
  write: method,
} satisfies ShapeOf<Api.Step>);

const kindSchema = z.strictObject({
  list: method,
  read: method,
  write: method,
  delete: method,
  steps: z.array(stepSchema).optional(),
  observe: method.optional(),
  facts: method.optional(),
  unsupported: names,
  required: names,
  fillsIn: flag,
} satisfies ShapeOf<Api.Kind>);

const manifestSchema = z.strictObject({
  apiVersion: z.literal(1, "This Formwork has version 1 of the interface."),
  name: z.string(),
  title: words,
  description: words,
  settings: settingsSchema,
  destination: names,
  credentials: names,
  onlyUsesRequest: flag,
  timeout: z.int().min(100).max(600_000).optional(),
  settleTime: z.int().min(0).max(600_000).optional(),
  test: method,
  kinds: z.record(z.string(), kindSchema),
} satisfies ShapeOf<Api.ProviderModule>);

export type Manifest = z.infer<typeof manifestSchema>;
export type KindManifest = z.infer<typeof kindSchema>;

const at = (path: PropertyKey[], message: string) =>
  `\`${path.join(".") || "export default"}\`: ${message}`;

export function readManifest(
  name: string,
  exported: unknown,
): { manifest?: Manifest; faults: string[] } {
  const { data: manifest, error } = manifestSchema.safeParse(exported);
  if (!manifest) {
    // Under another version, the rest would only be noise.
    const version = error.issues.filter(({ path }) => path[0] === "apiVersion");
    const issues = version.length > 0 ? version : error.issues;
    return { faults: issues.map(({ path, message }) => at(path, message)) };
  }
  const faults = [...settingFaults(manifest), ...kindFaults(manifest)];
  if (manifest.name !== name) {
    faults.unshift(at(["name"], `Make it \`${name}\`, or rename the file.`));
  }
  return faults.length > 0 ? { faults } : { manifest, faults };
}

function* settingFaults({ settings, destination, credentials }: Manifest) {
  const { properties, required } = settings;
  const lists = { "settings.required": required, destination, credentials };
  for (const [list, keys = []] of Object.entries(lists)) {
    for (const key of keys.filter((key) => !Object.hasOwn(properties, key))) {
      yield at([list], `There is no setting \`${key}\`.`);
    }
  }
  for (const [key, setting] of Object.entries(properties)) {
    const path = ["settings.properties", key];
    if (setting.type === "string" && setting.writeOnly) {
      if (setting.default !== undefined || setting.enum) {
        yield at(
          path,
          "Everyone sees a `default` or an `enum`, so a secret has neither.",
        );
      }
      if (destination?.includes(key)) {
        yield at(
          ["destination"],
          `This is shown, so leave out the secret \`${key}\`.`,
        );
      }
    } else if (setting.default !== undefined) {
      const [issue] = validate(settingField(key, setting), setting.default, {});
      if (issue) yield at([...path, "default"], issue.message);
    }
  }
}

function* kindFaults({ kinds }: Manifest) {
  if (Object.keys(kinds).length === 0) yield at(["kinds"], "Add at least one.");
  for (const [kind, { steps = [] }] of Object.entries(kinds)) {
    const path = ["kinds", kind, "steps"];
    if (new Set(steps.map(({ part }) => part)).size < steps.length) {
      yield at(path, "Give each part one step at most.");
    }
    if (steps.some((s, i) => !s.irreversible && steps[i - 1]?.irreversible)) {
      yield at(path, "Put the irreversible steps last.");
    }
  }
}

export function outlineOf(manifest: Manifest): ModuleOutline {
  const { name, title, description, settings } = manifest;
  const secrets = secretsOf(settings);
  const {
    credentials = secrets,
    destination = Object.keys(settings.properties).filter(
      (key) => !secrets.includes(key),
    ),
  } = manifest;
  const kinds = Object.entries(manifest.kinds).map(
    ([kind, { unsupported, required, observe }]) => [
      kind,
      { unsupported, required, views: observe && [STATUS_VIEW] },
    ],
  );
  const wording = { name, title, description };
  return {
    ...wording,
    settings,
    destination,
    credentials,
    kinds: Object.fromEntries(kinds),
  };
}

export function secretsOf({ properties }: Api.SettingsSchema): string[] {
  return Object.entries(properties)
    .filter(([, setting]) => setting.type === "string" && setting.writeOnly)
    .map(([key]) => key);
}
