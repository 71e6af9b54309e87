import { excerpt } from "@/lib/formats/file-error";
import { groupBy } from "@/lib/patch/group-by";
import {
  equal,
  isObject,
  member,
  stableText,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import type { Call, Operations } from "@/lib/render/tera/call";
import { refuseLongText } from "@/lib/render/tera/limits";
import {
  anything,
  array,
  boolean,
  natural,
  number,
  object,
  separator,
  show,
  string,
  typeOf,
} from "@/lib/render/tera/values";
import { joinWithin } from "./text";

/** Reads a dotted path, such as `owner.names.0`. An empty one is the item. */
function reader(attribute = ""): (item: Json) => Slot {
  const steps = attribute ? attribute.split(".") : [];
  return (item) => {
    let value: Slot = item;
    for (const step of steps) {
      value = Array.isArray(value) ? value[Number(step)] : member(value, step);
      if (value === undefined) break;
    }
    return value;
  };
}

/** Each item that has the attribute, after its value. */
function withAttribute(call: Call): [Json, Json][] {
  const read = reader(call.required("attribute", string));
  return call.value(array).flatMap((item) => {
    const value = read(item) ?? null;
    return value === null ? [] : [[value, item]];
  });
}

function sort(call: Call): Json[] {
  const attribute = call.optional("attribute", string);
  const read = reader(attribute);
  const types = new Set<string>();
  const ranked = call.value(array).map((item) => {
    const key = read(item);
    if (key === undefined)
      throw new RenderError(`An item has no ${excerpt(attribute ?? "")}.`);
    types.add(typeOf(key));
    if (key === null || isObject(key) || types.size > 1)
      throw new RenderError(
        `\`sort\` cannot order ${[...types].join(" and ")}.`,
      );
    return { item, rank: Array.isArray(key) ? key.length : key };
  });
  return ranked
    .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank))
    .map(({ item }) => item);
}

function unique(call: Call): Json[] {
  const read = reader(call.optional("attribute", string));
  const exact = call.optional("case_sensitive", boolean);
  const seen = new Set<string>();
  return call.value(array).filter((item) => {
    const key = read(item);
    const text = exact ? stableText(key) : stableText(key).toLowerCase();
    return key !== undefined && !seen.has(text) && seen.add(text);
  });
}

/** With sorted keys. `JSON.stringify` would put those that are numbers first. */
export function prettyJson(root: Json): string {
  let length = 0;
  function write(value: Slot, margin: string): string {
    refuseLongText((length += margin.length));
    const inner = `${margin}  `;
    const block = (open: string, parts: string[], close: string) =>
      parts.length === 0
        ? open + close
        : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${margin}${close}`;
    if (Array.isArray(value)) {
      const items = value.map((item) => write(item, inner));
      return block("[", items, "]");
    }
    if (!isObject(value)) return JSON.stringify(value);
    const members = Object.keys(value)
      .sort()
      .map((key) => `${JSON.stringify(key)}: ${write(value[key], inner)}`);
    return block("{", members, "}");
  }
  return write(root, "");
}

function itemAt(call: Call, index: number): Json {
  const item = call.value(array).at(index);
  return item === undefined ? "" : item;
}

export const collectionFilters: Operations = {
  first: (call) => itemAt(call, 0),
  last: (call) => itemAt(call, -1),
  nth: (call) => itemAt(call, call.required("n", natural)),
  join: (call) =>
    joinWithin(
      call.value(array).map(show),
      call.optional("sep", separator) ?? "",
    ),
  length(call) {
    const value = call.value(anything);
    if (typeof value === "string")
      return value.replace(/[\ud800-\udbff](?=[\udc00-\udfff])/g, "").length;
    return Object.keys(isObject(value) ? value : call.value(array)).length;
  },
  reverse(call) {
    const value = call.value(anything);
    return typeof value === "string"
      ? call.run.budget.charactersOf(value).reverse().join("")
      : call.value(array).toReversed();
  },
  sort,
  unique,
  slice: (call) =>
    call
      .value(array)
      .slice(call.optional("start", number), call.optional("end", number)),
  concat: (call) => call.value(array).concat(call.required("with", anything)),
  map: (call) => withAttribute(call).map(([value]) => value),
  filter(call) {
    const wanted = call.optional("value", anything) ?? null;
    return withAttribute(call)
      .filter(([value]) => wanted === null || equal(value, wanted))
      .map(([, item]) => item);
  },
  group_by(call) {
    const groups = groupBy(withAttribute(call), ([value]) =>
      typeof value === "string" ? value : stableText(value),
    );
    return Object.fromEntries(
      [...groups].map(([key, pairs]) => [key, pairs.map(([, item]) => item)]),
    );
  },
  get(call) {
    const key = call.required("key", string);
    const found = member(call.value(object), key);
    const value =
      found === undefined ? call.optional("default", anything) : found;
    if (value !== undefined) return value;
    throw new RenderError(
      `\`get\` found no ${excerpt(key)}. Give a \`default\`.`,
    );
  },
  json_encode: (call) =>
    (call.optional("pretty", boolean) ? prettyJson : stableText)(
      call.value(anything),
    ),
  as_str: (call) => show(call.value(anything)),
  // Nothing is escaped in the first place.
  safe: (call) => call.value(anything),
};
