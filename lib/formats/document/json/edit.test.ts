import { expect, it } from "vitest";
import { edited } from "@/e2e/documents/edited";
import { writeDocument } from "..";

const gone = undefined;

// prettier-ignore
it.each([
  ["keeps comments around a value", '{ "a": /* x */ 1.0, // y\n}', { "/a": 2 }, '{ "a": /* x */ 2.0, // y\n}'],
  ["keeps large integers and escapes beside an edit", '{"a":[9007199254740993,"\\u00e9",1]}', { "/a/2": 2 }, '{"a":[9007199254740993,"\\u00e9",2]}'],
  ["adds a comma before a comment", '{\n\t"a": 1 // a\n}\n', { "/b": { c: 1 } }, '{\n\t"a": 1, // a\n\t"b": {\n\t\t"c": 1\n\t}\n}\n'],
  ["keeps a trailing comma", '{\r\n  "a": 1,\r\n}', { "/b": 2 }, '{\r\n  "a": 1,\r\n  "b": 2,\r\n}'],
  ["stays minified", '{"a":1}', { "/b": { c: [1, 2] } }, '{"a":1,"b":{"c":[1,2]}}'],
  ["writes a list on one line, like the others", '{\n  "a": [1, 2],\n  "b": []\n}', { "/b": ["x", "y"] }, '{\n  "a": [1, 2],\n  "b": ["x", "y"]\n}'],
  ["adds a row to hugging brackets", '{\n  "l": [{\n    "a": 1\n  }]\n}', { "/l/1": { a: 2 } }, '{\n  "l": [{\n    "a": 1\n  }, {\n    "a": 2\n  }]\n}'],
  ["fills brackets that hold only a comment", '{\n    // none\n}', { "/a": 1 }, '{\n    // none\n    "a": 1\n}'],
  ["writes below a file's comments", "// none\n", { "/a": 1 }, '// none\n{\n  "a": 1\n}\n'],
  ["removes a member's own comments and the last comma", '{\n  "a": 1, // a\n  // "old": 0,\n  /**\n   * b\n   */\n  "b": 2 // b\n}', { "/b": gone }, '{\n  "a": 1 // a\n  // "old": 0,\n}'],
  ["closes up emptied brackets", '{"a": [\n  1\n]}', { "/a": [] }, '{"a": []}'],
  ["moves rows with their comments", '{"l": [\n  1, // one\n  2 // two\n]}', { "/l": [2, 1] }, '{"l": [\n  2, // two\n  1 // one\n]}'],
  ["moves rows within a line", '{"l": [/* a */ 1, 2 /* b */, 3]}', { "/l": [2, 1] }, '{"l": [2 /* b */, /* a */ 1]}'],
  ["keeps a comment on a line of several rows", '{"l": [1, 2, // low\n  3]}', { "/l": [1, 3] }, '{"l": [1, // low\n  3]}'],
])("%s", (_, text, changes, expected) => {
  expect(edited("json", text, changes)).toBe(expected);
});

it("writes a new file as JSON.stringify does", () => {
  const value = { a: [1, { b: null }], c: {}, d: undefined };
  expect(writeDocument(value, "json")).toBe(
    `${JSON.stringify(value, null, 2)}\n`,
  );
});
