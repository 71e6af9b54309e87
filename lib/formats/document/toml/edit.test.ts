import { describe, expect, it } from "vitest";
import { edited } from "@/e2e/documents/edited";
import { writeDocument } from "..";

const check = (_, text, changes, expected) =>
  expect(edited("toml", text, changes)).toBe(expected);
const gone = undefined;

// prettier-ignore
describe("changing a value", () => {
  it.each([
    ["literal quotes", "a = 'x' # note\n", { "/a": "C:\\y" }, "a = 'C:\\y' # note\n"],
    ["the text, where literal quotes cannot hold it", "a = 'x'\n", { "/a": "it's" }, 'a = "it\'s"\n'],
    ["a string of several lines", 'a = """\r\nx\r\n"""\r\n', { "/a": 'y\n"z"' }, 'a = """\r\ny\r\n"z\\""""\r\n'],
    ["floats", "a = 1.0\nb = inf\nc = 5e2\n", { "/a": 2, "/b": 3, "/c": 600 }, "a = 2.0\nb = 3.0\nc = 6e2\n"],
    ["the spelling of integers", "a = [1_000, 0xdead_beef, 0o755, 0b01, +1]\n", { "/a": [25000, 65536, 420, 2, 2] }, "a = [25_000, 0x1_0000, 0o644, 0b10, +2]\n"],
    ["dates and times", "a = 2024-01-01\nb = 07:32:00\nc = 1979-05-27 07:32:00Z\n", { "/a": "2025-02-03", "/b": "08:00:00", "/c": "1980-01-01T00:00:00+01:00" }, "a = 2025-02-03\nb = 08:00:00\nc = 1980-01-01T00:00:00+01:00\n"],
    ["the file valid when a date becomes none", "a = 2024-01-01\n", { "/a": "2024-02-30" }, 'a = "2024-02-30"\n'],
    ["a string that looks like a date", 'a = "x"\n', { "/a": "2024-01-01" }, 'a = "2024-01-01"\n'],
    ["odd numbers beside it", "a = [9223372036854775807, nan, 1]\n", { "/a/2": 2 }, "a = [9223372036854775807, nan, 2]\n"],
    ["dotted and quoted keys", "a . 'b.c' = { d.e = 1 }\n", { "/a/b.c/d/e": 2 }, "a . 'b.c' = { d.e = 2 }\n"],
    ["a mark, mixed line ends and no final newline", "\ufeffa = 1\r\n[t]\nb = 1", { "/t/b": 2, "/c": 3 }, "\ufeffa = 1\r\nc = 3\r\n[t]\nb = 2"],
  ])("keeps %s", check);
});

// prettier-ignore
describe("adding", () => {
  it.each([
    ["puts a key after its table's last", "[a]\n\tx=1\n\n# On b\n[b]\n", { "/a/y": 2, "/b/z": 3 }, "[a]\n\tx=1\n\ty=2\n\n# On b\n[b]\nz = 3\n"],
    ["puts a top-level key above the tables", "# Title\n\n# On a\n[a]\nx = 1\n", { "/k": 1 }, "# Title\n\nk = 1\n\n# On a\n[a]\nx = 1\n"],
    ["aligns an equals sign", "name  = 1\n", { "/id": 2 }, "name  = 1\nid    = 2\n"],
    ["continues dotted keys", "a.x = 1\nb = 2\n", { "/a/y": 3 }, "a.x = 1\na.y = 3\nb = 2\n"],
    ["writes a table inline beside inline ones", '[deps]\na = { v = "1" }\n', { "/deps/b": { v: "2" }, "/deps/a/o": true }, '[deps]\na = { v = "1", o = true }\nb = { v = "2" }\n'],
    ["puts a table with its relatives", "[a.x]\n\n[b]\n", { "/a/y": { k: 1 } }, "[a.x]\n\n[a.y]\nk = 1\n\n[b]\n"],
    ["gives an implied table a header", "[a.x]\nk = 1\n", { "/a/k": 2 }, "[a]\nk = 2\n\n[a.x]\nk = 1\n"],
    ["finds a table that is out of order", "[a.x]\n[b]\n[a]\nk = 1\n", { "/a/l": 2 }, "[a.x]\n[b]\n[a]\nk = 1\nl = 2\n"],
    ["makes a row like the one before", "[[r]]\nw = 1.0\non = 2024-01-01\n[r.s]\n\n[z]\n", { "/r/1": { w: 2, on: "2025-01-01" } }, "[[r]]\nw = 1.0\non = 2024-01-01\n[r.s]\n[[r]]\nw = 2.0\non = 2025-01-01\n\n[z]\n"],
    ["extends an array line by line", "a = [\n    'x', # note\n]\n", { "/a/1": "y" }, "a = [\n    'x', # note\n    'y',\n]\n"],
    ["starts the first table", "a = 1\n", { "/t": { b: 2 } }, "a = 1\n\n[t]\nb = 2\n"],
  ])("%s", check);

  it("writes a new file with headers", () => {
    const value = { t: { u: { a: [1] } }, r: [{ a: 1 }], k: "x" };
    expect(writeDocument(value, "toml")).toBe('k = "x"\n\n[t.u]\na = [1]\n\n[[r]]\na = 1\n');
  });
});

// prettier-ignore
describe("removing and moving", () => {
  const [one, two] = ["# one\n[[r]]\nn = 1\n\n[r.s]\nk = 1\n", "# two\n[[r]]\nn = 2 # note\n"];

  it.each([
    ["takes a key's own comments only", "a = 1\n# old = 0\n# On b\nb = 2 # b\n# On c\nc = 3\n", { "/b": gone }, "a = 1\n# old = 0\n# On c\nc = 3\n"],
    ["takes every part of a table", "[a.x]\nk = 1\n\n[b]\n\n# On a\n[a]\nk = 1\n# l = 2\n", { "/a": gone }, "[b]\n"],
    ["keeps a table whose last dotted key goes", "a.x = 1\n", { "/a/x": gone }, "a = {}\n"],
    ["keeps an implied table that is emptied", "[a.x]\n", { "/a/x": gone }, "[a]\n"],
    ["keeps an array of tables that is emptied", "k = 1\n\n[[r]]\n", { "/r": [] }, "k = 1\nr = []\n"],
    ["moves a row with its comments and tables", `${one}\n${two}`, { "/r": [{ n: 2 }, { n: 1, s: { k: 1 } }] }, `${two}\n${one}`],
    ["removes a row with its comments and tables", `${one}\n${two}`, { "/r/0": gone }, two],
    ["renames a table in all its headers", "[a] # note\nd = 2024-01-01\n[a.x]\n", { "/a": gone, "/b": { d: "2024-01-01", x: {} } }, "[b] # note\nd = 2024-01-01\n[b.x]\n"],
  ])("%s", check);
});
