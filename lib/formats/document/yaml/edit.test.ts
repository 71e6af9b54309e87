import { describe, expect, it } from "vitest";
import { edited } from "@/e2e/documents/edited";
import { editDocument, writeDocument } from "..";

const check = (_, text, changes, expected) =>
  expect(edited("yaml", text, changes)).toBe(expected);

// prettier-ignore
describe("changing a value", () => {
  it.each([
    ["the comment beside it", "a:   1  # one\nb: 2\n", { "/a": 5 }, "a:   5  # one\nb: 2\n"],
    ["single quotes", "a: 'x'\n", { "/a": "it's" }, "a: 'it''s'\n"],
    ["double quotes", 'a: "x"\n', { "/a": "y\nz" }, 'a: "y\\nz"\n'],
    ["the file's kind of quotes", "a: x\nb: 'y'\n", { "/a": "no" }, "a: 'no'\nb: 'y'\n"],
    ["flow style", "a: {b: [1,  2], c: x}\n", { "/a/b/1": 3, "/a/c": "y,z" }, 'a: {b: [1,  3], c: "y,z"}\n'],
    ["a literal block", "a: | # note\n    x\n\nb: 1\n", { "/a": "y\n\nz\n" }, "a: | # note\n    y\n\n    z\n\nb: 1\n"],
    ["a block whose text is indented", "a: |\n  x\n", { "/a": " y" }, "a: |2-\n   y\n"],
    ["a folded block and its width", "a: >-\n  one two\n  three\n", { "/a": "one two six ten\nend" }, "a: >-\n  one two\n  six ten\n\n  end\n"],
    ["a block's closing blank lines", "a: |+\n  x\n\nb: 1\n", { "/a": "y\n\n" }, "a: |+\n  y\n\nb: 1\n"],
    ["a tag", "a: !Ref x\nb: !!str 1\n", { "/a": "z", "/b": "z" }, "a: !Ref z\nb: !!str z\n"],
    ["an anchor, where the tag no longer fits", "a: !!str &n 1\n", { "/a": 2 }, "a: &n 2\n"],
    ["hexadecimal", "a: 0x0F\n", { "/a": 171 }, "a: 0xAB\n"],
    ["a file mode's zero", "a: 0755\n", { "/a": 644 }, "a: 0644\n"],
    ["a float", "a: 1.0\nb: 1.50\nc: 1e3\n", { "/a": 2, "/b": 2.5, "/c": 2000 }, "a: 2.0\nb: 2.50\nc: 2.0e+3\n"],
    ["a date", "a: 2024-01-01\n", { "/a": "2025-02-03" }, "a: 2025-02-03\n"],
    ["a YAML 1.1 switch", "a: yes\n", { "/a": "no" }, "a: no\n"],
    ["infinity", "a: .inf\n", { "/a": "-.inf" }, "a: -.inf\n"],
    ["a boolean's capitals", "a: True\n", { "/a": false }, "a: False\n"],
    ["the comment after an empty value", "a: # none\nb:\n", { "/a": 1, "/b": "x" }, "a: 1 # none\nb: x\n"],
    ["odd numbers beside it", "a: [9007199254740993, 1_000, .nan, 1]\n", { "/a/3": 2 }, "a: [9007199254740993, 1_000, .nan, 2]\n"],
    ["mixed line ends", "a: 1\nb: x\r\nc: 1\n", { "/b": "p\nq" }, "a: 1\nb: |-\r\n  p\r\n  q\r\nc: 1\n"],
    ["a byte-order mark and no final newline", "\ufeffa: 1", { "/a": 2, "/b": 3 }, "\ufeffa: 2\nb: 3"],
    ["old Mac line ends", "a: 1\r", { "/b": 2 }, "a: 1\rb: 2\r"],
    ["document markers", "%YAML 1.2\n---\na: 1\n...\n", { "/b": 2 }, "%YAML 1.2\n---\na: 1\nb: 2\n...\n"],
    ["a bracket that closes under its key", "a: [\n  1,\n]\nb: x\n", { "/a/1": 2, "/b": "z" }, "a: [\n  1,\n  2,\n]\nb: z\n"],
    ["a comment that a block would take in", "a: x\n    # note\n", { "/a": "p\nq" }, 'a: "p\\nq"\n    # note\n'],
    ["a last line break that is part of a value", "a: x", { "/a": "p\n" }, "a: |\n  p\n"],
    ["the comment, from one value to a mapping", "a: 1 # note\n", { "/a": { b: 1 } }, "a: # note\n  b: 1\n"],
    ["the comment, from a mapping to one value", "a: # note\n  b: 1\nc: 1\n", { "/a": 2 }, "a: 2 # note\nc: 1\n"],
  ])("keeps %s", check);

  it.each([
    ..."no on Y ~ null 1e3 1_000 0o7 0b1 007 +.5 12:30 2024-01-01".split(" "),
    ...[".inf", "*a", "&a", "!a", "=", "<<", "- a", "a: b", "a #b", " a", ""],
  ])("quotes the new text %j for readers of YAML 1.1 and 1.2", (word) => {
    const quoted = JSON.stringify(word);
    expect(writeDocument({ [word]: word }, "yaml")).toBe(`${quoted}: ${quoted}\n`);
  });

  it.each(["1.2.3", "10.0.0.0/8", "500m", "--flag", "http://a/b#c", "."])(
    "leaves %j without quotes",
    (word) => expect(writeDocument({ a: word }, "yaml")).toBe(`a: ${word}\n`),
  );
});

// prettier-ignore
describe("adding", () => {
  it.each([
    ["follows the indentation", "a:\n    b:\n    - 1\n", { "/c": { d: [{ e: 1, f: 2 }] } }, "a:\n    b:\n    - 1\nc:\n    d:\n    - e: 1\n      f: 2\n"],
    ["makes a row like the one before", 'l:\n  - n: "a"\n    p: [1.0]\n', { "/l/1": { n: "b", p: [2] } }, 'l:\n  - n: "a"\n    p: [1.0]\n  - n: "b"\n    p: [2.0]\n'],
    ["spaces a key like the others", "a: 1\n\nb: 2\n\n# end\n", { "/c": 3 }, "a: 1\n\nb: 2\n\nc: 3\n\n# end\n"],
    ["keeps sorted keys sorted", "a: 1\nb: 1\nd: 1\n# on e\ne: 1\n", { "/da": 2 }, "a: 1\nb: 1\nd: 1\nda: 2\n# on e\ne: 1\n"],
    ["fills an empty mapping as Helm's users do", "r: {}\n  # cpu: 1\nb: 1\n", { "/r/cpu": 2 }, "r:\n  cpu: 2\n  # cpu: 1\nb: 1\n"],
    ["stays in flow style", "a: { b: 1 }\nl: ['x']\n", { "/a/c": [1], "/l/1": "z" }, "a: { b: 1, c: [1] }\nl: ['x', 'z']\n"],
    ["quotes a switch beside an unquoted one", "l: [yes]\n", { "/l/1": "no" }, 'l: [yes, "no"]\n'],
    ["writes below a file's comments", "# nothing yet\n", { "/a": 1 }, "# nothing yet\na: 1\n"],
  ])("%s", check);

  it("puts a key where the wanted value has it", () => {
    const wanted = { l: [{ first: 0, z: 1, mid: 2, a: 3 }] };
    expect(editDocument("l:\n- z: 1\n  a: 3\n", "yaml", wanted)).toBe(
      "l:\n- first: 0\n  z: 1\n  mid: 2\n  a: 3\n",
    );
  });
});

// prettier-ignore
describe("removing and moving", () => {
  const gone = undefined;

  it.each([
    ["takes a key's own comments only", "a: 1 # a\n\n# Part\n\n# b\nb: 2 # b\n  # more b\n# c\nc: 3\n", { "/b": gone }, "a: 1 # a\n\n# Part\n\n# c\nc: 3\n"],
    ["leaves the file's header", "# Header\na: 1\nb: 2\n", { "/a": gone }, "# Header\nb: 2\n"],
    ["leaves settings that are commented out", "a: []\n# - x\n#   y: 1\n# old: 1\n# On b\nb: 2\n", { "/b": gone }, "a: []\n# - x\n#   y: 1\n# old: 1\n"],
    ["leaves one blank line", "a: 1\n\nb: 2\n\nc: 3\n", { "/b": gone }, "a: 1\n\nc: 3\n"],
    ["keeps a row's dash", "l:\n- a: 1\n  b: 2\n", { "/l/0/a": gone }, "l:\n- b: 2\n"],
    ["keeps the space that an empty value needs", "m: {a: , b: 1}\n", { "/m/b": gone }, "m: {a: }\n"],
    ["leaves an empty list, not null", "l: # note\n  - a\n", { "/l": [] }, "l: [] # note\n"],
    ["leaves an empty file as a mapping", "# Header\na: 1\n", { "/a": gone }, "# Header\n{}\n"],
    ["moves rows with their comments", "l:\n  # a\n  - a # 1\n  # b\n  - b\n  - c # 3\n", { "/l": ["c", "a"] }, "l:\n  - c # 3\n  # a\n  - a # 1\n"],
    ["keeps comments between brackets", "l: [a, # a\n    b, # b\n    c]\n", { "/l": ["c", "a"] }, "l: [c,\n    a # a\n    ]\n"],
    ["follows a named row that moves and changes", "l:\n- {name: a, p: 1, q: 1} # a\n- {name: b}\n", { "/l": [{ name: "b" }, { name: "a", p: 2, q: 2 }] }, "l:\n- {name: b}\n- {name: a, p: 2, q: 2} # a\n"],
    ["gives a removed row's comment to no other", "l:\n- {name: a, p: 1} # a\n", { "/l/0": { name: "b", p: 2 } }, "l:\n- {name: b, p: 2}\n"],
    ["renames a key in place", "a: # note\n  b: !Ref x\nc: 1\n", { "/a": gone, "/z": { b: "x" } }, "z: # note\n  b: !Ref x\nc: 1\n"],
    ["moves a large integer with its digits", "a: 9007199254740993\nb: {}\n", { "/a": gone, "/b/a": 2 ** 53 }, "b:\n  a: 9007199254740993\n"],
    ["does not let a block take in a blank line", "a: |+\n  x\nb: 1\n\nc: 1\n", { "/b": gone }, "a: |+\n  x\nc: 1\n"],
  ])("%s", check);

  it("follows a row by its key, though all else in it changed", () => {
    const text = "l:\n  - port: 1 # one\n    v: a\n    w: a\n  - port: 2 # two\n    v: b\n    w: b\n";
    const l = { type: "list", keys: ["port"], row: { type: "value" }, ordered: true };
    const wanted = { l: [{ port: 2, v: "a", w: "a" }] };
    expect(editDocument(text, "yaml", wanted, { type: "object", members: { l } })).toBe(
      "l:\n  - port: 2 # two\n    v: a\n    w: a\n",
    );
  });
});

// prettier-ignore
describe("anchors", () => {
  const merged = "a: &a\n  p: 1\n  q: 0x2\nb:\n  <<: *a\n  r: 3\n";

  it.each([
    ["stay linked when both change alike", "a: &x 1\nb: *x\n", { "/a": 2, "/b": 2 }, "a: &x 2\nb: *x\n"],
    ["do not change an alias with them", "a: &x 1\nb: *x # note\n", { "/a": 2 }, "a: &x 2\nb: 1 # note\n"],
    ["are not changed through an alias", "a: &x [!Ref r, yes, 1]\nb: *x\n", { "/b/2": 2 }, "a: &x [!Ref r, yes, 1]\nb: [!Ref r, yes, 2]\n"],
    ["leave their value behind when removed", "a: &x 9007199254740993\nb: *x\n", { "/a": undefined }, "b: 9007199254740993\n"],
    ["are not used before they are set", "l:\n- &x {p: 1}\n- {q: *x}\n", { "/l": [{ q: { p: 1 } }, { p: 1 }] }, "l:\n- {q: {p: 1}}\n- &x {p: 1}\n"],
    ["are overridden beside a merge key", merged, { "/b/p": 5 }, `${merged}  p: 5\n`],
    ["leave the old value beside a merge key", merged, { "/a/q": 5 }, `${merged.replace("0x2", "0x5")}  q: 0x2\n`],
    ["are written out to lose a merged key", merged, { "/b/p": undefined }, "a: &a\n  p: 1\n  q: 0x2\nb:\n  r: 3\n  q: 0x2\n"],
    ["are merged in place of an alias, where the file merges", `${merged}c: *a\n`, { "/c/p": 5 }, `${merged}c:\n  <<: *a\n  p: 5\n`],
  ])("%s", check);
});
