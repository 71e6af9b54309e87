import * as z from "zod";
import type { JsonObject, Slot } from "@/lib/patch/json";
import type { Path } from "@/lib/patch/path";
import type { Context, Field, Finding, GroupWidget } from "./field";
import type { Tools } from "./tools";

/** A tab of an editor, or a step of a stepped form. */
export interface Section {
  id: string;
  title: string;
  description?: string;
  /** Keys of the form's top-level fields. */
  fields: string[];
  /** It also shows the top-level keys that the form has no field for. */
  others?: boolean;
  /** Names a component that edits the fields in a way of its own. */
  drawing?: string;
  /** Names the tool that tries the draft out, in the side panel. */
  tester?: string;
  /** Names a component that wraps the fields, to say more about each. */
  frame?: string;
  /** Names the picture of the draft that shows below the fields, and the way there. */
  picture?: { name: string; link: string };
}

/** A tab that shows what the provider reports, rather than fields. */
export interface View {
  id: string;
  title: string;
  /** Names the component that draws it. */
  panel: string;
}

/** For any kind whose driver can `observe`. */
export const STATUS_VIEW: View = {
  id: "status",
  title: "Status",
  panel: "status",
};

export interface Form<Schema extends z.ZodType = z.ZodType> {
  root: Field<Schema, GroupWidget>;
  sections: Section[];
}

/** The section that shows a top-level key. */
export function sectionOf({ sections }: Form, key: string | undefined) {
  if (key === undefined) return undefined;
  return (
    sections.find(({ fields }) => fields.includes(key)) ??
    sections.find(({ others }) => others)
  );
}

export const EFFECTS = [
  "destroys",
  "locks-out",
  "widens",
  "narrows",
  "notice",
] as const;

/** Whether it needs the resource's name typed in before it is applied. */
export function needsConfirmation({ effect }: Pick<Consequence, "effect">) {
  return effect === "destroys" || effect === "locks-out";
}

/** Something that applying a change will do, beyond storing it. */
export interface Consequence {
  effect: (typeof EFFECTS)[number];
  path: Path;
  message: string;
}

/** A key and value on a resource, and where its spec has them. */
export interface Label {
  key: string;
  value: string;
  path: Path;
}

/** What a workspace prefills new resources with. */
export type Defaults = {
  region?: string;
  labels?: Record<string, string>;
  origins?: string[];
};

/** The form of a kind of resource. */
export interface ResourceForm extends Form {
  kind: string;
  description: string;
  /** Whether it is a workspace's own, rather than built in. */
  custom?: boolean;
  /** If a resource is one file that keeps its shape: the format of a new one. */
  format?: "yaml" | "toml" | "json";
  /** The spec of a resource that is created empty. */
  initial: (name: string) => JsonObject;
  /** How a new resource takes its workspace's defaults. */
  defaults?: {
    [Key in keyof Defaults]?: {
      /** A top-level field. */
      field: string;
      /** Its value, or nothing if this default is meant for other kinds. */
      from(value: NonNullable<Defaults[Key]>): Slot;
    };
  };
  /** Realistic content, for a workspace that starts with samples. */
  sample?: { name: string; spec: JsonObject };
  /** A few words on what a spec holds, for lists. */
  summarize: (spec: JsonObject) => string;
  /** What a grant on a label goes by. */
  labels: (spec: JsonObject) => Label[];
  /** Also runs on drafts, so it must accept specs that are not valid. */
  consequences: (
    before: JsonObject,
    after: JsonObject,
    context: Context,
  ) => Consequence[];
  /**
   * Advice that needs the whole spec, which may not be valid. It runs at pauses
   * in typing, and only ever warns.
   */
  checks: (spec: JsonObject, context: Context) => Finding[];
  /** Whether the server may find faults in a spec that a browser cannot. */
  needsServer?: (spec: JsonObject) => boolean;
  /** Without its own, a kind imports and exports its whole spec. */
  tools?: () => Promise<{ tools: Tools }>;
  /** Without its own, a kind is kept as `spec.json`. */
  files?: SpecFiles;
  /** Gives `files` on the server, where they need parsers that no editor does. */
  loadFiles?: () => Promise<{ files: SpecFiles }>;
}

/** A spec as the files that real tools take. */
export interface SpecFiles {
  /** Every name that `write` may use. */
  names: string[];
  /**
   * Files are put in place in the order of the result's keys. `current` holds
   * those that exist, so that they can be edited rather than written anew.
   */
  write: (
    spec: JsonObject,
    name: string,
    current?: Record<string, string>,
  ) => Record<string, string>;
  /** The inverse of `write`. Throws an error that names an unreadable file. */
  read: (files: Record<string, string>) => JsonObject;
}

/** Which of a kind's top-level fields a provider lacks, or insists on. */
export interface Support {
  unsupported?: string[];
  /** Hidden too, but a value is kept, with a warning that it has no effect. */
  ignored?: string[];
  required?: string[];
  /** Whether stored data outlives the part or resource that is removed. */
  keepsData?: boolean;
  destroying?: Context["destroying"];
  views?: View[];
}

/** The form as one provider offers it. */
export function tailorForm<F extends Form>(form: F, support: Support): F {
  const { unsupported = [], ignored = [], required = [] } = support;
  const hidden = [...unsupported, ...ignored];
  if (hidden.length + required.length === 0) return form;

  function tailor(key: string, field: Field): Field {
    if (required.includes(key)) return { ...field, optional: false };
    if (ignored.includes(key)) return withoutEffect(field);
    if (!unsupported.includes(key)) return field;
    const message = "This provider does not support it; leave it out.";
    const fix = { label: "Remove", value: undefined };
    const rules = [() => [{ message, fix }]];
    return { ...field, optional: true, initial: undefined, rules };
  }

  const fields = Object.entries(form.root.fields).map(([key, field]) => [
    key,
    tailor(key, field),
  ]);
  const sections = form.sections
    .map((section) => ({
      ...section,
      fields: section.fields.filter((key) => !hidden.includes(key)),
    }))
    .filter((section) => section.fields.length > 0 || section.others);
  const root = { ...form.root, fields: Object.fromEntries(fields) };
  return { ...form, root, sections };
}

function withoutEffect(original: Field): Field {
  const { immutable, transition, initial, ...field } = original;
  const finding: Finding = {
    message: `${field.label} is kept, but has no effect with this provider.`,
    severity: "warning",
    fix: { label: "Remove", value: undefined },
  };
  return { ...field, optional: true, rules: [() => [finding]] };
}

/** A form whose fields all show at once. */
export function singleSection<Schema extends z.ZodType>(
  root: Field<Schema, GroupWidget>,
): Form<Schema> {
  const fields = Object.keys(root.fields);
  return { root, sections: [{ id: "main", title: root.label, fields }] };
}

export function toJsonSchema(schema: z.ZodType) {
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
}
