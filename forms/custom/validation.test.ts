import { describe, expect, test } from "vitest";
import type { JsonObject } from "@/lib/patch/json";
import { toPointer } from "@/lib/patch/path";
import { secretsIn } from "@/lib/schema/secrets";
import { validate } from "@/lib/schema/validate";
import { validateChange } from "@/lib/schema/validate-change";
import { customForm } from ".";
import { checkSchema } from "./check-schema";
import { exactForm } from "./exact-form";
import { compilePattern } from "./schema/pattern";

const REFERENCE = `secret://${"a1".repeat(12)}`;

const define = (schema: JsonObject) => ({
  kind: "sample",
  title: "Sample",
  description: "",
  format: "yaml" as const,
  schema,
});

function said(make: typeof exactForm, schema: JsonObject, spec: JsonObject) {
  return validate(make(define(schema)).root, spec, {}).map(
    ({ path, message }) => `${toPointer(path)} ${message}`.trim(),
  );
}

/** What the server and the browser both say. */
function faults(schema: JsonObject, spec: JsonObject) {
  const exact = said(exactForm, schema, spec);
  expect(said(customForm, schema, spec).sort()).toEqual(exact.toSorted());
  return exact;
}

const of = (schema: JsonObject) => ({ properties: { a: schema } });

const problems = (schema: JsonObject) =>
  checkSchema(schema).map(
    (p) => `${p.severity} ${toPointer(p.path)} ${p.message}`,
  );

const storage: JsonObject = {
  oneOf: [
    {
      properties: { type: { const: "s3" }, bucket: { minLength: 3 } },
      required: ["type", "bucket"],
    },
    {
      properties: { type: { const: "disk" }, path: {} },
      required: ["type", "path"],
    },
  ],
};

test.each<[JsonObject, JsonObject, string]>([
  [
    { required: ["replicaCount"] },
    {},
    "/replicaCount Replica count is required.",
  ],
  [
    {
      ...of({
        type: "array",
        items: { type: "object", properties: { b: {} } },
        minItems: 1,
      }),
      required: ["a"],
    },
    {},
    "/a This list is required.",
  ],
  [{ required: ["constructor"] }, {}, "/constructor Constructor is required."],
  [
    of({ type: "integer", enum: [1] }),
    { a: "1,000" },
    "/a Write the number without separators, such as 1000.",
  ],
  [of({ enum: [1, "x", null] }), { a: 2 }, "/a Choose `1`, `x` or `null`."],
  [
    of({ minimum: 1, exclusiveMinimum: true }),
    { a: 1 },
    "/a Enter more than 1.",
  ],
  [
    of({ format: "ipv4" }),
    { a: "x" },
    "/a Enter an IPv4 address such as `192.0.2.10`.",
  ],
  [
    of({ uniqueItems: true }),
    { a: [{ valueOf: 1 }, { valueOf: 1 }] },
    "/a/1 This is in the list already. Remove one of the two.",
  ],
  [
    of({ items: [{}], additionalItems: false }),
    { a: [1, 2, 3] },
    "/a/1 The list ends after 1 item. Remove the rest.",
  ],
  [
    of({ contains: { const: 0 } }),
    { a: [1, 2] },
    "/a List at least 1 item equal to `0`.",
  ],
  [
    of({ "x-kubernetes-int-or-string": true }),
    { a: 0.5 },
    "/a Enter text or a whole number.",
  ],
  [
    { additionalProperties: false },
    { "a/b": 1 },
    "/a~1b `a/b` is not a setting here. Check its spelling, or remove it.",
  ],
  [
    { propertyNames: { maxLength: 1 } },
    { ab: 1 },
    "/ab `ab` is not allowed as a name here. Use at most 1 character.",
  ],
  [{ dependencies: { a: ["b"] } }, { a: 1 }, "/b B is required."],
  [
    of(storage),
    { a: { type: "s3", bucket: "x" } },
    "/a/bucket Use at least 3 characters.",
  ],
  [of(storage), { a: { type: "disk" } }, "/a/path Path is required."],
  [of(storage), { a: { type: "tape" } }, "/a/type Choose `s3` or `disk`."],
  [
    of({ anyOf: [{ type: "string" }, { type: "array" }] }),
    { a: 1 },
    "/a Enter text or a list.",
  ],
  [
    { oneOf: [{ required: ["a"] }, { required: ["b"] }] },
    {},
    "Set `a` or `b`.",
  ],
  [
    { oneOf: [{ required: ["a"] }, { required: ["b"] }] },
    { a: 1, b: 1 },
    "Set only one of `a` and `b`.",
  ],
  [
    JSON.parse(
      '{"properties":{"__proto__":{"type":"string"}},"additionalProperties":false}',
    ),
    JSON.parse('{"__proto__":1}'),
    "/__proto__ Enter text.",
  ],
])("%j says one plain thing about %j", (schema, spec, message) => {
  expect(faults(schema, spec)).toEqual([message]);
});

test("the browser leaves unevaluated properties to the server", () => {
  const schema = { allOf: [of({})], unevaluatedProperties: false };
  expect(said(exactForm, schema, { a: 1, b: 1 })).toEqual([
    "/b `b` is not a setting here. Check its spelling, or remove it.",
  ]);
  expect(customForm(define(schema)).needsServer?.({ b: 1 })).toBe(true);
  expect(customForm(define(of({}))).needsServer?.({ b: 1 })).toBe(false);
});

test("a fault in a part that nobody touched only warns", () => {
  const { root } = exactForm(
    define({ additionalProperties: { type: "number" } }),
  );
  const issues = validateChange(root, { a: "x" }, { a: "x", b: "y" }, {});
  expect(issues.map(({ severity }) => severity)).toEqual(["warning", "error"]);
});

describe("references", () => {
  test.each([
    "#/$defs/a%20b~1c",
    "#port",
    "port.json",
    "https://example.com/schemas/port.json#/definitions/same",
  ])("%s is found within the document", ($ref) => {
    const schema = {
      $id: "https://example.com/schemas/root.json",
      ...of({ $ref }),
      $defs: {
        "a b/c": { $anchor: "port", maximum: 9 },
        inner: {
          $id: "port.json",
          maximum: 9,
          definitions: { same: { $ref: "#" } },
        },
      },
    };
    expect(problems(schema)).toEqual([]);
    expect(faults(schema, { a: 10 })).toEqual(["/a Enter at most 9."]);
  });

  test("a remote one accepts anything, even under oneOf and not", () => {
    const remote = { $ref: "https://example.com/other.json" };
    const schema = of({ oneOf: [remote, remote], not: remote });
    expect(faults(schema, { a: 1 })).toEqual([]);
    expect(problems(schema)[0]).toMatch(/^warning .*\$ref .*never fetched/);
  });

  test("one that leads nowhere, or in a circle, is an error", () => {
    expect(problems(of({ $ref: "#/nope" }))).toEqual([
      expect.stringMatching(/^error \/properties\/a\/\$ref .*leads nowhere/),
    ]);
    const circle = {
      ...of({ $ref: "#/$defs/x" }),
      $defs: {
        x: { $ref: "#/$defs/y" },
        y: { allOf: [{ $ref: "#/$defs/x" }] },
      },
    };
    expect(problems(circle)).toEqual([
      expect.stringContaining("`#/$defs/x` → `#/$defs/y` → `#/$defs/x`"),
    ]);
    expect(faults(circle, { a: 1 })).toEqual([]);
  });

  test("ones that double at every level end with an error", () => {
    const $defs = Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => {
        const next = { $ref: `#/$defs/d${i + 1}` };
        return [`d${i}`, i < 39 ? { allOf: [next, next] } : { type: "string" }];
      }),
    );
    const schema = { ...of({ $ref: "#/$defs/d0" }), $defs };
    expect(said(exactForm, schema, { a: 1 })).toEqual([
      expect.stringContaining("too many steps"),
    ]);
  });
});

test("a malformed keyword is named, with what it must be", () => {
  expect(
    problems({ type: "array", ...of({ minimum: "3", "x-widget": "dial" }) }),
  ).toEqual([
    "error /properties/a/minimum `minimum` must be a number.",
    "warning /properties/a/x-widget `x-widget` must be one of textarea, code, json, password.",
    expect.stringMatching(/^error \/type A form edits an object/),
  ]);
});

describe("patterns", () => {
  test("one that would backtrack for ever gets an answer", () => {
    const spec = { a: `${"a".repeat(5000)}!` };
    expect(faults(of({ pattern: "^(a+)+$" }), spec)).toHaveLength(1);
  });

  test("one that cannot run in linear time is reported, and refuses nothing", () => {
    const schema = {
      ...of({ pattern: "(a)\\1" }),
      patternProperties: { "b(?=c)": { type: "string" } },
      additionalProperties: false,
    };
    expect(faults(schema, { a: "x", bc: "x" })).toEqual([]);
    expect(problems(schema)).toEqual([
      expect.stringMatching(/^warning .*is not checked/),
      expect.stringMatching(/^warning .*is not checked/),
    ]);
  });

  test.each([
    "^.$",
    "^\\s$",
    "^[^\\s.]$",
    "^[a\\S]$",
    "^(?!a|b)(?=.*1).+$",
    "(?<!a)1",
    "^\\\\s$",
  ])("%s means what it does in JavaScript", (source) => {
    for (const text of [
      "a",
      "a1",
      "c1",
      ".",
      "\r",
      "\u00a0",
      "\v",
      "😀",
      "\\s",
      "",
    ]) {
      expect(compilePattern(source)?.test(text), text).toBe(
        new RegExp(source, "u").test(text),
      );
    }
  });
});

describe("secrets", () => {
  const secret = { type: "string", writeOnly: true };
  const found = (schema: JsonObject, spec: JsonObject) =>
    [...secretsIn(exactForm(define(schema)).root, spec)].map((s) =>
      toPointer(s.path),
    );

  test.each<[string, JsonObject, JsonObject, string[]]>([
    [
      "a map",
      { additionalProperties: { format: "password" } },
      { "a.b": "x" },
      ["/a.b"],
    ],
    [
      "a JSON editor",
      of({ "x-widget": "json", items: of(secret) }),
      { a: [{ a: "x", b: "y" }] },
      ["/a/0/a"],
    ],
    [
      "a branch that nothing matches",
      of({ oneOf: [{ ...of(secret), required: ["b"] }, { type: "string" }] }),
      { a: { a: "x" } },
      ["/a/a"],
    ],
    [
      "a condition",
      { if: { required: ["b"] }, then: of(secret) },
      { a: "x" },
      ["/a"],
    ],
    [
      "an object that is secret as a whole",
      of({ writeOnly: true }),
      { a: { b: ["x"] } },
      ["/a/b/0"],
    ],
    [
      "text, but not the object that may replace it",
      of({ oneOf: [secret, of({})] }),
      { a: { a: "x" } },
      [],
    ],
  ])("are found in %s", (_, schema, spec, pointers) => {
    expect(found(schema, spec)).toEqual(pointers);
  });

  test("are found below the depth that is drawn", () => {
    const schema = { properties: { a: secret, next: { $ref: "#" } } };
    let spec: JsonObject = { a: "x" };
    for (let i = 0; i < 9; i++) spec = { next: spec };
    expect(found(schema, spec)).toEqual([`${"/next".repeat(9)}/a`]);
  });

  test("a discriminator keeps another branch's value readable", () => {
    const branch = (kind: string, value: JsonObject) => ({
      properties: { kind: { const: kind }, value },
    });
    const schema = of({
      oneOf: [branch("plain", {}), branch("sealed", secret)],
    });
    const as = (kind: string) => found(schema, { a: { kind, value: "x" } });
    expect(["plain", "sealed", "other"].map(as)).toEqual([
      [],
      ["/a/value"],
      ["/a/value"],
    ]);
  });

  test("a reference passes for its value, and only where a secret belongs", () => {
    const token = (pattern: string) => of({ ...secret, pattern });
    const schema = {
      oneOf: [token("^gh_"), token("^gl_")],
      properties: {
        a: { maxLength: 8, not: { const: "changeme" } },
        b: { maxLength: 8 },
      },
    };
    expect(faults(schema, { a: REFERENCE })).toEqual([]);
    expect(said(exactForm, schema, { a: REFERENCE, b: REFERENCE })).toEqual([
      "/b Use at most 8 characters.",
    ]);
  });

  test("one in the clear is checked before it is put away, and never quoted", () => {
    const { root } = exactForm(define(of({ ...secret, minLength: 8 })));
    const [first] = secretsIn(root, { a: "hunter2" });
    expect(first && validate(first.field, first.value, {})).toMatchObject([
      { message: "Use at least 8 characters." },
    ]);
  });
});
