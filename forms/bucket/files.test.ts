import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { files } from "./files";
import { sample } from "./sample";

describe("a bucket's files", () => {
  it("are what the AWS CLI takes", () => {
    const { spec } = sample;
    const parsed = Object.entries(files.write(spec)).map(([name, text]) => [
      name,
      JSON.parse(text),
    ]);
    expect(Object.fromEntries(parsed)).toEqual({
      "versioning.json": { Status: "Enabled" },
      "cors.json": { CORSRules: spec.cors },
      "lifecycle.json": { Rules: spec.lifecycle },
      "policy.json": spec.policy,
      "tagging.json": {
        TagSet: [
          { Key: "environment", Value: "production" },
          { Key: "team", Value: "web" },
        ],
      },
    });
  });

  it("read back as exactly the spec that was written", () => {
    const value = fc.jsonValue({ maxDepth: 2 });
    const key = fc.oneof(fc.string(), fc.constantFrom("__proto__", "a.b/c"));
    const known = fc.record(
      {
        versioning: fc.constantFrom("Enabled", "Suspended"),
        cors: fc.array(value),
        lifecycle: fc.array(value),
        policy: value,
        tags: fc.dictionary(key, fc.string()),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(known, fc.dictionary(key, value), (parts, other) => {
        const spec = JSON.parse(JSON.stringify({ ...other, ...parts }));
        const written = files.write(spec);
        expect(files.names).toEqual(
          expect.arrayContaining(Object.keys(written)),
        );
        expect(files.read(written)).toEqual(spec);
      }),
    );
  });

  it("are none for an empty spec", () => {
    expect(files.write({})).toEqual({});
    expect(files.read({})).toEqual({});
  });

  it("may start with a byte order mark", () => {
    expect(files.read({ "cors.json": '\uFEFF{"CORSRules": []}' })).toEqual({
      cors: [],
    });
  });

  it.each([
    ["cors.json", '{\n"CORSRules": [}', "line 2"],
    ["cors.json", "[]", '{"CORSRules": …}'],
    ["lifecycle.json", '{"rules": []}', 'remove "rules"'],
    ["tagging.json", '{"TagSet": {"a": "1"}}', "a list of"],
    [
      "tagging.json",
      '{"TagSet": [{"Key": "a", "Value": ""}, {"Key": "a", "Value": ""}]}',
      "twice",
    ],
    ["other.json", '{"tags": {}}', "to tagging.json"],
  ])("name %s when it holds %j", (name, text, advice) => {
    const read = () => files.read({ [name]: text });
    expect(read).toThrow(`${name} cannot be read.`);
    expect(read).toThrow(advice);
  });
});
