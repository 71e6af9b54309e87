import { groupBy } from "@/lib/patch/group-by";
import type { Field, FieldOf } from "@/lib/schema/field";
import type { Section } from "@/lib/schema/form";
import { textHint } from "./fields/labels";
import { certain, possibleParts, reach, type Schema } from "./schema/schema";

/** A form of up to this many fields needs no tabs. */
const SMALL_FORM = 30;
/** A part of at least this many is worth a tab. */
const LARGE_PART = 6;
const MAX_TABS = 8;

const GENERAL = "General";

/** A resource's other pages have these addresses. */
const RESERVED = ["history", "review", "status", "file", "layers"];

function sizeOf(field: Field): number {
  const total = (parts: Field[]) => parts.reduce((n, p) => n + sizeOf(p), 1);
  switch (field.widget) {
    case "group": {
      const entry = field.extensible && field.others?.("entry");
      return total([...Object.values(field.fields), ...(entry ? [entry] : [])]);
    }
    case "list":
      return total([field.row]);
    case "variant":
      return Math.max(
        ...Object.values(field.branches).map((b) => sizeOf(b.field)),
      );
    default:
      return 1;
  }
}

function hintedTitles(schema: Schema, keys: string[]) {
  const parts = reach([schema], (s) => [...s.all, ...possibleParts(s)]);
  return keys.map((key) =>
    textHint(
      certain(parts.flatMap((s) => s.properties.get(key) ?? [])),
      "x-section",
    ),
  );
}

/** In a large form, the largest parts get a tab each. */
function titlesBySize(fields: Field[]) {
  const sizes = new Map(fields.map((field) => [field, sizeOf(field)]));
  const size = (field: Field) => sizes.get(field) ?? 0;
  const large = fields
    .filter((field) => size(field) >= LARGE_PART)
    .sort((a, b) => size(b) - size(a))
    .slice(0, MAX_TABS - 1);
  const small = fields.reduce((n, field) => n + size(field), 0) <= SMALL_FORM;
  return fields.map((f) => (!small && large.includes(f) ? f.label : undefined));
}

export function sectionsOf(schema: Schema, root: FieldOf<"group">): Section[] {
  const keys = Object.keys(root.fields);
  const hinted = hintedTitles(schema, keys);
  const titles = hinted.some(Boolean)
    ? hinted
    : titlesBySize(Object.values(root.fields));
  const titled = keys.map((key, i) => ({ key, title: titles[i] ?? GENERAL }));
  const tabs = [...groupBy(titled, ({ title }) => title)].sort(
    ([a], [b]) => Number(b === GENERAL) - Number(a === GENERAL),
  );
  if (tabs.length === 0) tabs.push([GENERAL, []]);

  const taken = new Set(RESERVED);
  return tabs.map(([title, members], index) => {
    const words = title.toLowerCase().match(/[a-z\d]+/g) ?? ["section"];
    let id = words.join("-");
    for (let n = 2; taken.has(id); n++) id = [...words, n].join("-");
    taken.add(id);
    const fields = members.map(({ key }) => key);
    return { id, title, fields, ...(index === 0 && { others: true }) };
  });
}
