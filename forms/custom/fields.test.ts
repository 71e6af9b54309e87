import { expect, test } from "vitest";
import { FormStore } from "@/components/form/store";
import type { Json, JsonObject } from "@/lib/patch/json";
import { merge } from "@/lib/patch/merge";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { toDraft } from "@/lib/schema/draft";
import { childField, type Field } from "@/lib/schema/field";
import { switchBranch } from "@/lib/schema/switch-branch";
import { customForm } from ".";
import { checkSchema } from "./check-schema";

const formOf = (schema: JsonObject) =>
  customForm({
    kind: "sample",
    title: "Sample",
    description: "",
    format: "yaml",
    schema,
  });

const fieldOf = (a: JsonObject) => formOf({ properties: { a } }).root.fields.a;

function open(schema: JsonObject, base: JsonObject) {
  const store = new FormStore(formOf(schema), {}, { base });
  const set = (at: string[], value?: Json) => {
    store.edit({ op: "set", at, value });
    return store.spec;
  };
  return { store, set };
}

const text = { type: "string" };

test.each<[JsonObject, Partial<Field>]>([
  [
    { type: "integer", "x-unit": "days" },
    { widget: "number", unit: "days" },
  ],
  [{ type: ["string", "null"] }, { widget: "text", nullable: true }],
  [
    { type: "boolean", nullable: true },
    { widget: "switch", nullable: true },
  ],
  [{ format: "password" }, { widget: "password" }],
  [
    { oneOf: [{ const: "a", title: "Ay" }, { const: "b" }] },
    {
      widget: "select",
      options: [
        { value: "a", label: "Ay" },
        { value: "b", label: "b" },
      ],
    },
  ],
  [
    { enum: [1, "1"], "x-labels": { 1: "One" } },
    {
      encoded: true,
      options: [
        { value: "1", label: "One" },
        { value: '"1"', label: "One" },
      ],
    },
  ],
  [{ anyOf: [{ enum: ["a"] }, text] }, { widget: "select", custom: true }],
  [
    { uniqueItems: true, items: { enum: ["a", "b"] } },
    { widget: "multi-select" },
  ],
  [{ items: text }, { widget: "list", display: "grid" }],
  [
    {
      items: { properties: { port: {} } },
      "x-kubernetes-list-map-keys": ["port", "protocol"],
    },
    { keys: ["port", "protocol"], jointKeys: true },
  ],
  [
    {
      properties: { b: text },
      oneOf: [{ required: ["b"] }, { required: ["c"] }],
    },
    { widget: "group" },
  ],
  [{ type: "string", default: 3 }, { initial: undefined }],
])("%j is drawn as %j", (schema, field) => {
  expect(fieldOf(schema)).toMatchObject(field);
});

test("defaults fill a new document, and never an existing one", () => {
  const schema = {
    required: ["image"],
    properties: {
      name: text,
      replicas: { default: 2 },
      token: { writeOnly: true, default: "changeme" },
      image: { properties: { tag: { default: "latest" } } },
      probe: { properties: { path: { default: "/" } } },
    },
  };
  expect(formOf(schema).initial("x")).toEqual({
    replicas: 2,
    image: { tag: "latest" },
  });
  expect(open(schema, {}).set(["name"], "web")).toEqual({ name: "web" });
});

test("an edit leaves empty, null and undescribed neighbours as they are", () => {
  const base = JSON.parse(
    '{"o":{},"l":[],"n":null,"t":5,"__proto__":{"a.b":1},"~kept":1}',
  );
  const properties = {
    a: text,
    t: text,
    n: text,
    l: { items: text },
    o: { properties: { b: text } },
  };
  const { set } = open({ properties }, base);
  set(["o", "b"], "typed");
  set(["o", "b"]);
  expect(createMergePatch(base, set(["a"], "x"))).toEqual({ a: "x" });
});

test("typing into a part that is not set, and clearing it, changes nothing", () => {
  const { set } = open({ properties: { o: { properties: { b: text } } } }, {});
  expect(set(["o", "b"], "x")).toEqual({ o: { b: "x" } });
  expect(set(["o", "b"])).toEqual({});
});

test("a JSON editor holds any value, and blocks while its text is half-typed", () => {
  const { store, set } = open({}, { a: 1 });
  for (const value of [null, "text", "{", 0, [], { b: {} }]) {
    expect(set(["a", "view"], JSON.stringify(value))).toEqual({ a: value });
    expect(store.issues.all).toEqual([]);
  }
  expect(set(["a", "view"], '{"b": ')).toEqual({ a: 1 });
  expect(store.issues.errors).toMatchObject([{ address: ["a", "view"] }]);
});

test("where a number or text may stand, quotes make it text", () => {
  const { set } = open(
    { properties: { a: { "x-kubernetes-int-or-string": true } } },
    {},
  );
  const typed = ["80", '"80"', "25%", "true", "080"].map(
    (t) => set(["a", "view"], t).a,
  );
  expect(typed).toEqual([80, "80", "25%", "true", "080"]);
});

test("a tuple is edited by position, and its faults show there", () => {
  const a = { prefixItems: [text, { type: "number" }], items: text };
  const { store, set } = open({ properties: { a } }, { a: ["x", 1, "y"] });
  expect(set(["a", "view", "1"], "one")).toEqual({ a: ["x", "one", "y"] });
  expect(store.issues.errors).toMatchObject([{ address: ["a", "view", "1"] }]);
});

test("switching branches carries shared members, and switching back restores the rest", () => {
  const branch = (type: string, key: string) => ({
    properties: { type: { const: type }, [key]: text },
  });
  const a = {
    properties: { name: text },
    oneOf: [branch("s3", "bucket"), branch("disk", "path")],
  };
  const base = { a: { type: "s3", bucket: "b", name: "main" } };
  const { store } = open({ properties: { a } }, base);
  const field = store.form.root.fields.a;
  if (field?.widget !== "variant") throw new Error("It is no variant.");
  const choose = (name: string) => {
    store.editAll(switchBranch(field, store.draft, ["a"], name, {}));
    return store.spec;
  };
  expect(choose("option2")).toEqual({ a: { type: "disk", name: "main" } });
  expect(choose("option1")).toEqual(base);
});

test("a member of `then` shows, and is submitted, only while `if` holds", () => {
  const schema = {
    properties: { port: { type: ["integer", "string"] } },
    if: { properties: { port: { const: 443 } }, required: ["port"] },
    then: { properties: { cert: text }, required: ["cert"] },
  };
  const { store, set } = open(schema, { port: 443, cert: "c" });
  expect(set(["port", "view"], "80")).toEqual({ port: 80 });
  expect(set(["port", "view"], "443")).toEqual({ port: 443, cert: "c" });
  set(["cert"]);
  expect(store.issues.errors).toMatchObject([{ address: ["cert"] }]);
});

test("x-when hides a field and those that depend on it, and waives `required`", () => {
  const when = (field: string, value: Json) => ({ field, op: "==", value });
  const schema = {
    required: ["mode", "realm"],
    properties: {
      auth: { type: "boolean" },
      mode: { ...text, "x-when": when("auth", true) },
      realm: { ...text, "x-when": when("mode", "krb") },
      port: {
        default: 88,
        "x-when": when("auth", "true"),
        "x-when-false": "default",
      },
    },
  };
  const { store, set } = open(schema, { auth: true, mode: "krb", port: 1 });
  expect(store.issues.all).toMatchObject([{ path: ["realm"] }]);
  set(["realm"], "R");
  expect(set(["auth"], false)).toEqual({ auth: false, port: 88 });
  expect(store.issues.all).toEqual([]);
});

test("x-immutable refuses a change, also inside a map", () => {
  const entry = { properties: { id: { ...text, "x-immutable": true } } };
  const { store, set } = open(
    { additionalProperties: entry },
    { a: { id: "1" } },
  );
  set(["a", "id"], "2");
  expect(store.issues.errors).toMatchObject([{ path: ["a", "id"] }]);
  set(["a"]);
  expect(store.issues.errors).toEqual([]);
});

test("two people's edits inside one map entry and one keyed row both survive", () => {
  const rows = { items: { properties: { k: text } }, "x-key": "k" };
  const { shape } = formOf({ additionalProperties: rows }).root;
  const doc = (x: number, y: number) => ({
    "a.b": [{ k: "r", free: { x, y } }],
  });
  const versions = { base: doc(0, 0), mine: doc(1, 0), theirs: doc(0, 1) };
  expect(merge(shape, versions, () => "mine")).toEqual(doc(1, 1));
});

test("a schema that contains itself is drawn four levels deep, then as JSON", () => {
  const schema = { properties: { next: { $ref: "#" } } };
  const widgets = [];
  let field: Field | undefined = formOf(schema).root;
  for (; field; field = childField(field, "next")) widgets.push(field.widget);
  expect(widgets).toEqual([...Array(4).fill("group"), "projection"]);
  expect(checkSchema(schema)).toMatchObject([{ severity: "warning" }]);
});

test("a schema that would unroll to billions of fields still opens", () => {
  const level = (i: number) => ({
    properties: Object.fromEntries(
      [..."abcdefghij"].map((key) => [
        key,
        { $ref: `#/$defs/d${(i + 1) % 12}` },
      ]),
    ),
  });
  const $defs = Object.fromEntries(
    [...Array(12).keys()].map((i) => [`d${i}`, level(i)]),
  );
  const { root } = formOf({ $ref: "#/$defs/d0", $defs });
  expect(toDraft(root, { a: { b: {} } }, {})).toMatchObject({ a: { b: {} } });
});

test("large parts of a large form get tabs, unless hints name them", () => {
  const part = {
    properties: Object.fromEntries(
      [..."abcdefghijklmnop"].map((k) => [k, text]),
    ),
  };
  const tabs = (properties: JsonObject) =>
    formOf({ properties }).sections.map(({ id, fields }) => `${id}: ${fields}`);
  expect(tabs({ image: part, a: text })).toEqual(["general: image,a"]);
  expect(tabs({ image: part, a: text, history: part })).toEqual([
    "general: a",
    "image: image",
    "history-2: history",
  ]);
  expect(tabs({ a: { "x-section": "Net & DNS" }, b: part })).toEqual([
    "general: b",
    "net-dns: a",
  ]);
});

test("a summary and labels name what is set, and no secret", () => {
  const labels = { properties: { token: { writeOnly: true } } };
  const form = formOf({ properties: { replicaCount: {}, labels } });
  const spec = { replicaCount: 2, labels: { team: "web", token: "x" } };
  expect(form.summarize(spec)).toBe("2 settings: replica count, labels");
  expect(form.labels(spec)).toEqual([
    { key: "team", value: "web", path: ["labels", "team"] },
  ]);
});
