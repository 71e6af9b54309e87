import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson, damaged } from "@/e2e/arbitrary-json";
import { reader } from "@/e2e/read-file";
import { ImportError } from "@/lib/formats/file-error";
import { formats } from ".";
import { sample } from "../sample";
import { combine } from "./combine";

const read = reader(formats);
const json = (value) => JSON.stringify(value, null, 2);

const cors = { AllowedOrigins: ["https://a.test"], AllowedMethods: ["GET"] };
const expiry = { Status: "Enabled", Expiration: { Days: 30 } };
const logs = { ID: "logs", ...expiry, Filter: { Prefix: "logs/" } };
const { policy } = sample.spec;

const lifecycleXml = (body) => `<LifecycleConfiguration>
<Rule><Status>Enabled</Status><Expiration><Days>30</Days></Expiration>
${body}
</Rule></LifecycleConfiguration>`;

describe("files that people have", () => {
  it.each([
    ["wrapped CORS rules", { CORSRules: [cors] }, { cors: [cors] }],
    ["a bare array of CORS rules", [cors], { cors: [cors] }],
    ["a lone lifecycle rule", logs, { lifecycle: [logs] }],
    [
      "a call's input",
      { LifecycleConfiguration: { Rules: [logs] } },
      { lifecycle: [logs] },
    ],
    [
      "legacy prefixes",
      [
        { ...expiry, Prefix: "a/" },
        { ...expiry, Prefix: "" },
        { ...expiry, Prefix: "b/", Filter: {} },
      ],
      {
        lifecycle: [
          { ...expiry, Filter: { Prefix: "a/" } },
          { ...expiry, Filter: {} },
          { ...expiry, Filter: { Prefix: "b/" } },
        ],
      },
    ],
    ["a policy", policy, { policy }],
    ["a policy in a string", { Policy: JSON.stringify(policy) }, { policy }],
    ["tags", { TagSet: [{ Key: "a", Value: "" }] }, { tags: { a: "" } }],
    ["versioning", { Status: "Suspended" }, { versioning: "Suspended" }],
    [
      "a resource",
      { name: "a", kind: "bucket", revision: 2, spec: sample.spec },
      sample.spec,
    ],
    [
      "loose spellings",
      [{ allowed_origin: "https://a.test", AllowedMethods: ["get"] }],
      { cors: [cors] },
    ],
  ])("reads %s", (_, file, spec) => {
    expect(read(json(file))).toEqual({ spec, warnings: [] });
  });

  it("reads comments and trailing commas", () => {
    const text = `/* a */ {"CORSRules": [ // b\r\n${json(cors)},],}`;
    expect(read(text).spec).toEqual({ cors: [cors] });
  });

  it("reads text that was copied with its Markdown fence", () => {
    const text = ["```json", json([cors]), "```", ""].join("\n");
    expect(read(text).spec).toEqual({ cors: [cors] });
  });

  it.each(["2030-01-01", "2030-01-01 00:00:00Z", "2030-01-01T02:00:00+0200"])(
    "reads the date %s",
    (Date) => {
      const [rule] = read(json({ ...logs, Expiration: { Date } })).spec
        .lifecycle;
      expect(rule.Expiration).toEqual({ Date: "2030-01-01T00:00:00Z" });
    },
  );

  it("reads XML with a namespace, where numbers in text stay text", () => {
    const { spec, warnings } = read(`
      <?xml version="1.0"?>
      <s3:LifecycleConfiguration xmlns:s3="http://s3.amazonaws.com/doc/2006-03-01/">
        <s3:Rule>
          <ID>007</ID><Status> Enabled </Status><!-- note -->
          <Filter><And>
            <Prefix> a&amp;b&#47;<![CDATA[&lt;]]></Prefix>
            <Tag><Key>1e3</Key><Value>true</Value></Tag>
          </And></Filter>
          <Transition><Days>0</Days><StorageClass>GLACIER</StorageClass></Transition>
        </s3:Rule>
      </s3:LifecycleConfiguration>`);
    expect(warnings).toEqual([]);
    expect(spec.lifecycle).toEqual([
      {
        ID: "007",
        Status: "Enabled",
        Filter: {
          And: { Prefix: " a&b/&lt;", Tags: [{ Key: "1e3", Value: "true" }] },
        },
        Transitions: [{ Days: 0, StorageClass: "GLACIER" }],
      },
    ]);
  });

  it("keeps the spelling of unquoted text in YAML", () => {
    const { spec } = read("tags: {version: 1.10, code: 007, on: no, none: }");
    expect(spec.tags).toEqual({
      version: "1.10",
      code: "007",
      on: "no",
      none: "",
    });
  });
});

describe("what cannot be represented", () => {
  it("is named with its line", () => {
    expect(read('{"Status": "Enabled",\n"MFADelete": "Enabled"}')).toEqual({
      spec: { versioning: "Enabled" },
      warnings: [expect.stringMatching(/^Line 2: `MFADelete`/)],
    });
  });

  it.each([
    ["XML", lifecycleXml("<Filter><Suffix>.log</Suffix></Filter>")],
    ["JSON", `[\n\n${JSON.stringify({ ...expiry, Filter: { Suffix: "a" } })}]`],
  ])("takes its rule with it if it is a condition in %s", (_, text) => {
    expect(read(text)).toEqual({
      spec: { lifecycle: [] },
      warnings: [expect.stringMatching(/^Line 3: `Suffix`.*whole rule/)],
    });
  });

  it("disables its rule if it is elsewhere in it", () => {
    const { spec, warnings } = read(lifecycleXml("<Filter/><Not>a</Not>"));
    expect(spec.lifecycle).toEqual([
      { ...expiry, Status: "Disabled", Filter: {} },
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^Line 3: `Not`/)]);
  });

  it.each([
    lifecycleXml(""),
    "- Status: Enabled\n  Expiration: {Days: 30}\n  Filter:\n    Prefix: #logs",
    "- Status: Enabled\n  Expiration: {Days: 30}\n  Filter:\n    Prefix: #logs\n    Tag: {Key: a}",
  ])("never becomes “all objects” if a scope is missing", (text) => {
    const { spec, warnings } = read(text);
    expect(spec.lifecycle).toEqual([expiry]);
    expect(warnings[0]).toMatch(/Scope needs fixing/);
  });
});

describe("a faulty file", () => {
  it("reaches the form if a value can be fixed there", () => {
    const rule = { ...cors, AllowedMethods: ["PATCH"] };
    expect(read(json([rule]))).toEqual({
      spec: { cors: [rule] },
      warnings: [expect.stringMatching(/^Line 7: .*`PATCH` needs fixing/)],
    });
  });

  const bomb = Array.from(
    { length: 12 },
    (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`,
  );

  it.each([
    ['{"CORSRules": [\n  {"ID" 1}]}', /^Line 2, column 9: .*colon expected/],
    ["cors:\n  - a: 1\n b: 2", /^Line 3, column \d+: .*YAML/],
    ["a = 1\nb = = 2", /^Line 2, column 5: .*TOML/],
    ["\n<a>\n  <b></c></a>", /^Line 3, column 6: .*XML/],
    ["<CORSConfiguration>\n<CORSRule>", /^Line 2, .*ends before/],
    ['{"Rules": [],\n "Rules": []}', /^Line 2, column 2: .*twice/],
    [
      lifecycleXml("<Prefix>a</Prefix><Prefix/>"),
      /^Line 3, column 19: .*twice/,
    ],
    [lifecycleXml("<Filter>logs/</Filter>"), /^Line 3, .*must be an object/],
    [lifecycleXml("<Prefix>&nbsp;</Prefix>"), /^Line 3, .*no entity/],
    ['{"CORSRules": "none"}', /CORS rules must be a list/],
    ['{"cors": [{"origin": ["*"]}]}', /CORS rule expected/],
    ['{"name": "my-package"}', /no bucket settings/],
    ['{"kind": "file-storage", "spec": {}}', /kind `file-storage`/],
    ["/srv *(ro)", /no bucket settings/],
    [" \n# only a note", /empty/],
    ["a\u00a0= 1", /non-breaking space at line 1, column 2/],
    [json(Array(201).fill(cors)), /far over the limit of 100/],
    ["tags: {a: !Ref b}", /!Ref/],
    ["tags: {}\n---\ncors: []", /^Line 3, .*second/],
    [`a0: &a0 [x]\n${bomb.join("\n")}`, /aliases expand/],
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /DOCTYPE/],
    ["[".repeat(100_000), /nested deeper/],
    [`a: ${"[".repeat(100_000)}`, /nested deeper/],
    ["- ".repeat(100_000), /nested deeper/],
    [`a = ${"[".repeat(100_000)}`, /nested/],
    [`${"a.".repeat(50_000)}a = 1`, /nested deeper|no bucket/],
    ["<a>".repeat(1000) + "</a>".repeat(1000), /nested/],
  ])("is refused with its cause (%#)", (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });

  it("is refused or imported, however it is damaged", () => {
    const junk = arbitraryJson(["Rules", "Filter", "Prefix", "TagSet"]).value;
    fc.assert(
      fc.property(damaged(sample.spec, junk), (file) => {
        let given;
        try {
          given = read(json(file)).spec;
        } catch (error) {
          return void expect(error).toBeInstanceOf(ImportError);
        }
        const once = combine(sample.spec, given, "add");
        expect(combine(once, given, "add")).toEqual(once);
      }),
    );
  });
});

describe("adding to a draft", () => {
  it("updates rules by ID, appends others and removes none", () => {
    const longer = { ...logs, Expiration: { Days: 60 } };
    const current = { cors: [cors], lifecycle: [logs, { ...logs, ID: "b" }] };
    const given = { lifecycle: [{ ...logs, ID: "c" }, longer] };
    expect(combine(current, given, "add")).toEqual({
      cors: [cors],
      lifecycle: [longer, { ...logs, ID: "b" }, { ...logs, ID: "c" }],
    });
    expect(combine(current, given, "replace")).toEqual({
      cors: [cors],
      ...given,
    });
  });

  it("knows a rule again after the server has named it", () => {
    const { ID, ...unnamed } = logs;
    const current = { lifecycle: [logs] };
    expect(combine(current, { lifecycle: [unnamed] }, "add")).toEqual(current);
  });

  it("keeps a policy's other statements, and other tags", () => {
    const deny = { Effect: "Deny", Principal: "*", Action: "*", Resource: "*" };
    const given = { policy: { Statement: deny }, tags: { team: "ops" } };
    const spec = combine(sample.spec, given, "add");
    expect(spec.policy.Statement).toEqual([...policy.Statement, deny]);
    expect(spec.tags).toEqual({ environment: "production", team: "ops" });
  });
});
