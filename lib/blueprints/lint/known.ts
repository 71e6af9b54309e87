/** What can be said of a placeholder's value before anything is answered. */
import {
  isObject,
  keysOf,
  member,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { listed } from "@/lib/schema/messages";

/** Whatever is absent here could be anything. */
export interface Known {
  type?: "value" | "list" | "table";
  members?: Map<string, Known>;
  /** Which members it has, for one who named another. */
  rule?: string;
  items?: Known;
  values?: Json[];
  /** Only the provider can tell it, once the resource exists. */
  late?: boolean;
}

export const ANYTHING: Known = {};
export const VALUE: Known = { type: "value" };

const MAX_LISTED = 15;

export function table(members: Record<string, Known>, rule?: string): Known {
  return { type: "table", members: new Map(Object.entries(members)), rule };
}

export function withNames(known: Known, more: Record<string, Known>): Known {
  const members = new Map([...(known.members ?? []), ...Object.entries(more)]);
  return { ...known, members };
}

/** What a dotted name stands for, or else why it stands for nothing. */
export function resolve(scope: Known, name: string): Known | string {
  const keys = name.split(".");
  let known = scope;
  for (const [depth, key] of keys.entries()) {
    const next = step(known, key);
    if (!next) {
      const parent = keys.slice(0, depth).join(".");
      return `${literal(name)} names nothing. ${advice(known, parent)}`;
    }
    known = known.late ? { ...next, late: true } : next;
  }
  return known;
}

function step({ type, members, items }: Known, key: string) {
  if (type === "value") return undefined;
  if (type === "list") {
    return /^(\d+|\*)$/.test(key) ? (items ?? ANYTHING) : undefined;
  }
  return members ? members.get(key) : ANYTHING;
}

function advice({ type, members, rule }: Known, parent: string): string {
  if (type === "value") return `${literal(parent)} is a single value.`;
  if (type === "list") return `${literal(parent)} is a list, so name a row.`;
  const names = [...(members?.keys() ?? [])].map(literal);
  const shown =
    names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), "more"] : names;
  const has = parent
    ? `${literal(parent)} has ${listed(shown) || "nothing here"}.`
    : `The names here start with ${listed(shown)}.`;
  return rule ? `${has} ${rule}` : has;
}

/** With any of these, a table may have more than its `properties`. */
const OPENERS = [
  "additionalProperties",
  "patternProperties",
  "allOf",
  "anyOf",
  "oneOf",
  "if",
  "$ref",
];

export function knownFrom(schema: Slot): Known {
  if (!isObject(schema)) return ANYTHING;
  const { type, properties, items } = schema;
  if (Array.isArray(schema.enum)) return { values: schema.enum };
  if (type === "array") return { type: "list", items: knownFrom(items) };
  if (type !== "object") return typeof type === "string" ? VALUE : ANYTHING;
  if (!properties || OPENERS.some((key) => schema[key])) {
    return { type: "table" };
  }
  const members = keysOf(properties).map(
    (key) => [key, knownFrom(member(properties, key))] as const,
  );
  return { type: "table", members: new Map(members) };
}

/** What every placeholder can name. */
export const SURROUNDINGS = table({
  defaults: table({
    region: VALUE,
    labels: { type: "table" },
    origins: { type: "list", items: VALUE },
  }),
  environment: { type: "value", values: ["dev", "test", "prod"] },
  deployment: table({ name: VALUE }),
  workspace: table({ name: VALUE }),
  connection: table({
    name: VALUE,
    provider: VALUE,
    settings: { type: "table" },
  }),
});

export const RESOURCE = table({
  name: VALUE,
  spec: { type: "table" },
  id: { ...VALUE, late: true },
  facts: { type: "table", late: true },
  secrets: {
    ...table({ accessKeyId: VALUE, secretAccessKey: VALUE }),
    late: true,
  },
});
