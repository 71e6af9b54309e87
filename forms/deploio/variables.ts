import * as z from "zod";
import {
  isObject,
  member,
  withMember,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import { group, list } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import { optional, text, toggle } from "@/lib/schema/inputs";
import { isSecretReference } from "@/lib/schema/secrets";
import { textAt } from "@/forms/loose-spec";

export function isSensitive(variable: Slot): boolean {
  return member(variable, "sensitive") === true;
}

/** Takes any value, so that a half-filled row never falls back on printing it. */
export function describeVariable(variable: Slot): string {
  const name = textAt(variable, "name");
  const subject = name ? literal(name) : "A variable with no name yet";
  const value = textAt(variable, "value");
  if (isSensitive(variable) || isSecretReference(value)) {
    return `${subject} is a secret`;
  }
  return `${subject} is ${value ? literal(value) : "empty"}`;
}

function withoutNullFlag(variable: Json): Json {
  return isObject(variable) && variable.sensitive === null
    ? withMember(variable, "sensitive", undefined)
    : variable;
}

const variable = group(
  {
    name: text({
      label: "Name",
      placeholder: "DATABASE_URL",
      mono: true,
      schema: z
        .string()
        .regex(
          /^[-._a-zA-Z][-._a-zA-Z0-9]*$/,
          "Use only letters, digits, `_`, `-` and `.`, and do not start with a digit.",
        ),
    }),
    // It comes first because a plain value enters the shared draft as it is typed.
    sensitive: optional(
      toggle({
        label: "Secret",
        help: "Turn this on before you enter the value. A secret can be replaced, but never read again.",
        empty: false,
      }),
    ),
    value: text({
      label: "Value",
      mono: true,
      multiline: true,
      blank: true,
      initial: "",
      secret: isSensitive,
    }),
  },
  {
    label: "Variable",
    describe: describeVariable,
    normalize: withoutNullFlag,
  },
);

export function variables(settings: { label: string; help: string }) {
  return optional(
    list(variable, {
      ...settings,
      keys: ["name"],
      emptyText: "No variables.",
      presets: [
        {
          label: "Secret variable",
          hint: "For a password or key. Its value is never shown.",
          value: { sensitive: true, value: "" },
        },
      ],
    }),
  );
}
