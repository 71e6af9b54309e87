import { expect, test } from "vitest";
import { exactForm } from "@/forms/custom/exact-form";
import { nestAnswers } from "@/forms/custom/nested-answers";
import { readFormSource } from "@/forms/custom/sources";
import { validate } from "@/lib/schema/validate";
import { EXAMPLES } from "../examples";

/** Each entry takes a line for its header, and one for each key. */
const entry = (name, type, ...lines) =>
  ["[[elements]]", `name = "${name}"`, `type = "${type}"`, ...lines, ""].join(
    "\n",
  );

const read = (form, others = {}) =>
  readFormSource({ kind: "a", files: { "form.toml": form, ...others } });

function schemaOf(form, others) {
  const { definition, problems } = read(form, others);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  return definition.schema;
}

const faults = (form, spec) =>
  validate(exactForm(read(form).definition).root, spec, {})
    .filter(({ severity }) => severity === "error")
    .map(({ path }) => path.join("."));

test("the three layouts give the same form", () => {
  const header = 'name = "h"\ntype = "section_header"\ntitle = "Place"\n';
  const input =
    'name = "region"\ntype = "text"\nprompt = "Region"\noptions = []\n';
  const [first, ...others] = [
    `[[elements]]\n${header}[[elements]]\n${input}`,
    `[[fields]]\n${input}order = 2\n[[items]]\n${header}order = 1\n`,
    `[[items]]\n${header}[[fields]]\n${input}`,
    `[[elements]]\n${header}[[elements]]\n[elements.Field]\n${input}`,
  ].map((form) => schemaOf(form));
  expect(first.properties).toEqual({
    region: { title: "Region", type: "string", "x-section": "Place" },
  });
  expect(others).toEqual([first, first, first]);
});

test("an entry without an order follows the one before it", () => {
  const form =
    entry("a", "text", "order = 5") +
    entry("b", "text") +
    entry("c", "text", "order = 1");
  expect(schemaOf(form)["x-order"]).toEqual(["c", "a", "b"]);
});

test("options, defaults and secrets are read in each spelling", () => {
  const { properties } = schemaOf(
    entry("bare", "select", 'options = ["a", "b"]', 'default = "b"') +
      entry(
        "tables",
        "select",
        "[[elements.options]]",
        'value = "a"',
        'label = "A"',
      ) +
      entry(
        "many",
        "multiselect",
        'options = [{ value = "a" }, { value = "b" }]',
        'default = "a, b"',
        "max_selected = 2",
      ) +
      entry("on", "confirm", 'default = "true"') +
      entry("off", "confirm", "default = false") +
      entry("port", "text", 'default = "2049"') +
      entry("key", "text", "sensitive = true", 'encryption_backend = "age"') +
      entry("word", "password", 'default = "hunter2"'),
  );
  expect(properties).toEqual({
    bare: { type: "string", enum: ["a", "b"], default: "b" },
    tables: { type: "string", enum: ["a"], "x-labels": { a: "A" } },
    many: {
      type: "array",
      items: { type: "string", enum: ["a", "b"] },
      uniqueItems: true,
      maxItems: 2,
      default: ["a", "b"],
    },
    on: { type: "boolean", default: true },
    off: { type: "boolean", default: false },
    port: { type: "string", default: "2049" },
    key: { type: "string", writeOnly: true },
    word: { type: "string", writeOnly: true },
  });
});

test.each([
  ["text == cold", { text: "cold" }, { text: "hot" }],
  ["text != cold", { text: "hot" }, { text: "cold" }],
  ['text == "two words"', { text: "two words" }, { text: "two" }],
  ["text >= 90", { text: "100" }, { text: "9" }],
  ["text<90", { text: "9" }, { text: "90" }],
  ["text contains in", { text: "sink" }, { text: "a" }],
  ["text startswith db", { text: "db1" }, { text: "1db" }],
  ["text endswith .internal", { text: "a.internal" }, { text: "a" }],
  ["flag == true", { flag: true }, {}],
  ["flag == false", {}, { flag: true }],
  ["PUT in methods", { methods: ["PUT"] }, { methods: ["GET"] }],
])("%s asks for an answer only while it holds", (when, holds, fails) => {
  const form =
    entry("text", "text") +
    entry("flag", "confirm") +
    entry("methods", "multiselect", 'options = ["GET", "PUT"]') +
    entry("asked", "text", `when = '${when}'`, "required = true");
  expect(faults(form, holds)).toEqual(["asked"]);
  expect(faults(form, fails)).toEqual([]);
});

test("a test for a file shows its entry, which needs no answer", () => {
  const form = entry(
    "a",
    "text",
    'when = "!file_exists(/etc/exports)"',
    "required = true",
  );
  expect(read(form).problems).toMatchObject([{ severity: "warning", line: 4 }]);
  expect(schemaOf(form).properties.a["x-when"]).toBeUndefined();
  expect(faults(form, {})).toEqual([]);
});

test("groups pass their conditions on, with paths from the main form's folder", () => {
  const { definition } = readFormSource({
    kind: "a",
    files: {
      "app/parts/one.toml":
        entry("b", "confirm") +
        entry(
          "g",
          "group",
          'when = "b == true"',
          'includes = ["parts/two.toml"]',
        ),
      "app/form.toml":
        entry("a", "confirm") +
        entry(
          "g",
          "group",
          'when = "a == true"',
          'includes = ["./parts/one.toml"]',
        ),
      "two.toml": entry("c", "text", 'when_false = "default"', 'default = "x"'),
    },
  });
  expect(definition.schema.properties.c).toMatchObject({
    "x-when": [{ field: "a" }, { field: "b" }],
    "x-when-false": "default",
  });
});

test("text that is only displayed becomes help", () => {
  const { properties } = schemaOf(
    entry("intro", "section", 'content = "Read this."') +
      entry("a", "confirm", 'help = "And this."') +
      entry("note", "section", 'content = "Careful."', 'when = "a == true"'),
  );
  expect(properties.a.description).toBe(
    "Read this. If `a == true`: Careful. And this.",
  );
});

test("a repeating group is a list of its fragment, within shared limits", () => {
  const { "form.toml": form, ...others } = EXAMPLES.typedialog.files;
  const more = "min_items = 1\ndefault_items = 1\nunique = true\n";
  const { properties, required } = schemaOf(form + more, others);
  expect(required).toContain("clients");
  expect(properties.clients).toMatchObject({
    minItems: 1,
    maxItems: 16,
    uniqueItems: true,
    default: [{ access: "ro" }],
    items: { required: ["host"] },
  });
});

test("a new resource has its starting rows, although they lack an answer", () => {
  const { "form.toml": form, ...others } = EXAMPLES.typedialog.files;
  const { definition } = read(`${form}default_items = 2\n`, others);
  expect(exactForm(definition).initial("a").clients).toEqual([
    { access: "ro" },
    { access: "ro" },
  ]);
});

const including = (file) => entry("g", "group", `includes = ["${file}"]`);

test.each([
  ["form.toml:3", "no type `slider`", entry("a", "slider")],
  ["form.toml:4", "`gone.toml` is missing", including("gone.toml")],
  ["form.toml:4", "`form.toml` → `form.toml`", including("form.toml")],
  [
    "b.toml:4",
    "`a.toml` → `b.toml` → `a.toml`",
    including("a.toml"),
    { "a.toml": including("b.toml"), "b.toml": including("a.toml") },
  ],
  [
    "a.toml:2",
    "line 2 of `form.toml`",
    entry("x", "text") + including("a.toml"),
    { "a.toml": entry("x", "text") },
  ],
  ["form.toml:4", "no input named `b`", entry("a", "text", 'when = "b == 1"')],
  [
    "form.toml:4",
    "single test",
    entry("a", "text", 'when = "a == 1 && a == 2"'),
  ],
  ["form.toml:4", "not a condition", entry("a", "text", 'when = "sometimes"')],
  [
    "form.toml:4",
    "`true` or `false`",
    entry("a", "confirm", 'default = "maybe"'),
  ],
  ["form.toml:4", "`required`: Use", entry("a", "text", "required = 3")],
  ["form.toml:1", "at least one option", entry("a", "select")],
  ["form.toml:1", "`fragment`", entry("a", "repeatinggroup")],
  [
    "form.toml:4",
    "needs `constraints.toml`",
    entry("a", "text", 'max_items = "${constraint.n}"'),
  ],
  [
    "form.toml:4",
    "has no `n`",
    entry("a", "text", 'max_items = "${constraint.n}"'),
    { "constraints.toml": "m = 1" },
  ],
])("%s is at fault: %s", (place, message, form, others) => {
  const { definition, problems } = read(form, others);
  expect(definition).toBeUndefined();
  expect(problems.map(({ file, line }) => `${file}:${line}`)).toEqual([place]);
  expect(problems[0].message).toContain(message);
});

test("includes that multiply are refused", () => {
  const next = (n) => including(`${n + 1}.toml`).repeat(9);
  const files = Object.fromEntries(
    Array.from({ length: 10 }, (_, n) => [`${n}.toml`, next(n)]),
  );
  const { problems } = read(including("0.toml"), { ...files, "10.toml": "" });
  expect(problems).toMatchObject([
    { message: expect.stringContaining("5,000 entries") },
  ]);
});

test("answers nest by their paths, which exclusive inputs may share", () => {
  const path = 'nickel_path = ["db", "at"]';
  const schema = schemaOf(
    entry("remote", "confirm") +
      entry(
        "file",
        "text",
        path,
        'when = "remote == false"',
        'when_false = "default"',
        'default = "a.db"',
      ) +
      entry("host", "text", path, 'when = "remote == true"') +
      entry(
        "rows",
        "repeatinggroup",
        'fragment = "row.toml"',
        'nickel_path = ["db", "users"]',
      ),
    { "row.toml": entry("user", "text", 'nickel_path = ["login", "name"]') },
  );
  const spec = {
    remote: true,
    file: "a.db",
    host: "db",
    rows: [{ user: "app" }],
  };
  expect(nestAnswers(schema, spec)).toEqual({
    document: { db: { at: "db", users: [{ login: { name: "app" } }] } },
    leftOut: ["remote"],
  });
});

test("one answer never silently takes another's place", () => {
  const schema = schemaOf(
    entry("a", "text", 'nickel_path = ["x"]') +
      entry("b", "text", 'nickel_path = ["x", "y"]'),
  );
  expect(() => nestAnswers(schema, { a: "1", b: "2" })).toThrow(
    "`b` belongs at `x.y`",
  );
});
