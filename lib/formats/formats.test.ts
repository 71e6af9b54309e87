import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { stableText } from "@/lib/patch/json";
import { readCsv, writeCsv } from "./csv";
import { decode } from "./decode";
import { readJson, writeJson } from "./json";
import { detectSyntax } from "./syntax";
import { readToml, writeToml } from "./toml";
import { toJson } from "./tree";
import { readYaml, writeYaml } from "./yaml";

describe("decoding", () => {
  const text = "# café €\r\n/a *(ro)\r\n";
  const little = (text) => Buffer.from(text, "utf16le");

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", little(`\ufeff${text}`)],
    ["UTF-16BE", little(`\ufeff${text}`).swap16()],
    ["UTF-16 without a mark", little(text)],
    ["old Mac line endings", Buffer.from(text.replaceAll("\n", ""))],
  ])("reads %s like a clean file", (_, bytes) => {
    expect(decode(bytes)).toEqual({ text: "# café €\n/a *(ro)\n" });
  });

  it("follows the encoding that XML declares", () => {
    const xml = '<?xml version="1.0" encoding="windows-1252"?><a>\xe9\x80</a>';
    expect(decode(Buffer.from(xml, "latin1")).text).toContain("<a>é€</a>");
  });

  it("points at the first character of a code page, and does not guess", () => {
    expect(decode(Buffer.from("a\ncafé", "latin1")).fault).toEqual({
      message: expect.stringContaining("Save it as UTF-8"),
      offset: 5,
    });
  });

  it("tells a workbook from text", () => {
    expect(decode(Buffer.from("PK\x03\x04")).fault?.message).toMatch(/as CSV/);
  });
});

it.each([
  ["// note\n[{}]", "", "json"],
  ["# note\n[[cors]]\n", "", "toml"],
  ["size_gib = 250", "spec.txt", "toml"],
  ["# note\n\ncors:\n", "spec.json", "yaml"],
  ["{cors: []}", "spec.yml", "yaml"],
  ["\n<a/>", "cors.json", "xml"],
  ["sep=;\na;b", "", "lines"],
  ["fd00::1,rw", "", "lines"],
  ["/srv *(ro)", "", "lines"],
])("takes %j named %j for %s", (text, filename, syntax) => {
  expect(detectSyntax(text, filename)).toBe(syntax);
});

it.each([
  ["JSON", writeJson, readJson],
  ["YAML", writeYaml, readYaml],
  ["TOML", writeToml, readToml],
])("reads back any %s that it wrote", (_, write, read) => {
  const words = [
    "no",
    "007",
    "1e3",
    "<<",
    "null",
    "2024-01-01",
    "a\r\n b",
    "#",
  ];
  const { object } = arbitraryJson(words, { nulls: false });
  fc.assert(
    fc.property(object, fc.string({ unit: "binary" }), (members, text) => {
      const value = { ...members, text };
      const result = toJson(read(write(value)));
      expect(stableText(result)).toBe(stableText(value));
    }),
  );
});

it("follows YAML's aliases and merge keys", () => {
  const tree = readYaml("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\n");
  expect(toJson(tree)).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 } });
});

it("keeps a formula as text in CSV, and reads it back", () => {
  const cells = ["=1+1", "+1", "-x", "@a", "'=b", "a,b", 'c"d', "=e\nf"];
  const text = writeCsv([cells]);
  expect(text).toBe(
    `"'=1+1","'+1","'-x","'@a","''=b","a,b","c""d","'=e\nf"\r\n`,
  );
  expect(readCsv(text.trim())[0].cells).toEqual(cells);
});
