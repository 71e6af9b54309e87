import * as z from "zod";
import { group } from "@/lib/schema/containers";
import type { Field } from "@/lib/schema/field";
import {
  number,
  optional,
  password,
  select,
  text,
  toggle,
} from "@/lib/schema/inputs";
import type { Setting, TextSetting } from "@/public/formwork-provider";
import type { ConnectionForm } from "./connection-form";
import type { ModuleOutline } from "./modules";

const MAX_LENGTH = 8192;

export function moduleForm(outline: ModuleOutline): ConnectionForm {
  const { name, settings, ...rest } = outline;
  const { properties, required = [] } = settings;
  const fields = Object.entries(properties).map(([key, setting]) => {
    const field = settingField(key, setting);
    const needed = required.includes(key) && setting.default === undefined;
    return [key, needed ? field : optional(field)] as const;
  });
  return {
    ...rest,
    provider: name,
    module: true,
    live: true,
    regions: [],
    settings: asSettings(Object.fromEntries(fields)),
    summarize: (given) =>
      outline.destination
        .flatMap((key) => given[key] ?? properties[key]?.default ?? [])
        .join(" · ") || outline.description,
  };
}

/** Lets connections and resources open, and be removed, without their module. */
export function absentForm(provider: string): ConnectionForm {
  return {
    provider,
    title: provider,
    description: "A provider from the extensions folder.",
    module: true,
    unavailable: `The module of the provider \`${provider}\` is missing or broken. An administrator can restore it in the extensions folder, and restart Formwork.`,
    live: true,
    kinds: {},
    regions: [],
    settings: asSettings({}),
    destination: [],
    credentials: [],
    summarize: () => "Its provider's module is missing or broken",
  };
}

function asSettings(fields: Record<string, Field>) {
  // Every setting is a scalar, which the type of an untyped field cannot say.
  return group(fields, { label: "Settings" }) as ConnectionForm["settings"];
}

export function settingField(key: string, setting: Setting): Field {
  const basics = { label: setting.title ?? key, help: setting.description };
  if (setting.type === "boolean") {
    return toggle({ ...basics, initial: setting.default ?? false });
  }
  if (setting.type !== "string") {
    const { minimum, maximum, default: initial } = setting;
    let schema = setting.type === "integer" ? z.number().int() : z.number();
    if (minimum !== undefined) schema = schema.min(minimum);
    if (maximum !== undefined) schema = schema.max(maximum);
    return number({ ...basics, initial, schema });
  }

  const schema = textSchema(setting);
  if (setting.writeOnly) return password({ ...basics, schema });
  const initial = setting.default;
  const options = setting.enum?.map((value) => ({ value }));
  if (options) return select({ ...basics, initial, options });
  const placeholder = setting.examples?.[0];
  return text({ ...basics, initial, placeholder, schema, mono: true });
}

function textSchema({ minLength, maxLength, pattern, format }: TextSetting) {
  let schema = z.string().max(maxLength ?? MAX_LENGTH, { abort: true });
  if (minLength !== undefined) schema = schema.min(minLength);
  if (pattern !== undefined) {
    const message = `Enter a value that matches \`${pattern}\`.`;
    schema = schema.regex(new RegExp(pattern, "u"), message);
  }
  if (format !== "uri") return schema;
  const message =
    "Enter a URL that starts with `https://` or `http://`, with no user name or password in it.";
  return schema.refine(isPlainUrl, message).meta({ format });
}

function isPlainUrl(value: string): boolean {
  if (!/^https?:\/\/\S+$/.test(value) || !URL.canParse(value)) return false;
  const { username, password } = new URL(value);
  return username + password === "";
}
