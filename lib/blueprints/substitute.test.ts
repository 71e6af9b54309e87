import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { blueprintWith } from "@/e2e/read-blueprint";
import { readDocument, writeDocument } from "@/lib/formats/document";
import { holds } from "./conditions";
import { answersOf, inputsOf } from "./inputs";
import { PENDING } from "./scope";
import { substitute } from "./substitute";
import { unfold } from "./unfold";

const WORDS = [
  ...["a: b", "\n", "\n- x", "{{answers.other}}", "{{'{{'}}", "{{", "}}"],
  ...["$if", "$each", "then", "do", "__proto__", "no", "007", "null", "$&"],
  ...["'", '"', "\\", "$(echo x)", "`echo x`", "; echo x", "$0", "*", " ", "#"],
];
const texts = fc
  .array(fc.oneof(fc.constantFrom(...WORDS), fc.string()), { maxLength: 4 })
  .map((parts) => parts.join(""));

const componentWith = (keys, inputs) =>
  blueprintWith({
    steps: [{ id: "step", title: "Step", inputs }],
    components: [{ name: "only", title: "Only", ...keys }],
  }).components[0];

const resource = (spec, more = {}) => ({
  id: "one",
  name: "one",
  kind: "bucket",
  spec,
  ...more,
});

const open = { type: "string" };
const inputs = { given: { "x-widget": "json" }, other: open };

test("any answer arrives as exactly that value, however it is passed on", async () => {
  const blueprint = blueprintWith({
    steps: [
      {
        id: "step",
        title: "Step",
        inputs: {
          ...inputs,
          copy: { "x-widget": "json", default: "{{answers.given}}" },
        },
      },
    ],
    components: [
      {
        name: "only",
        title: "Only",
        with: { value: "{{answers.copy}}" },
        resources: [
          resource({
            rows: [{ $each: ["{{with.value}}"], do: "{{item}}" }],
            chosen: { $if: { answers: true }, then: "{{answers.given}}" },
          }),
        ],
        outputs: { spec: { value: "{{resources.one.spec}}" } },
      },
    ],
  });
  const values = fc.oneof(texts, arbitraryJson(WORDS, { nulls: false }).value);
  await fc.assert(
    fc.asyncProperty(values, async (given) => {
      const typed = { given, other: "leaked" };
      const answers = answersOf(inputsOf(blueprint, {}, typed));
      const { outputs } = await unfold(
        blueprint.components[0],
        { answers },
        async ({ spec }) => ({ spec }),
      );
      expect(JSON.stringify(outputs[0].value)).toBe(
        JSON.stringify({ rows: [given], chosen: given }),
      );
    }),
    { numRuns: 300 },
  );
});

test("any text stays that text in a sentence, in a key and in every file format", () => {
  const formats = fc.constantFrom("yaml", "toml", "json");
  fc.assert(
    fc.property(texts, formats, (given, format) => {
      const template = { "{{answers.given}}": "<{{answers.given}}>" };
      const value = substitute(template, { answers: { given, other: "x" } });
      const file = readDocument(writeDocument(value, format), format);
      expect(Object.entries(file.value)).toEqual([[given, `<${given}>`]]);
    }),
    { examples: WORDS.map((word) => [word, "yaml"]) },
  );
});

test("a shell takes each answer in a command as one word", () => {
  const answers = { list: [...WORDS, ...fc.sample(texts, 200)] };
  const command = substitute(
    "printf '%s\\0' {{answers.list}}",
    { answers },
    { forShell: true },
  );
  const printed = execFileSync("sh", ["-c", command], { encoding: "utf8" });
  expect(printed.split("\0").slice(0, -1)).toEqual(answers.list);
});

test("a loop in a list of commands still goes through its list", () => {
  const template = { $each: "{{paths}}", do: "ls {{item}}" };
  expect(substitute(template, { paths: ["a b"] }, { forShell: true })).toEqual([
    "ls 'a b'",
  ]);
});

test("what has no value is left out, but is an error in a sentence", () => {
  const scope = { zero: 0, off: false };
  const template = { a: "{{none}}", b: ["{{none}}", "{{zero}}", "{{off}}"] };
  expect(substitute(template, scope)).toStrictEqual({ b: [0, false] });
  expect(() => substitute("a {{none}}", scope)).toThrow("`none` has no value");
});

test("a loop adds its rows to the list around it, also from under an `$if`", () => {
  const loop = { $each: "{{list}}", as: "x", do: "{{number}}{{x}}" };
  const template = ["first", { $if: { list: true }, then: loop }, loop];
  expect(substitute(template, { list: ["a"] })).toEqual(["first", "1a", "1a"]);
  expect(substitute(template, {})).toEqual(["first"]);
});

test("a loop through a table gives its keys and values", () => {
  const loop = { $each: "{{labels}}", do: "{{item.key}}={{item.value}}" };
  expect(substitute(loop, { labels: { a: 1, b: 2 } })).toEqual(["a=1", "b=2"]);
});

test("braces can be written", () => {
  expect(substitute("{{'{{'}}name}}", { name: "x" })).toBe("{{name}}");
});

test("an answer used as a key cannot replace the blueprint's own", () => {
  expect(() =>
    substitute({ owner: "us", "{{key}}": "them" }, { key: "owner" }),
  ).toThrow("Two keys would both be `owner`.");
});

test.each([
  [{ tier: "hot" }, true],
  [{ tier: ["cold", "hot"] }, true],
  [{ zones: "b" }, true],
  [{ zero: true, empty: false, none: false }, true],
  [{ zero: "0" }, false],
  [{ tier: "hot", zones: "c" }, false],
  [{ any: [{ none: true }, { not: { tier: "cold" } }] }, true],
  [{ all: [{ none: true }, { tier: "hot" }] }, false],
  [{ toString: true }, false],
])("the condition %j is %s", (condition, expected) => {
  const scope = { tier: "hot", zones: ["a", "b"], zero: 0, empty: [] };
  expect(holds(condition, scope)).toBe(expected);
});

test("whatever loops hold, they give a bounded result or are refused", () => {
  const long = "x".repeat(5000);
  const bodies = fc.constantFrom(
    1,
    long,
    { [long]: 1 },
    "{{list}}",
    "a {{list}}",
    { $if: { list: Array(500).fill(-1) }, then: 1 },
  );
  const sizes = fc.integer({ min: 1, max: 1000 });
  const depths = fc.integer({ min: 1, max: 6 });
  fc.assert(
    fc.property(bodies, sizes, depths, (body, size, depth) => {
      let template = body;
      while (depth-- > 0) template = { $each: "{{list}}", do: template };
      const list = Array(size).fill(12345);
      let result;
      try {
        result = substitute(template, { list });
      } catch (error) {
        return void expect(error.message).toContain("expands too far");
      }
      expect(JSON.stringify(result).length).toBeLessThan(5_000_000);
    }),
    { numRuns: 8, examples: [[{ [long]: 1 }, 1000, 1]] },
  );
});

test("a component's parts share one limit", async () => {
  const output = { value: "{{answers.other}}" };
  const answers = { other: "x".repeat(2_000_000) };
  const run = (outputs) =>
    unfold(componentWith({ outputs }, inputs), { answers }, async () => ({}));
  expect((await run({ a: output })).outputs).toHaveLength(1);
  await expect(run({ a: output, b: output, c: output })).rejects.toThrow(
    "expands too far",
  );
});

test("whether a resource is made cannot hang on what the provider says later", async () => {
  const when = { "with.url": true };
  const component = componentWith(
    { with: { url: "{{answers.other}}" }, resources: [resource({}, { when })] },
    inputs,
  );
  await expect(
    unfold(component, { answers: { other: PENDING } }, async () => ({})),
  ).rejects.toThrow("known before anything is deployed");
});

test("an input that is not asked has no answer, and a default follows earlier ones", () => {
  const inputs = {
    name: open,
    bucket: { ...open, default: "{{answers.name}}-data" },
    note: { ...open, when: { "answers.bucket": "a-data" } },
  };
  const blueprint = blueprintWith({ steps: [{ id: "a", title: "A", inputs }] });
  const answered = (given) => answersOf(inputsOf(blueprint, {}, given));
  expect(answered({ note: "n" })).toEqual({});
  expect(answered({ name: "a", note: "n" })).toEqual({
    name: "a",
    bucket: "a-data",
    note: "n",
  });
});
