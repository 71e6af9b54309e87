import { diff, type Difference, type Place } from "@/lib/patch/diff";
import {
  isObject,
  keysOf,
  member,
  stableText,
  type Json,
  type Slot,
} from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { normalized } from "@/lib/patch/shape";
import { branchOf, childField, type Field, type ListWidget } from "./field";
import { count, inSentence } from "./messages";
import { isSecretReference } from "./secrets";

/** A difference in plain words. Backticks in the texts mark literal values. */
export interface DescribedDifference {
  pointer: string;
  action: Difference["action"];
  /** Where it is, outermost first: ["Shares", "media", "Path"]. */
  trail: string[];
  before?: string;
  after?: string;
}

export function describeChanges(
  root: Field,
  before: Slot,
  after: Slot,
): DescribedDifference[] {
  return diff(root.shape, before, after).flatMap<DescribedDifference>(
    (difference) => {
      const { field, trail } = locate(root, difference);
      const { action, before, after } = difference;
      const pointer = toPointer(difference.path);

      if (field?.shape.type === "set") {
        const from = normalized(field.shape, before);
        const to = normalized(field.shape, after);
        if (Array.isArray(from) && Array.isArray(to)) {
          return setChanges(from, to).map((item) => ({
            pointer,
            trail,
            ...item,
          }));
        }
      }
      const words = (value: Slot) => {
        if (value === undefined) return undefined;
        return action === "reorder"
          ? describeOrder(field, value)
          : describeValue(field, value);
      };
      return {
        pointer,
        trail,
        action,
        before: words(before),
        after: words(after),
      };
    },
  );
}

function setChanges(before: Json[], after: Json[]) {
  function only(these: Json[], those: Json[]) {
    const others = new Set(those.map(stableText));
    return these
      .filter((item) => !others.has(stableText(item)))
      .map((item) => describeValue(undefined, item))
      .join(", ");
  }
  const removed = only(before, after);
  const added = only(after, before);
  return [
    ...(removed ? [{ action: "remove" as const, before: removed }] : []),
    ...(added ? [{ action: "add" as const, after: added }] : []),
  ];
}

function storedField(field: Field | undefined): Field | undefined {
  return field?.widget === "projection" ? field.stored : field;
}

/** The field at a place, and the labels on the way there. */
export function locate(root: Field, { path, rows }: Place) {
  let field: Field | undefined = root;
  const trail: string[] = [];
  const pendingRows = [...rows];

  for (const [depth, key] of path.entries()) {
    if (typeof key === "string") {
      field = storedField(field && childField(field, key));
      trail.push(field?.label ?? key);
    } else {
      const row = pendingRows.shift();
      // A whole row's own sentence says which one it is.
      if (depth < path.length - 1) trail.push(rowName(field, row, key));
      field = field?.widget === "list" ? storedField(field.row) : undefined;
    }
  }
  return { field, trail };
}

function rowName(list: Field | undefined, row: Slot, index: number): string {
  if (list?.widget !== "list") return `#${index + 1}`;
  return nameByKeys(list, row) ?? `${list.row.label} ${index + 1}`;
}

export function nameByKeys(list: ListWidget, row: Slot): string | undefined {
  const names = list.keys
    .map((key) => member(row, key))
    .filter((value) => typeof value === "string");
  return list.jointKeys && names.length > 0 ? names.join(" ") : names[0];
}

export function describeOrder(list: Field | undefined, rows: Slot): string {
  if (list?.widget !== "list" || !Array.isArray(rows)) return "";
  const names = rows
    .slice(0, 12)
    .map((row) => list.keys.map((key) => member(row, key)).find(Boolean) ?? row)
    .map((name) => describeValue(isObject(name) ? list.row : undefined, name));
  return names.join(", then ") + (rows.length > names.length ? ", …" : "");
}

/** A value in plain words, even while it is half-typed or malformed. */
export function describeValue(shown: Field | undefined, value: Slot): string {
  const field = storedField(shown);
  if (value === undefined) return "not set";
  if (field?.widget === "password" || isSecretReference(value))
    return "(hidden)";
  if (field?.describe) {
    try {
      return field.describe(value);
    } catch {
      // Sentences are written for well-formed values; others are spelled out.
    }
  }

  if (field?.widget === "variant") {
    const branch = field.branches[branchOf(field, value) ?? ""];
    if (branch) return describeValue(branch.field, value);
  }
  if (field?.widget === "group" && isObject(value)) {
    const members = keysOf(value).map((key) => {
      const child = childField(field, key);
      const label =
        child && child.label !== key ? inSentence(child.label) : key;
      return `${label} ${describeValue(child, value[key])}`;
    });
    return members.join(", ") || "empty";
  }
  if (Array.isArray(value)) {
    if (field?.widget === "list" && value.length > 3) {
      return count(value.length, "row");
    }
    const row = field?.widget === "list" ? field.row : undefined;
    return value.map((item) => describeValue(row, item)).join(", ") || "none";
  }
  if (field?.widget === "number" && typeof value === "number") {
    const unit =
      value === 1 ? field.unit?.replace(/(?<=^[a-z]{2,})s$/, "") : field.unit;
    return unit ? `${value} ${unit}` : String(value);
  }
  if (field?.widget === "date" && typeof value === "string") {
    return value.replace(/T00:00:00(\.000)?Z$/, "");
  }
  if (typeof value === "boolean") return value ? "on" : "off";
  if (value === "") return "empty";
  return literal(typeof value === "string" ? value : JSON.stringify(value));
}

/** Marks text as a literal value inside a sentence. */
export function literal(text: string): string {
  return `\`${text.replaceAll("`", "ˋ")}\``;
}
