/** One entry of a TypeDialog form, checked and with its limits filled in. */
import * as z from "zod";
import { excerpt } from "@/lib/formats/file-error";
import { objectFrom, type Slot } from "@/lib/patch/json";
import { getAt } from "@/lib/patch/path";
import { listed, plainMessage } from "@/lib/schema/messages";
import type { Place, Report } from "../report";
import type { SourceFile } from "../source-file";
import { tablesIn } from "./files";

const TYPES = [
  "text",
  "password",
  "confirm",
  "select",
  "multiselect",
  "repeatinggroup",
  "section_header",
  "section",
  "group",
] as const;

/** They concern TypeDialog's own screens and ciphers. */
const WITHOUT_EFFECT =
  /^(border_\w+|display_mode|searchable|nickel_alias|encryption_(backend|config))$/;

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const word = scalar.transform(String);
const flag = z.union([z.boolean(), z.stringbool()], "Use `true` or `false`.");
const amount = z
  .union(
    [z.number(), z.string().regex(/^\d+$/).transform(Number)],
    "Use a whole number.",
  )
  .pipe(z.int().min(0));

const option = z.union(
  [
    word.transform((value) => ({ value, label: undefined })),
    z.object({ value: word, label: z.string().optional() }),
  ],
  "Write an option as text, or as a table with a `value` and a `label`.",
);

const entrySchema = z
  .object({
    name: z.string().min(1),
    prompt: z.string(),
    help: z.string(),
    placeholder: word,
    default: z.union([scalar, z.array(word)], "Write the default as text."),
    required: flag,
    order: z.int(),
    when: z.string(),
    when_false: z.string(),
    options: z.array(option),
    options_from: z.string(),
    nickel_path: z.array(z.string()),
    sensitive: flag,
    min_selected: amount,
    max_selected: amount,
    title: z.string(),
    content: z.string(),
    includes: z.array(z.string()),
    fragment: z.string(),
    min_items: amount,
    max_items: amount,
    default_items: amount,
    unique: flag,
  })
  .partial()
  .extend({
    type: z.enum(TYPES, {
      error: ({ input }) =>
        `${input === undefined ? "This entry has no type" : `There is no type ${excerpt(String(input))}`}. The types are ${listed(TYPES.map(excerpt))}.`,
    }),
  });

export type Entry = z.infer<typeof entrySchema> & {
  /** Where the entry, or one of its keys, was written. */
  placeOf(...keys: (string | number)[]): Place;
};

/** In the order in which they show. */
export function readEntries(
  file: SourceFile,
  constraints: SourceFile | undefined,
  report: Report,
): Entry[] {
  const entries = tablesIn(file).flatMap(({ table, path }) => {
    const placeOf: Entry["placeOf"] = (...keys) =>
      file.placeOf([...path, ...keys]);
    const filled = Object.entries(table).map(([key, value]) => {
      if (!Object.hasOwn(entrySchema.shape, key) && !WITHOUT_EFFECT.test(key)) {
        report.warn(
          placeOf(key),
          `${excerpt(key)} is not known, and is ignored.`,
        );
      }
      const fail = (message: string) => report.error(placeOf(key), message);
      return [key, withConstraint(value, constraints, fail)] as const;
    });

    const { data, error } = entrySchema.safeParse(objectFrom(filled), {
      error: plainMessage,
    });
    for (const { path, message } of error?.issues ?? []) {
      const keys = path.map(String);
      const about = keys[0] === "type" ? "" : `${excerpt(keys[0] ?? "")}: `;
      report.error(placeOf(...keys), about + message);
    }
    return data ? [{ ...data, placeOf }] : [];
  });

  // An entry without an order stays behind the one that is written before it.
  let order = -Infinity;
  return entries
    .map((entry) => ({ entry, line: entry.placeOf().line ?? 0 }))
    .sort((a, b) => a.line - b.line)
    .map(({ entry }) => ({ entry, order: (order = entry.order ?? order) }))
    .sort((a, b) => a.order - b.order || 0)
    .map(({ entry }) => entry);
}

function withConstraint(
  value: Slot,
  constraints: SourceFile | undefined,
  fail: (message: string) => undefined,
): Slot {
  if (typeof value !== "string") return value;
  const [, key] = /^\$\{constraint\.([^}]+)\}$/.exec(value) ?? [];
  if (key === undefined) return value;
  if (!constraints) {
    return fail("This needs `constraints.toml`. Add it to the form's files.");
  }
  return (
    getAt(constraints.value, key.split(".")) ??
    fail(`\`constraints.toml\` has no ${excerpt(key)}.`)
  );
}
