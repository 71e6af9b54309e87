/** The schema of one answer. */
import { excerpt } from "@/lib/formats/file-error";
import {
  isObject,
  member,
  objectFrom,
  type JsonObject,
} from "@/lib/patch/json";
import type { Report } from "../report";
import type { Entry } from "./entry";

const MAX_STARTING_ROWS = 20;

export function answerSchema(entry: Entry, report: Report): JsonObject {
  const { type, sensitive, placeOf } = entry;
  const isText = type === "text" || type === "password";
  if (sensitive && !isText) {
    const message = "Only text can be a secret, so this is stored as it is.";
    report.warn(placeOf("sensitive"), message);
  }
  if (entry.options_from !== undefined) {
    const message = "Earlier answers do not narrow the options here.";
    report.warn(placeOf("options_from"), message);
  }
  if (isText) return text(entry, report);
  return type === "confirm" ? confirm(entry, report) : choice(entry, report);
}

function text(entry: Entry, report: Report): JsonObject {
  const secret = entry.type === "password" || entry.sensitive;
  const initial = String(entry.default ?? "") || undefined;
  if (secret && initial) {
    const message =
      "A secret has no default. Remove it, as every member can read this file.";
    report.warn(entry.placeOf("default"), message);
  }
  return {
    type: "string",
    minLength: entry.required ? 1 : undefined,
    writeOnly: secret || undefined,
    default: secret ? undefined : initial,
    "x-placeholder": entry.placeholder,
  };
}

function confirm(entry: Entry, report: Report): JsonObject {
  const given = String(entry.default ?? "").toLowerCase();
  if (!["", "true", "false"].includes(given)) {
    report.error(entry.placeOf("default"), "Use `true` or `false`.");
  }
  // TypeDialog always answers a yes or no.
  return { type: "boolean", default: given === "true" };
}

function choice(entry: Entry, report: Report): JsonObject {
  const { options = [], required, placeOf } = entry;
  const values = [...new Set(options.map(({ value }) => value))];
  if (values.length === 0 && entry.options_from === undefined) {
    report.error(placeOf("options"), "Give this at least one option.");
  }
  const labels = objectFrom(options.map(({ value, label }) => [value, label]));
  const one = {
    type: "string",
    ...(values.length > 0 && { enum: values }),
    ...(Object.keys(labels).length > 0 && { "x-labels": labels }),
  };

  const many = entry.type === "multiselect";
  const given = entry.default ?? "";
  const initial = (
    Array.isArray(given)
      ? given
      : many
        ? String(given)
            .split(",")
            .map((value) => value.trim())
        : [String(given)]
  ).filter((value) => {
    if (value === "") return false;
    if (values.length === 0 || values.includes(value)) return true;
    const message = `The default ${excerpt(value)} is no option's value, and is ignored.`;
    return report.warn(placeOf("default"), message);
  });
  if (!many) return { ...one, default: initial[0] };

  return {
    type: "array",
    items: one,
    uniqueItems: true,
    minItems: entry.min_selected ?? (required ? 1 : undefined),
    maxItems: entry.max_selected,
    default: initial.length > 0 ? initial : undefined,
  };
}

export function rowsSchema(
  entry: Entry,
  row: JsonObject,
  report: Report,
): JsonObject {
  const { min_items: min, max_items: max, default_items = 0, unique } = entry;
  if (min !== undefined && max !== undefined && min > max) {
    const message = `\`min_items\` is above \`max_items\`, which is ${max}.`;
    report.error(entry.placeOf("min_items"), message);
  }
  const length = Math.min(default_items, max ?? Infinity, MAX_STARTING_ROWS);
  const defaults = objectFrom(
    Object.entries(isObject(row.properties) ? row.properties : {})
      .filter(([, input]) => !member(input, "x-when"))
      .map(([name, input]) => [name, member(input, "default")]),
  );
  return {
    type: "array",
    items: row,
    minItems: min,
    maxItems: max,
    uniqueItems: unique || undefined,
    default: length > 0 ? Array.from({ length }, () => defaults) : undefined,
    // Starting rows lack their required answers, and repeat each other.
    "x-unfinished-default": length > 0 || undefined,
  };
}
