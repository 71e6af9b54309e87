import { equal, type Json, type Slot } from "@/lib/patch/json";
import { VALUE, type Shape } from "@/lib/patch/shape";
import type { Field, FieldOf, TextWidget } from "@/lib/schema/field";
import { valueSchema } from "@/lib/schema/json-schema";
import { parseJsonText } from "@/lib/schema/json-text";
import * as z from "zod";
import { mayHoldSecrets, secretTexts, type Secrecy } from "../secrets";
import type { Common } from "./place";

/** Fields share these, since a schema of their own would only slow opening. */
export const ANY = valueSchema;
export const TEXT = z.string();

/** Objects of any depth merge member by member. */
export const FREE: Shape = { type: "object", members: {}, others: () => FREE };

export const SECRET: Field = {
  widget: "password",
  label: "Secret",
  schema: TEXT,
  shape: VALUE,
};

export function storedField(common: Common, shape: Shape): FieldOf<"json"> {
  return { ...common, widget: "json", schema: ANY, shape };
}

/** A value that is edited as text. What cannot be read leaves it as it was. */
export function asText(
  common: Common,
  settings: Omit<TextWidget, "widget">,
  format: (value: Json) => string,
  parse: (text: string) => Slot,
  shape: Shape = VALUE,
): Field {
  const { initial, ...view } = common;
  return {
    ...common,
    widget: "projection",
    schema: ANY,
    shape,
    stored: storedField({ label: common.label, verbatim: true }, shape),
    shown: { ...view, ...settings, widget: "text", schema: TEXT, shape: VALUE },
    read: (value) => (value === undefined ? undefined : format(value)),
    write(text, stored) {
      if (typeof text !== "string") return undefined;
      return settings.unreadable?.(text) ? stored : parse(text);
    },
  };
}

function unreadable(text: string): string | undefined {
  if (text.trim() === "") return undefined;
  const { value, error } = parseJsonText(text);
  if (error) {
    return /^\s*[[{"]/.test(text)
      ? error
      : 'This is not valid JSON. Put text in double quotes, as in `"text"`.';
  }
  const finite = equal(value, JSON.parse(JSON.stringify(value)));
  return finite ? undefined : "A number here is too large. Put it in quotes.";
}

/** Holds any value at all. */
export function jsonField(common: Common, secrecy: Secrecy): Field {
  if (mayHoldSecrets(secrecy)) {
    // Its text must stay out of the draft, so it has a control of its own.
    const findSecrets = (value: Json) =>
      [...secretTexts(secrecy, value)].map((s) => ({ ...s, field: SECRET }));
    const field = storedField(common, FREE);
    return { ...field, findSecrets, ...(!common.optional && { initial: {} }) };
  }
  const placeholder = JSON.stringify(common.initial) ?? "Any JSON";
  return asText(
    common,
    { multiline: true, mono: true, placeholder, unreadable },
    (value) => JSON.stringify(value, null, 2),
    (text) => parseJsonText(text).value,
    FREE,
  );
}
