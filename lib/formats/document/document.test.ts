import { describe, expect, it } from "vitest";
import { FileError, ImportError } from "../file-error";
import { editDocument, formatOf, readDocument, writeDocument } from ".";

const FORMATS = ["yaml", "toml", "json"];

// prettier-ignore
describe("reading", () => {
  it.each([
    ["yaml", "", {}],
    ["yaml", "---\n# nothing\n", {}],
    ["toml", "# nothing", {}],
    ["json", "\ufeff/* nothing */\n", {}],
    ["yaml", "---\n---\na: 1\n---\n", { a: 1 }],
    ["yaml", "80: a\ntrue: b\n1.0: c\n", { 80: "a", true: "b", "1.0": "c" }],
    ["yaml", "a: [no, 1_000, 0x1F, ~, .inf, 2024-01-01, !Ref x, !!str 1]", { a: ["no", 1000, 31, null, ".inf", "2024-01-01", "x", "1"] }],
    ["yaml", "a: &a {p: 1}\nb: {<<: [*a, {p: 2, q: 2}], '<<': 3}", { a: { p: 1 }, b: { p: 1, q: 2, "<<": 3 } }],
    ["yaml", "a: |\n  ]\n  }\nb: [\n]\n", { a: "]\n}\n", b: [] }],
    ["toml", "a = [1979-05-27 07:32:00.123456Z, -inf, 9007199254740993]", { a: ["1979-05-27 07:32:00.123456Z", "-inf", 2 ** 53] }],
  ])("takes the %s %j", (format, text, value) => {
    expect(readDocument(text, format).value).toEqual(value);
  });

  const laughs = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

  it.each([
    ["a second document", "yaml", "a: 1\n---\nb: 2\n", /^Line 3, column 1: A second YAML document/],
    ["a list", "yaml", "# note\n- a\n", /^Line 2, .*needs keys with values/],
    ["one value", "json", "null", /needs keys with values/],
    ["a repeated key", "yaml", "1: a\n'1': b\n", /^Line 2, .*`1` is given twice/],
    ["a repeated key", "json", '{"a": 1,\n"a": 2}', /^Line 2, .*`a` is given twice/],
    ["a repeated key", "toml", "a = 1\na = 2", /^Line 2, .*already defined/],
    ["a list as a key", "yaml", "[a]: 1", /A key must be text/],
    ["a template", "yaml", "a: {{ .Values.a }}", /A key must be text/],
    ["bad syntax", "yaml", "a: [\n]\nb: c: d\n", /^Line 3, .*not valid YAML/],
    ["a non-breaking space", "toml", "a =\u00a01", /non-breaking space at line 1, column 4/],
    ["a Markdown fence", "json", "```json\n{}\n```", /Remove the Markdown fence/],
    ["an alias inside its anchor", "yaml", "a: &a [*a]", /No anchor `a` is complete/],
    ["aliases that multiply", "yaml", `a0: &a0 x\n${laughs.join("\n")}`, /expand to too much/],
    ["deep nesting", "yaml", `a: ${"[".repeat(100_000)}`, /deeper than 64/],
    ["deep nesting", "json", `{"a": ${"[".repeat(100_000)}`, /deeper than 64/],
    ["deep nesting", "toml", `${"a.".repeat(10_000)}a = 1`, /deeper than 64/],
  ])("refuses %s in %s", (_, format, text, message) => {
    expect(() => readDocument(text, format)).toThrow(message);
    expect(() => editDocument(text, format, {})).toThrow(ImportError);
  });

  it.each([
    ["yaml", "\ufeffz: &z\r\n  k: 1\r\nl:\r\n  - <<: *z\r\n", [4, 3], [2, 3]],
    ["toml", "z = 1\n[[l]]\n  k = 1\n", [2, 1], [3, 3]],
    ["json", '{"l": [\n {\n  "k": 1}]}', [2, 2], [3, 3]],
  ])("finds a value in %s, or the part around a missing one", (format, text, row, key) => {
    const { positionOf } = readDocument(text, format);
    expect(Object.values(positionOf(["l", 0, "k"]))).toEqual(key);
    expect(Object.values(positionOf(["l", "0", "missing"]))).toEqual(row);
  });
});

describe("writing", () => {
  it.each(FORMATS)(
    "treats __proto__ as a key like any other in %s",
    (format) => {
      const [before, after] = [1, 2].map((n) =>
        JSON.parse(`{"__proto__":{"a":${n}}}`),
      );
      const text = editDocument(writeDocument(before, format), format, after);
      expect(JSON.stringify(readDocument(text, format).value)).toBe(
        '{"__proto__":{"a":2}}',
      );
      expect({}.a).toBeUndefined();
    },
  );

  it("names the null that TOML cannot hold", () => {
    const edit = () => editDocument("a = [1]", "toml", { a: [1, null] });
    expect(edit).toThrow(FileError);
    expect(edit).toThrow("TOML has no null, so `/a/1` cannot be written.");
  });

  it.each(FORMATS)("refuses NaN and deep nesting in %s", (format) => {
    const deep = JSON.parse(`${'{"a":'.repeat(65)}1${"}".repeat(65)}`);
    expect(() => writeDocument({ a: NaN }, format)).toThrow(
      /`\/a` .*no number/,
    );
    expect(() => writeDocument(deep, format)).toThrow(/deeper than 64/);
    expect(readDocument(writeDocument(deep.a, format), format).value).toEqual(
      deep.a,
    );
  });

  it.each([
    ["yaml", "id: 1234567890123456789\n"],
    ["toml", "id = 7\n"],
    ["json", '{"other": 1}'],
  ])("does not write an integer with wrong digits to %s", (format, text) => {
    const id = Number("2234567890123456789");
    expect(() => editDocument(text, format, { id })).toThrow(/too many digits/);
    expect(editDocument(text, format, { id: 1e18 })).toContain(
      "1000000000000000000",
    );
  });

  it.each([
    ["json", '{ "a": 1\n, "b": 2\n}\n'],
    ["toml", "a = 1\nb = 2\nc = [ 1\n    , 2\n    ]\n"],
  ])("keeps leading commas in %s when a value changes", (format, text) => {
    const wanted = { ...readDocument(text, format).value, b: 3 };
    expect(editDocument(text, format, wanted)).toBe(text.replace("2", "3"));
  });

  it("does not guess which of two large integers is copied", () => {
    const text = "a: 9007199254740992\nb: 9007199254740993\n";
    const wanted = { a: 2 ** 53, b: 2 ** 53, c: 2 ** 53 };
    expect(() => editDocument(text, "yaml", wanted)).toThrow(/tell apart/);
  });
});

it("knows a format by its file's name", () => {
  const names = ["a.YML", "a.yaml", "Cargo.toml", "a.jsonc", "a.json.bak"];
  expect(names.map(formatOf)).toEqual([
    "yaml",
    "yaml",
    "toml",
    "json",
    undefined,
  ]);
});
