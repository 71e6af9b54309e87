import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { arbitraryJson, damaged } from "@/e2e/arbitrary-json";
import { readWith } from "@/e2e/read-blueprint";
import { readComponent } from "./read";

const SHARED = `
name: shared
title: Shared
version: 2.1.0
with: { size: }
outputs: { size: { value: "{{with.size}}" } }
`;
const NEEDY = `{name: needy, title: Needy, outputs: {a: {value: "{{answers.zone}}"}}}`;

/** A sound blueprint, with room for one more of each thing. */
const text = ({ input, check, component, keys, value, next }) => `
name: test
title: Test
steps:
  - id: first
    title: First
    inputs:
      name: { type: string }
      tier: { enum: [hot, cold] }
      rows: { type: array, items: { type: object, properties: { cidr: { type: string } } } }
      ${input ?? ""}
      last: { type: string }
checks:
  - networks: answers.rows.*.cidr
  ${check ? `- ${check}` : ""}
components:
  - name: base
    title: Base
    outputs: { url: { value: x } }
  - name: main
    title: Main
    ${keys ?? ""}
    resources:
      - { id: one, name: one, kind: bucket, spec: {} }
      - id: two
        name: two
        kind: bucket
        spec:
          tags: ${value ?? "{}"}
  ${component ? `- ${component}` : ""}
nextSteps: [${next ?? ""}]
`;

const command = (line) => ({
  keys: `outputs: { run: { as: command, »value: ${JSON.stringify(line)} } }`,
});

// » marks where the problem must point. A whole row starts at its dash.
// prettier-ignore
const FAULTS = [
  ["an unknown input", { value: '{ »a: "{{answers.nmae}}" }' }, "`answers.nmae` names nothing. `answers` has `name`, `tier`, `rows` and `last`."],
  ["an unknown root", { value: '[x, »"{{answer.name}}"]' }, "The names here start with"],
  ["an inherited member", { value: '[»"{{answers.constructor}}"]' }, "names nothing"],
  ["a part of a single value", { value: '[»"{{answers.name.first}}"]' }, "is a single value"],
  ["an unknown name in a key", { value: '{ »"{{nope}}": 1 }' }, "`nope` names nothing"],
  ["a filter", { value: '[»"{{answers.name | upper}}"]' }, "holds one name"],
  ["an unclosed placeholder", { value: '[»"{{answers.name}"]' }, "holds one name"],
  ["tables in a sentence", { value: '[»"For {{answers.rows}}"]' }, "not plain text"],
  ["an output that is not required", { value: '[»"{{outputs.base.url}}"]' }, "under `requires`"],
  ["an unknown output", { keys: 'requires: { base: "*" }', value: '[»"{{outputs.base.uri}}"]' }, "`outputs.base` has `url`."],
  ["a resource that comes later", { value: '[»"{{resources.two.name}}"]' }, "`resources` has `one`."],
  ["an undeclared parameter", { value: '[»"{{with.size}}"]' }, "Declare each parameter"],
  ["an unknown name in a next step", { next: '»"See {{outputs.main.url}}"' }, "names nothing"],
  ["a next step that YAML reads as a table", { next: "»{ Note: this }" }, "needs quotes"],
  ["a condition that is text", { value: "{ »$if: answers.name, then: 1 }" }, "maps names to values"],
  ["an empty condition", { keys: "»when: {}" }, "maps names to values"],
  ["`any` without a list", { keys: "when: { »any: { answers.name: a } }" }, "takes a list"],
  ["an unknown name deep in a condition", { keys: "when: { not: { all: [{ »answers.x: 1 }] } }" }, "names nothing"],
  ["an expression", { keys: 'when: { »"answers.name == a": true }' }, "is not a name"],
  ["an operator", { keys: "when: { »answers.name: { not: a } }" }, "Compare `answers.name` with a value"],
  ["a comparison with a placeholder", { keys: 'when: { »answers.name: "{{answers.last}}" }' }, "fixed values"],
  ["a value outside an enum", { keys: "when: { »answers.tier: warm }" }, 'is never `"warm"`'],
  ["an unknown environment", { keys: "when: { »environment: production }" }, "is never"],
  ["a component that is offered by an output", { keys: "when: { »outputs.base.url: true }" }, "names nothing"],
  ["`$if` without `then`", { value: "{ »$if: { answers.name: true }, else: 1 }" }, "needs `then`"],
  ["a key beside `$if`", { value: "{ $if: { answers.name: true }, then: 1, »other: 2 }" }, "Move `other`"],
  ["`$each` without `do`", { value: "{ »$each: [1] }" }, "needs `do`"],
  ["`$each` without braces", { value: "{ »$each: answers.rows, do: 1 }" }, "goes through a list"],
  ["`$each` through text", { value: '{ »$each: "{{answers.name}}", do: 1 }' }, "goes through a list"],
  ["`$each` through a fact", { value: '{ »$each: "{{resources.one.facts.hosts}}", do: 1 }' }, "only once it is deployed"],
  ["a row named like a root", { value: "{ $each: [1], »as: answers, do: 1 }" }, "is taken"],
  ["an unknown member of a row", { value: '{ $each: "{{answers.rows}}", »do: "{{item.cdir}}" }' }, "`item` has `cidr`."],
  ["a row outside its loop", { value: '[{ $each: [1], do: 1 }, »"{{item}}"]' }, "names nothing"],
  ["a file named by a fact", { keys: 'files: [{ »name: "{{resources.one.id}}.json", content: {} }]' }, "only once it is deployed"],
  ["a file of no format", { keys: "files: [{ »name: a.txt, content: {} }]" }, "End its name"],
  ["double quotes in a command", command('echo "{{answers.name}}"'), "quoted for you"],
  ["single quotes in a command", command("echo 'a {{answers.name}}'"), "quoted for you"],
  ["a comment in a command", command("ls # {{answers.name}}"), "quoted for you"],
  ["a here-document", command("cat <<END\n{{answers.name}}\nEND"), "quoted for you"],
  ["a health check on an unknown resource", { keys: "health: [{ description: a, »resource: three, query: {}, expect: {} }]" }, "It has `one` and `two`."],
  ["a faulty JSON Schema", { input: "port: { type: integer, »minimum: low }" }, "`minimum` must be a number"],
  ["a misspelt secret", { input: "key: { type: string, »x-widget: pasword }" }, "`x-widget` must be"],
  ["a secret's default", { input: "key: { type: string, x-widget: password, »default: a }" }, "takes no default"],
  ["a default from a later input", { input: 'copy: { »default: "{{answers.last}}", type: string }' }, "listed earlier"],
  ["a reserved input", { input: "»components: { type: string }" }, "is taken"],
  ["a check of an unknown answer", { check: "»addresses: answers.rows.*.ip" }, "names nothing"],
  ["a check of a whole list", { check: "»networks: answers.rows" }, "is not text"],
  ["a check within rows of another list", { check: "{ addresses: answers.name, »within: answers.rows.*.cidr }" }, "the same row"],
  ["a misspelt key of a check", { check: "{ networks: answers.name, »inside: answers.last }" }, "`inside` means nothing here"],
  ["a check of no kind", { check: "»{ apart: true }" }, "A check has"],
  ["a misspelt key", { keys: "»require: {}" }, "`require` means nothing here"],
  ["a missing key", { component: "»{ name: more }" }, "`title` is required"],
  ["requirements as a list", { keys: "»requires: [base]" }, "Give each name a range"],
  ["a repeated component", { component: "»{ name: base, title: Again }" }, "listed twice"],
  ["a missing component", { keys: 'requires: { »ghost: "*" }' }, "`main` requires `ghost`, but there is no such component."],
  ["a version out of range", { keys: "requires: { »shared: ^1 }" }, "its version is `2.1.0`"],
  ["a cycle", { keys: 'requires: { »more: "*" }', component: '{ name: more, title: More, requires: { main: "*" } }' }, "`main` → `more` → `main`"],
  ["a conflict with nothing", { keys: "conflicts: { »ghost: { because: No. } }" }, "no other component"],
  ["a conflict that no choice avoids", { component: "»{ name: more, title: More, selection: optional, conflicts: { base: { because: No. } } }" }, "can never be chosen"],
  ["an unknown parameter", { component: "{ use: shared, with: { »szie: 1 } }" }, "It has `size`."],
  ["a shared component's missing input", { component: "»{ use: needy }" }, "In the component `needy`: `answers.zone` names nothing"],
];

test.each(FAULTS)("the reader points at %s", (_, parts, message) => {
  const [before, after] = text(parts).replace("- »{", "»- {").split("»");
  const lines = before.split("\n");
  expect(readWith(before + after, [SHARED, NEEDY])).toEqual({
    problems: [
      {
        line: lines.length,
        column: lines.at(-1).length + 1,
        message: expect.stringContaining(message),
      },
    ],
  });
});

const SOUND = text({
  input: 'copy: { type: string, default: "{{answers.name}}", optional: true }',
  check: "{ at: answers.name, when: { answers.tier: [hot] }, message: No. }",
  keys: `requires: { base: ^1 }
    health: [{ description: a, resource: two, query: {}, expect: {} }]
    outputs: { run: { as: command, value: "echo 'a' \\"b\\" x#{{answers.name}} # it's" } }`,
  value: `[{ $each: "{{answers.rows}}", as: row, do: "{{number}} {{row.cidr}}" },
            { $if: { components.shared: true }, then: "{{outputs.base.url}}" },
            "{{resources.one.facts.any}}", "{{'{{'}}braces}}"]`,
  component: '{ use: shared, version: ^2, with: { size: "{{answers.tier}}" } }',
  next: '"See {{outputs.shared.size}}"',
});

test("a sound blueprint has no problem", () => {
  expect(readWith(SOUND, [SHARED]).problems).toEqual([]);
});

test("several faults are reported together, in the order of the text", () => {
  const parts = { next: '"{{a}}"', value: '"{{b}}"', input: "c: { type: x }" };
  expect(readWith(text(parts)).problems).toMatchObject([
    { line: 11 },
    { line: 29 },
    { line: 31 },
  ]);
});

test("a placeholder without quotes is told to get them", () => {
  expect(readWith(text({ value: "{{answers.name}}" })).problems).toMatchObject([
    { line: 29, message: expect.stringMatching(/^A key .* quotes/) },
  ]);
});

test("a component by itself is held to its own names only", () => {
  expect(readComponent(NEEDY).problems).toEqual([]);
  const { problems } = readComponent(SHARED.replace("with.size", "with.sz"));
  expect(problems).toMatchObject([{ line: 6, column: 20 }]);
});

test("a damaged blueprint gives a value or problems, and never an exception", () => {
  const words = ["$if", "$each", "then", "do", "as", "not", "use", "{{item}}"];
  const document = parse(SOUND);
  const parts = ["steps", "checks", "components", "nextSteps"].map((key) =>
    damaged(document[key], arbitraryJson(words).value).map((part) => ({
      ...document,
      [key]: part,
    })),
  );
  fc.assert(
    fc.property(fc.oneof(...parts), (given) => {
      const { value, problems } = readWith(JSON.stringify(given), [SHARED]);
      expect(value === undefined).toBe(problems.length > 0);
    }),
  );
});
