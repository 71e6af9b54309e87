import { expect, test } from "vitest";
import { resourceForms } from "@/forms";
import { exactForm } from "@/forms/custom/exact-form";
import { exportsOf } from "@/forms/exports";

async function write(form, id, spec) {
  const format = (await exportsOf(form)).find((other) => other.id === id);
  return format.write(spec, {}).text;
}

const formOf = (schema) =>
  exactForm({
    kind: "app",
    title: "App",
    description: "",
    format: "yaml",
    schema,
  });

/** The contract of one required member, on one line. */
async function contractFor(schema, $defs = {}) {
  const form = formOf({ properties: { a: schema }, required: ["a"], $defs });
  const text = (await write(form, "nickel", {})).replace(/\s+/g, " ");
  return /^let Contract = \{ a \| (.*), \.\. \} in /.exec(text)[1];
}

test("a spec is written under a contract with its form's types, choices and help", async () => {
  const form = formOf({
    type: "object",
    required: ["port"],
    additionalProperties: false,
    properties: {
      port: { type: "integer", title: "Port", description: 'Not "0".' },
      tier: { enum: ["hot", "very cold", "if"] },
    },
  });
  expect(await write(form, "nickel", { port: 80, tier: "hot" }))
    .toBe(`let Contract = {
  port
    | doc "Port: Not \\"0\\"."
    | std.number.Integer,
  tier
    | optional
    | std.contract.Sequence [std.enum.TagOrString, [| 'hot, '"very cold", '"if" |]],
} in

{
  port = 80,
  tier = "hot",
} | Contract
`);
});

test("strings and field names are escaped, so that nothing in them is evaluated", async () => {
  const spec = {
    "a.b": '%{x} 5% \\ "\n\r\0é',
    default: [-1.5, null],
    "%{k}": {},
    "a-b": true,
    _1: [],
  };
  expect(await write(formOf({}), "nickel", spec)).toContain(String.raw`{
  "a.b" = "\%{x} 5% \\ \"\n\r\x00é",
  "default" = [-1.5, null],
  "\%{k}" = {},
  a-b = true,
  "_1" = [],
} | Contract`);
});

test.each([
  [{}, "Dyn"],
  [
    { type: "array", items: { type: "array", items: { type: "boolean" } } },
    "Array (Array Bool)",
  ],
  [
    { type: "array", prefixItems: [{}], items: { type: "string" } },
    "Array Dyn",
  ],
  [
    { type: "object", additionalProperties: { type: "number" } },
    "{ _ | Number }",
  ],
  [{ allOf: [{ type: ["string", "null"] }, { type: "string" }] }, "String"],
  [
    { anyOf: [{ type: "string" }, { type: "null" }] },
    "std.contract.from_predicate (fun value => std.is_string value || value == null)",
  ],
  [
    { enum: [1, "a"] },
    'std.contract.from_predicate (fun value => std.array.elem value [1, "a"])',
  ],
  [{ properties: { b: { type: "string" } } }, "{ b | optional | String, .. }"],
])("%j has the contract %s", async (schema, contract) => {
  expect(await contractFor(schema)).toBe(contract);
});

test("a recursive schema is followed once", async () => {
  const $ref = "#/$defs/node";
  const node = { type: "object", properties: { next: { $ref } } };
  expect(await contractFor({ $ref }, { node })).toBe(
    "{ next | optional | { _ | Dyn }, .. }",
  );
});

test("a field named std does not hide the standard library", async () => {
  const form = formOf({ properties: { std: { type: "integer" } } });
  expect(await write(form, "nickel", {})).toMatch(
    /^let std_ = std in\n.*\| std_\.number\.Integer/s,
  );
});

test("answers and their contracts are nested by path", async () => {
  const form = formOf({
    required: ["realm"],
    properties: {
      realm: { type: "string", "x-path": ["auth", "realm"] },
      advanced: { type: "boolean" },
    },
  });
  const spec = { realm: "EXAMPLE", advanced: true };
  expect((await write(form, "nested-nickel", spec)).replace(/\s+/g, " ")).toBe(
    'let Contract = { auth | { realm | String, .. }, .. } in { auth = { realm = "EXAMPLE", }, } | Contract ',
  );
  expect(await write(form, "nested-env", spec)).toBe("AUTH_REALM=EXAMPLE\n");
});

test.each(resourceForms)(
  "$kind is offered as .env and Nickel, with a contract for each field",
  async (form) => {
    const ids = (await exportsOf(form)).map(({ id }) => id);
    expect(ids.join()).toContain("json,yaml,toml,env,nickel");
    const text = await write(form, "nickel", {});
    for (const key of Object.keys(form.root.fields))
      expect(text).toMatch(new RegExp(`^  "?${key}"?\\n    \\| doc `, "m"));
  },
);
