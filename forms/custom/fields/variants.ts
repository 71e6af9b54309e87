import { isObject, keysOf, member, type Json } from "@/lib/patch/json";
import { memberShape, VALUE, type Shape } from "@/lib/patch/shape";
import { initialValue, type Branch, type Field } from "@/lib/schema/field";
import { listed } from "@/lib/schema/messages";
import { typeOf, type JsonType } from "../schema/schema";
import { tagsOf } from "../secrets";
import { interpret } from "../validation/interpret";
import { isNull, type Alternative } from "./alternatives";
import { ANY, jsonField } from "./json";
import { capitalize, humanize, titleOf } from "./labels";
import type { Common, Place } from "./place";
import { plainly } from "./scalars";

const TYPE_LABELS: Record<JsonType, string> = {
  string: "text",
  number: "number",
  integer: "number",
  boolean: "true or false",
  array: "list",
  object: "object",
  null: "null",
};

/** The alternatives that one branch stands for. Scalars share a branch. */
export type Sort = Alternative[];

export function variantField(
  sorts: Sort[],
  place: Place,
  common: Common,
  drawSort: (sort: Sort, label: string) => Field,
): Field {
  const labels = distinct(sorts.map(labelOf), sorts);
  const fields = sorts.map((sort, index) => {
    const label = labels[index] ?? "";
    return sort.every(isNull) ? nullField(label) : drawSort(sort, label);
  });

  // Each branch asks in turn about the same value.
  let last: { value: Json; index: number } | undefined;
  const indexFor = (value: Json) => {
    if (last?.value !== value) last = { value, index: closest(sorts, value) };
    return last.index;
  };
  const branches = fields.map((field, index): [string, Branch] => [
    `option${index + 1}`,
    { field, matches: (value) => indexFor(value) === index },
  ]);
  const json = jsonField({ label: "Other", verbatim: true }, place.secrecy);
  branches.push([
    "other",
    { field: json, matches: () => true, fallback: true },
  ]);

  const [first] = fields;
  const standing = place.presence === "standing" && first;
  const base = sorts[0]?.[0]?.schemas.filter((schema) =>
    sorts.flat().every(({ schemas }) => schemas.includes(schema)),
  );
  const tags = sorts.flat().flatMap(({ own }) => [...tagsOf(own).keys()]);
  return {
    ...common,
    widget: "variant",
    schema: ANY,
    shape: shapeOf(fields.map(({ shape }) => shape)),
    initial: common.initial ?? (standing ? initialValue(first) : undefined),
    branches: Object.fromEntries(branches),
    noneLabel: "Not set",
    common: (base ?? [])
      .flatMap(({ properties }) => [...properties.keys()])
      .filter((key) => !tags.includes(key)),
  };
}

function nullField(label: string): Field {
  const field = { label, initial: null, verbatim: true, fields: {} };
  return { ...field, widget: "group", schema: ANY, shape: VALUE };
}

/** Objects merge member by member, whichever branch they are of. */
function shapeOf(shapes: Shape[]): Shape {
  const objects = shapes.filter((shape) => shape.type === "object");
  const others = shapes.filter(({ type }) => type === "list");
  if (objects.length < 2) return objects[0] ?? others[0] ?? VALUE;
  const members = objects
    .toReversed()
    .flatMap((s) => Object.entries(s.members));
  return {
    type: "object",
    members: Object.fromEntries(members),
    others: (key) => memberShape(objects[0] ?? VALUE, key),
  };
}

function labelOf(sort: Sort): string {
  const [first] = sort;
  const title = sort.length === 1 && first && titleOf(first.own);
  if (title) return title;
  const [tag] = first?.type === "object" ? tagsOf(first.own).values() : [];
  if (tag !== undefined) return humanize(plainly(tag));

  const types = sort.flatMap(
    ({ type, values = [] }) => type ?? values.map(typeOf),
  );
  const words = [...new Set(types.map((type) => TYPE_LABELS[type]))];
  return capitalize(
    words.length > 2 ? "single value" : words.join(" or ") || "JSON",
  );
}

/** Branches of one type go by their definitions' names, or what they require. */
function distinct(labels: string[], sorts: Sort[]): string[] {
  const repeats = (all: string[], label: string) =>
    all.indexOf(label) !== all.lastIndexOf(label);
  const named = labels.map((label, index) => {
    const own = sorts[index]?.[0]?.own ?? [];
    if (!repeats(labels, label)) return label;
    const name = own.find(({ shared }) => shared)?.path.at(-1);
    if (typeof name === "string") return humanize(name);
    const keys = [
      ...own.flatMap(({ required }) => required),
      ...own.flatMap(({ properties }) => [...properties.keys()].slice(0, 1)),
    ];
    return keys.length > 0
      ? `With ${listed([...new Set(keys)].slice(0, 2))}`
      : label;
  });
  return named.map((label, index) =>
    repeats(named, label) ? `${label} ${index + 1}` : label,
  );
}

/** The branch that a stored value opens in, or -1 if none has its type. */
function closest(sorts: Sort[], value: Json): number {
  const distances = sorts.map((sort) =>
    Math.min(...sort.map((alternative) => distance(alternative, value))),
  );
  const least = Math.min(...distances);
  return least === Infinity ? -1 : distances.indexOf(least);
}

function distance(alternative: Alternative, value: Json): number {
  const { type, values, own, schemas } = alternative;
  const actual = TYPE_LABELS[typeOf(value)];
  const types = type ? [type] : values?.map(typeOf);
  if (types && !types.some((t) => TYPE_LABELS[t] === actual)) return Infinity;

  const faults = own.flatMap((schema) => interpret(schema, value).faults);
  const wrongTags = [...tagsOf(own)].filter(
    ([key, tag]) => isObject(value) && member(value, key) !== tag,
  );
  const foreign = keysOf(value).filter(
    (key) => !schemas.some(({ properties }) => properties.has(key)),
  );
  if (faults.length === 0) return -1 / (1 + foreign.length + (types ? 0 : 1e3));
  return 1e3 * wrongTags.length + foreign.length + faults.length;
}
