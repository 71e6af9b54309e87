import fc from "fast-check";
import { parse as parseJson } from "jsonc-parser";
import { parse as parseToml } from "smol-toml";
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { styledFile } from "@/e2e/documents/styled";
import { isObject, stableText } from "@/lib/patch/json";
import { getAt, setAt } from "@/lib/patch/path";
import { editDocument, readDocument, writeDocument } from ".";

/** Other libraries' view of a file. */
const READERS = {
  yaml: (text) => parseYaml(text, { merge: true, maxAliasCount: -1 }) ?? {},
  toml: (text) => JSON.parse(JSON.stringify(parseToml(text))),
  json: (text) => parseJson(text),
};

const WORDS = [
  ...[
    "no",
    "1e3",
    "*a",
    "<<",
    "a: b",
    "#",
    "]",
    "it's",
    '"""',
    "\\",
    "é\u2028",
  ],
  ...["a\nb", "a\n", " a\n\n", "a\r\n", "a\n  b\n\nc d\n", "a\n# b", "\ta"],
];

function pathsOf(value, path = []) {
  if (typeof value !== "object" || value === null) return [path];
  const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value);
  return [path, ...keys.flatMap((key) => pathsOf(value[key], [...path, key]))];
}

function change(value, [place, action, junk]) {
  const paths = pathsOf(value);
  const path = paths[place % paths.length];
  const old = getAt(value, path);
  if (path.length > 0 && action === "remove")
    return setAt(value, path, undefined);
  if (path.length > 0 && action === "set") return setAt(value, path, junk);
  if (isObject(old)) return setAt(value, [...path, `new${place}`], junk);
  if (!Array.isArray(old)) return value;
  const added = old.toSpliced(place % (old.length + 1), 0, junk);
  return setAt(value, path, action === "reverse" ? old.toReversed() : added);
}

/** A case is a whole file and three parses, so there are fewer than elsewhere. */
const check = (property) => fc.assert(property, { numRuns: 60 });

const commentsIn = (text) => text.match(/Note \d+\./g)?.sort() ?? [];

describe.each(["yaml", "toml", "json"])("any %s file", (format) => {
  const file = styledFile(format);
  const junk = arbitraryJson(WORDS, { nulls: format !== "toml" });
  const changes = (...actions) =>
    fc.array(fc.tuple(fc.nat(500), fc.constantFrom(...actions), junk.value), {
      minLength: 1,
      maxLength: 4,
    });
  const read = (text) => readDocument(text, format).value;

  function expectToHold(text, wanted) {
    expect(stableText(read(text))).toBe(stableText(wanted));
    // jsonc-parser's own objects lose this key.
    if (format === "json" && text.includes("__proto__")) return;
    const other = READERS[format](
      text.replace("\ufeff", "").replaceAll("\r\n", "\n"),
    );
    expect(stableText(other)).toBe(stableText(wanted));
  }

  it("is the very same text when nothing changes", () => {
    check(
      fc.property(file, (text) => {
        expectToHold(text, read(text));
        expect(editDocument(text, format, read(text))).toBe(text);
      }),
    );
  });

  it("reads back as what was wanted", () => {
    const any = changes("set", "remove", "add", "reverse");
    check(
      fc.property(file, any, (text, steps) => {
        const wanted = steps.reduce(change, read(text));
        expectToHold(editDocument(text, format, wanted), wanted);
      }),
    );
  });

  it("changes in one word when one number changes", () => {
    check(
      fc.property(file, fc.nat(), (text, place) => {
        const value = read(text);
        const numbers = pathsOf(value).filter((p) => getAt(value, p) === 1);
        fc.pre(numbers.length > 0 && !/\*k/.test(text));
        const wanted = setAt(value, numbers[place % numbers.length], 77777);
        expect(editDocument(text, format, wanted).replace("77777", "1")).toBe(
          text,
        );
      }),
    );
  });

  it("keeps every comment when rows move", () => {
    check(
      fc.property(file, fc.nat(), (text, place) => {
        const value = read(text);
        const lists = pathsOf(value).filter((p) =>
          Array.isArray(getAt(value, p)),
        );
        fc.pre(lists.length > 0);
        const path = lists[place % lists.length];
        const wanted = setAt(value, path, getAt(value, path).toReversed());
        const result = editDocument(text, format, wanted);
        expect(commentsIn(result)).toEqual(commentsIn(text));
      }),
    );
  });

  it("keeps every comment when something is added", () => {
    check(
      fc.property(file, changes("add"), (text, [[place, , junk]]) => {
        // TOML's array of tables is written anew to hold anything but a table.
        const added = format === "toml" ? { junk } : junk;
        const wanted = change(read(text), [place, "add", added]);
        const result = editDocument(text, format, wanted);
        expect(commentsIn(result)).toEqual(commentsIn(text));
      }),
    );
  });

  it("holds any value when it is new, and any other after an edit", () => {
    const text = fc.string({ unit: "binary" });
    check(
      fc.property(junk.object, junk.object, text, (first, second, word) => {
        const written = writeDocument({ ...first, word }, format);
        expectToHold(written, { ...first, word });
        expectToHold(editDocument(written, format, second), second);
      }),
    );
  });
});
