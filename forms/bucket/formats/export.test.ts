import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { reader, writer } from "@/e2e/read-file";
import { formats } from ".";
import { sample } from "../sample";

const [read, write] = [reader(formats), writer(formats)];

const text = fc
  .array(
    fc.oneof(
      fc.string({ unit: "grapheme", minLength: 1, maxLength: 3 }),
      fc.constantFrom(
        ...[
          "007",
          "1e3",
          "true",
          "null",
          " ",
          "\n",
          "\r",
          "\t",
          "'",
          '"',
          "\\",
        ],
        ...["<a>", "&amp;", "]]>", "$(echo x)", "`echo x`", "$HOME", "#", "-"],
      ),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((parts) => parts.join(""));
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const record = (model, requiredKeys = Object.keys(model)) =>
  fc.record(model, { requiredKeys, noNullPrototype: true });
const days = fc.integer({ min: 1, max: 9999 });
const tag = record({ Key: text, Value: fc.oneof(text, fc.constant("")) });

const corsRule = record(
  {
    ID: text,
    AllowedOrigins: some(text),
    AllowedMethods: fc.subarray(["GET", "PUT", "HEAD"], { minLength: 1 }),
    ExposeHeaders: some(text),
    MaxAgeSeconds: fc.nat(),
  },
  ["AllowedOrigins", "AllowedMethods"],
);
const lifecycleRule = record(
  {
    ID: text,
    Status: fc.constantFrom("Enabled", "Disabled"),
    Filter: fc.oneof(
      fc.constant({}),
      record({ Prefix: text }),
      record({ Tag: tag }),
      record({
        And: record({
          Prefix: text,
          Tags: some(tag),
          ObjectSizeLessThan: days,
        }),
      }),
    ),
    Expiration: fc.oneof(
      record({ Days: days }),
      fc.constant({ Date: "2030-01-01T00:00:00Z" }),
      record({ ExpiredObjectDeleteMarker: fc.boolean() }),
    ),
    Transitions: some(record({ Days: days, StorageClass: text })),
    NoncurrentVersionExpiration: record({ NoncurrentDays: days }),
  },
  ["Status", "Filter"],
);
const specs = record({
  versioning: fc.constantFrom("Enabled", "Suspended"),
  cors: some(corsRule),
  lifecycle: some(lifecycleRule),
  policy: text.map((Id) => ({ ...sample.spec.policy, Id })),
  tags: fc.dictionary(text, text, { minKeys: 1, noNullPrototype: true }),
});

it.each(formats.exports.filter(({ id }) => !["aws-cli", "env"].includes(id)))(
  "imports what it exported as $id",
  ({ id, part }) => {
    fc.assert(
      fc.property(specs, (spec) => {
        const expected = part ? { [part]: spec[part] } : spec;
        expect(read(write(id, spec, {})).spec).toEqual(expected);
      }),
      { numRuns: 25 },
    );
  },
);

/** The arguments of each call that a script makes to `aws`. */
function run(script, env = {}) {
  const input = `aws() { printf '%s\\0' "$@"; }\n${script}`;
  const output = execFileSync("bash", {
    input,
    env: { ...process.env, ...env },
  });
  const words = output.toString().split("\0").slice(0, -1);
  return words.flatMap((word, index) =>
    index % 6 === 0 ? [words.slice(index, index + 6)] : [],
  );
}

it("hands the shell any text as one argument", () => {
  const names = text.filter((name) => !name.startsWith("-"));
  fc.assert(
    fc.property(specs, names, (spec, name) => {
      const calls = run(write("aws-cli", spec, { name }));
      const call = (command, option, value) => [
        ...["s3api", `put-bucket-${command}`, "--bucket", name],
        ...[`--${option}`, value],
      ];
      const TagSet = Object.entries(spec.tags).map(([Key, Value]) => ({
        Key,
        Value,
      }));
      expect(calls.map((words) => words.with(5, JSON.parse(words[5])))).toEqual(
        [
          call("versioning", "versioning-configuration", {
            Status: spec.versioning,
          }),
          call("tagging", "tagging", { TagSet }),
          call("cors", "cors-configuration", { CORSRules: spec.cors }),
          call("lifecycle-configuration", "lifecycle-configuration", {
            Rules: spec.lifecycle,
          }),
          call("policy", "policy", spec.policy),
        ],
      );
    }),
    { numRuns: 15 },
  );
});

it("takes the bucket from $BUCKET if it has no name, and skips empty parts", () => {
  const script = write("aws-cli", { versioning: "Enabled", cors: [] }, {});
  const calls = run(script, { BUCKET: "a b" });
  expect(calls.map((words) => words[3])).toEqual(["a b"]);
});

it("refuses what a format cannot hold, rather than change it", () => {
  const cors = (rule) => () => write("cors-xml", { cors: [rule] }, {});
  expect(cors({ ID: "a\u0001" })).toThrow(/control character/);
  expect(cors({ "a><b": 1 })).toThrow(/cannot name an XML element/);
  expect(() => write("toml", { cors: [{ ID: null }] }, {})).toThrow(/no null/);
});
