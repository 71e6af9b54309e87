import * as z from "zod";
import { member, objectFrom, type Json, type Slot } from "@/lib/patch/json";
import { VALUE, type Shape } from "@/lib/patch/shape";
import type { Field } from "@/lib/schema/field";
import { objectSchema } from "@/lib/schema/json-schema";
import { hintOf } from "../schema/conditions";
import { certain, itemSchema, limitOf, type Schema } from "../schema/schema";
import { itemSecrecy } from "../secrets";
import type { Alternative } from "./alternatives";
import { ANY, storedField, TEXT } from "./json";
import { singular, textHint } from "./labels";
import type { Common, Draw, Place } from "./place";

const ANYTHING = z.array(ANY);
const TEXTS = z.array(TEXT);
const SET: Shape = { type: "set" };

/** More checkboxes than this are harder to read than rows. */
const MAX_CHECKBOXES = 24;

/** These formats have no spaces or commas, at which chips split. */
const WORDS = ["hostname", "ipv4", "ipv6", "email", "uuid", "date"];

export function arrayField(
  { schemas }: Alternative,
  place: Place,
  common: Common,
  draw: Draw,
): Field {
  const secrecyAt = itemSecrecy(place.secrecy);
  const drawItem = (index: number, name: string, presence: Place["presence"]) =>
    draw({
      schemas: schemas.flatMap((schema) => itemSchema(schema, index) ?? []),
      possible: certain(place.possible).flatMap(
        (schema) => itemSchema(schema, index) ?? [],
      ),
      secrecy: secrecyAt(index),
      name,
      presence,
    });

  const fixed = Math.max(0, ...schemas.map(({ prefix }) => prefix.length));
  const row = drawItem(fixed, singular(place.name), "standing");
  if (fixed === 0) {
    const set = place.presence !== "standing" && setField(schemas, row, common);
    return set || listField(schemas, row, common);
  }

  const least = Math.max(...schemas.map((s) => limitOf(s, "minItems") ?? 0));
  const positions = Array.from({ length: fixed }, (_, i) =>
    drawItem(i, `Item ${i + 1}`, i < least ? "required" : "optional"),
  );
  const more = { label: "More items", optional: true, verbatim: true };
  const closed = schemas.some(
    (s) => s.items?.never || (limitOf(s, "maxItems") ?? Infinity) <= fixed,
  );
  const rest = listField([], row, more);
  // A stored surplus still shows, as any hidden field with a value does.
  return tupleField(
    positions,
    closed ? { ...rest, when: () => false } : rest,
    common,
  );
}

function setField(schemas: Schema[], row: Field, common: Common) {
  const isSet = hintOf(schemas, "x-kubernetes-list-type") === "set";
  const unique = isSet || schemas.some(({ unique }) => unique);
  const display = hintOf(schemas, "x-display");
  if (!unique || (display && display !== "chips")) return undefined;
  const base = { ...common, schema: TEXTS, shape: SET };

  if (row.widget === "select" && !row.encoded && !row.custom) {
    const { options } = row;
    if (!Array.isArray(options) || options.length > MAX_CHECKBOXES) return;
    return { ...base, widget: "multi-select", options } satisfies Field;
  }
  const items = certain(schemas.flatMap(({ items }) => items ?? []));
  if (
    row.widget === "text" &&
    (display || items.some((s) => WORDS.includes(s.format ?? "")))
  ) {
    const placeholder = textHint(schemas, "x-placeholder");
    return { ...base, widget: "chips", placeholder } satisfies Field;
  }
  return undefined;
}

const isInput = (field: Field): boolean =>
  field.widget === "projection"
    ? field.shown.widget === "text"
    : !["group", "list", "variant"].includes(field.widget);

function listField(schemas: Schema[], row: Field, common: Common): Field {
  const hinted =
    hintOf(schemas, "x-key") ?? hintOf(schemas, "x-kubernetes-list-map-keys");
  const keys = [hinted ?? []].flat().map(String);
  const jointKeys = keys.length > 1;
  // A guess helps to merge, and is no reason to object to a repeat.
  const guessed = ["name", "id", "key"].filter(
    (key) =>
      row.shape.type === "object" && Object.hasOwn(row.shape.members, key),
  );
  const fitsGrid =
    row.widget === "group" &&
    hintOf(schemas, "x-display") === "grid" &&
    Object.values(row.fields).every(isInput);
  const max = Math.min(
    ...schemas.map((s) => limitOf(s, "maxItems") ?? Infinity),
  );
  const isSet = hintOf(schemas, "x-kubernetes-list-type") === "set";
  return {
    ...common,
    widget: "list",
    schema: ANYTHING,
    shape: isSet
      ? SET
      : {
          type: "list",
          row: row.shape,
          keys: keys.length > 0 ? keys : guessed.slice(0, 1),
          jointKeys,
          ordered: true,
        },
    row,
    display: isInput(row) || fitsGrid ? "grid" : "rows",
    keys,
    jointKeys,
    ordered: true,
    ...(max < Infinity && { max }),
  };
}

/** Edited as an object with a member for each position. */
function tupleField(positions: Field[], rest: Field, common: Common): Field {
  const { length } = positions;
  const { initial, ...view } = common;

  function read(stored: Slot): Slot {
    if (stored === undefined) return undefined;
    if (!Array.isArray(stored)) return JSON.stringify(stored);
    return objectFrom([
      ...stored.slice(0, length).map((item, i) => [String(i), item] as const),
      ["rest", stored.length > length ? stored.slice(length) : undefined],
    ]);
  }

  function write(shown: Slot): Slot {
    if (shown === undefined) return undefined;
    const more = member(shown, "rest");
    const items = [
      ...positions.map((_, index) => member(shown, String(index))),
      ...(Array.isArray(more) ? more : []),
    ];
    const end = items.findLastIndex((item) => item !== undefined) + 1;
    return items.slice(0, end).map((item): Json => item ?? null);
  }

  return {
    ...common,
    widget: "projection",
    schema: ANYTHING,
    shape: VALUE,
    initial: initial ?? (common.optional ? undefined : []),
    stored: storedField({ label: common.label, verbatim: true }, VALUE),
    shown: {
      ...view,
      widget: "group",
      schema: objectSchema,
      shape: VALUE,
      fields: { ...Object.fromEntries(positions.entries()), rest },
    },
    read,
    write,
    locate([index, ...inner]) {
      if (index === undefined) return [];
      const beyond = Number(index) - length;
      return beyond < 0
        ? [String(index), ...inner]
        : ["rest", beyond, ...inner];
    },
  };
}
