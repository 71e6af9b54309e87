import { describe, expect, test } from "vitest";
import { validate } from "@/lib/schema/validate";
import { exactForm } from "../exact-form";
import { readFormSource } from ".";
import { EXAMPLES } from "./examples";

const read = (files, choices = {}) =>
  readFormSource({ kind: "thing", files, ...choices });

const places = ({ problems }) =>
  problems.map((p) => `${p.severity} ${p.file}:${p.line}:${p.column}`);

const faults = ({ definition }, spec) => [
  ...new Set(
    validate(exactForm(definition).root, spec, {})
      .filter(({ severity }) => severity === "error")
      .map(({ path }) => path.join(".")),
  ),
];

test.each(Object.entries(EXAMPLES))(
  "the %s example is detected, and has no problem",
  (type, { kind, files }) => {
    const reading = readFormSource({ kind, files });
    expect(reading).toMatchObject({ type, problems: [], definition: { kind } });
    const again = readFormSource({ kind, ...reading.source });
    expect(again.problems).toEqual([]);
    expect(again.definition.format).toBe(reading.definition.format);
  },
);

describe("a JSON Schema", () => {
  test("gives the form its title, unless one is chosen", () => {
    const text =
      '{"type": "object", "title": "A\\nB", "description": "C\\n\\nD"}';
    const files = { "values.schema.json": text };
    expect(read(files).definition).toMatchObject({
      title: "A B",
      description: "C",
    });
    expect(read(files, { title: "Mine" }).definition.title).toBe("Mine");
  });

  test("is read from Windows, from Markdown and without an extension", () => {
    const text = "\ufeff```yaml\r\ntype: object\r\ntitle: Pasted\r\n```\r\n";
    expect(read({ source: text }).definition.title).toBe("Pasted");
  });

  test.each([
    ["a.json", '{\n  "type": "object",\n  "title" 1\n}', "error a.json:3:11"],
    [
      "a.yaml",
      "type: object\nproperties:\n  a:\n    type: strnig",
      "error a.yaml:4:5",
    ],
    [
      "a.yaml",
      "type: object\nproperties:\n  a:\n    $ref: '#/no'",
      "error a.yaml:4:5",
    ],
    ["a.yaml", "type: object\n---\ntype: object", "error a.yaml:3:1"],
    ["a.yaml", "type: object\nx-file-format: ini", "error a.yaml:2:1"],
    ["a.yaml", "# Nothing", "error a.yaml:1:1"],
    ["a.txt", "Just some words.", "error a.txt:1:1"],
  ])("has its fault placed: %s %j", (name, text, place) => {
    const reading = read({ [name]: text });
    expect(places(reading)).toEqual([place]);
    expect(reading.definition).toBeUndefined();
  });

  test("outranks a chart's values, which are not stored", () => {
    const files = {
      "values.yaml": "password: hunter2",
      "s.json": '{"type": "object"}',
    };
    const reading = read(files);
    expect(places(reading)).toEqual(["warning values.yaml:1:1"]);
    expect(Object.keys(reading.source.files)).toEqual(["s.json"]);
  });

  test("must be chosen among several", () => {
    const files = { "a.yaml": "type: object", "b.yaml": "type: object" };
    expect(read(files).problems[0].message).toContain("Choose the main file");
    expect(read(files, { main: "b.yaml" }).main).toBe("b.yaml");
    expect(read(files, { main: "c" }).problems[0].message).toContain(
      "not among",
    );
  });

  test("is not what a file is that merely names its schema", () => {
    const files = {
      "a.json": '{"$schema": "https://example.com/s", "type": "object"}',
    };
    expect(read(files).type).toBe("sample");
    expect(read(files, { type: "json-schema" }).type).toBe("json-schema");
  });
});

describe("a CRD", () => {
  const crd = (kind, versions) => `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
spec:
  group: example.com
  scope: Cluster
  names: {kind: ${kind}}
  versions:
${versions}`;
  const version = (name, flags, spec = "{type: object}") =>
    `  - {name: ${name}, ${flags}, schema: {openAPIV3Schema: {type: object, properties: {spec: ${spec}, status: {type: object}}}}}\n`;
  const apiVersion = ({ definition }) =>
    definition.schema.properties.apiVersion.const;

  test("uses the storage version if it is served, or else one that is", () => {
    const withStorage = (served) =>
      crd(
        "Thing",
        version("v1", "served: true") +
          version("v2", `served: ${served}, storage: true`),
      );
    expect(apiVersion(read({ "c.yaml": withStorage(true) }))).toBe(
      "example.com/v2",
    );
    expect(apiVersion(read({ "c.yaml": withStorage(false) }))).toBe(
      "example.com/v1",
    );
  });

  test("validates a manifest as OpenAPI means it", () => {
    const spec = `{type: object, properties: {
      size: {type: number, minimum: 0, exclusiveMinimum: true},
      note: {type: string, nullable: true},
      port: {x-kubernetes-int-or-string: true},
      nullable: {type: boolean}}}`;
    const reading = read({
      "c.yaml": crd("Thing", version("v1", "served: true", spec)),
    });
    const manifest = (spec, kind = "Thing") => ({
      apiVersion: "example.com/v1",
      kind,
      metadata: { name: "a" },
      spec,
    });
    expect(
      faults(reading, manifest({ size: 1, note: null, port: "http" })),
    ).toEqual([]);
    expect(
      faults(
        reading,
        manifest({ size: 0, port: true, nullable: 1 }, "Other"),
      ).sort(),
    ).toEqual(["kind", "spec.nullable", "spec.port", "spec.size"]);
    expect(reading.definition.schema.properties.status).toBeUndefined();
  });

  test("is found among other documents by the form's name, with true lines", () => {
    const broken = version("v1", "served: true", "{type: strnig}");
    const text = `---\nkind: Namespace\n---\n${crd("Other", version("v1", "served: true"))}---\n${crd("Thing", broken)}`;
    const files = { "all.yaml": text };
    expect(read(files, { kind: "other" }).definition.title).toBe("Other");
    expect(read(files).problems).toMatchObject([
      { line: 20, severity: "error" },
    ]);
    expect(read(files, { kind: "x" }).problems[0].message).toContain(
      "`other` and `thing`",
    );
  });

  test("may be of v1beta1", () => {
    const text = `kind: CustomResourceDefinition
spec: {group: a.io, version: v1, names: {kind: A}, validation: {openAPIV3Schema: {properties: {}}}}`;
    expect(apiVersion(read({ "c.yaml": text }))).toBe("a.io/v1");
  });
});

describe("a sample", () => {
  const sample = `# -- How many run at once.
replicas: 2
cpu: 1
# Was hunter2 until March.
debug: false
# region: hidden-region
database:
  # Rotate it yearly.
  password: hunter2
  url: postgres://app:s3cret@db/app
  existingSecret: db
  unknown: ~
apiKey: ""
homepage: https://example.com/a
host: 127.0.0.1
labels: {app.kubernetes.io/name: shop}
env:
  - {name: DB_TOKEN, value: t0ken}
  - {name: MODE, value: fast, extra: [1, 2]}
motd: |
  one
  two
`;
  const reading = read({ "values.yaml": sample });
  const { properties } = reading.definition.schema;

  test("gives types, identities, formats and help", () => {
    expect(properties).toMatchObject({
      replicas: { type: "integer", description: "How many run at once." },
      cpu: { type: "number" },
      homepage: { format: "uri" },
      labels: { additionalProperties: { type: "string" } },
      env: {
        "x-key": "name",
        items: { properties: { extra: { type: "array" } } },
      },
      motd: { "x-widget": "textarea" },
    });
  });

  test("makes secrets of likely ones, and of nothing else", () => {
    const { password, url, existingSecret } = properties.database.properties;
    const { value } = properties.env.items.properties;
    const fields = [
      password,
      url,
      properties.apiKey,
      value,
      existingSecret,
      properties.host,
    ];
    expect(fields.map(({ writeOnly }) => writeOnly === true)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  test("leaves none of its values in what is stored", () => {
    expect(JSON.stringify(reading)).not.toMatch(
      /hunter2|s3cret|t0ken|hidden-region|shop/,
    );
    expect(Object.keys(reading.source.files)).toEqual(["schema.yaml"]);
  });

  test("accepts its like, and refuses a wrong type", () => {
    const like = {
      cpu: 0.5,
      host: "localhost",
      database: { unknown: 5 },
      more: 1,
      labels: { b: "c" },
    };
    expect(faults(reading, like)).toEqual([]);
    expect(faults(reading, { replicas: "two" })).toEqual(["replicas"]);
  });
});
