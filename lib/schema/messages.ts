import type * as z from "zod";
import type { Slot } from "@/lib/patch/json";
import type { Field } from "./field";

/** A label as it reads inside a sentence: "Share", but "ACL entry". */
export function inSentence(label: string): string {
  return /^.[A-Z0-9]/.test(label)
    ? label
    : label.charAt(0).toLowerCase() + label.slice(1);
}

export function count(amount: number, noun: string, plural = `${noun}s`) {
  return `${amount.toLocaleString("en")} ${amount === 1 ? noun : plural}`;
}

const conjunction = new Intl.ListFormat("en-GB");

/** "a, b and c". */
export function listed(parts: string[]): string {
  return conjunction.format(parts);
}

export function requiredMessage(field: Field): string {
  switch (field.widget) {
    case "select":
    case "variant":
    case "switch":
      return `${field.label} is required: choose one.`;
    case "multi-select":
      return "Choose at least one.";
    case "chips":
      return "Add at least one.";
    case "list":
      // Its label is usually a plural.
      return "This list is required.";
    case "number":
      return field.unit
        ? `Enter a number of ${field.unit}.`
        : `${field.label} is required.`;
    case "projection":
      return requiredMessage(field.shown);
    default:
      return `${field.label} is required.`;
  }
}

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

export function wrongTypeMessage(expected: string, value: Slot): string {
  if (expected === "number" && typeof value === "string") {
    if (/\d[,' _]\d/.test(value)) {
      return "Write the number without separators, such as 1000.";
    }
    if (value.trim() !== "" && Number.isFinite(Number(value))) {
      return "Enter a number, without quotes.";
    }
  }
  return `Enter ${TYPE_NAMES[expected] ?? expected}.`;
}

/** Says how to fix it, wherever a schema has no message of its own. */
export const plainMessage: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined
        ? "This is required."
        : // Only JSON is ever validated.
          wrongTypeMessage(issue.expected, issue.input as Slot);
    case "too_small": {
      const bound = issue.inclusive === false ? "more than" : "at least";
      return limitMessage(issue, bound, Number(issue.minimum));
    }
    case "too_big": {
      const bound = issue.inclusive === false ? "less than" : "at most";
      return limitMessage(issue, bound, Number(issue.maximum));
    }
    case "invalid_value":
      return `Choose one of ${issue.values.join(", ")}.`;
    case "invalid_key":
      return issue.issues[0]?.message;
    default:
      return undefined;
  }
};

function limitMessage(
  { origin, exact }: { origin: string; exact?: boolean },
  inequality: string,
  limit: number,
) {
  const bound = exact ? "exactly" : inequality;
  if (origin === "string") return `Use ${bound} ${count(limit, "character")}.`;
  if (origin === "array") return `List ${bound} ${count(limit, "item")}.`;
  return `Enter ${bound} ${limit}.`;
}
