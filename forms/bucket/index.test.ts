import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { getAt, setAt } from "@/lib/patch/path";
import { same } from "@/lib/patch/shape";
import { describeChanges } from "@/lib/schema/describe";
import { toJsonSchema } from "@/lib/schema/form";
import { bucketForm } from ".";
import { describeRule } from "./lifecycle/describe";
import { normalizeRule } from "./lifecycle/normalize";
import { describeStatement } from "./policy/describe";
import { readGrid, writeGrid } from "./policy/grid";
import { openEditor } from "@/e2e/bucket-editor";

const { root, sample } = bucketForm;
const context = { name: sample.name };

describe("the bucket form", () => {
  it("finds nothing wrong with its sample or with a new bucket", () => {
    expect(openEditor(sample.spec, undefined, context).issues()).toEqual([]);
    expect(openEditor(bucketForm.initial("new")).issues()).toEqual([]);
  });

  it("warns of settings that S3 does not know, and names the likely one", () => {
    const spec = {
      cors: [{ AllowedOrigins: ["https://a.test"], AllowedHeader: ["a"] }],
      lifecycle: [{ Filter: {}, prefix: "logs/", Expiration: { days: 3 } }],
      policy: { Vendor: 1 },
      spec: {},
    };
    const found = bucketForm
      .checks(spec, context)
      .filter(({ message }) => message.startsWith("S3 knows no"))
      .map(({ path, message }) => [path.join("/"), message.split(". ")[1]]);
    expect(found).toEqual([
      ["cors/0/AllowedHeader", "Did you mean `AllowedHeaders`?"],
      ["lifecycle/0/prefix", "Did you mean `Prefix`?"],
      ["lifecycle/0/Expiration/days", "Did you mean `Days`?"],
      ["spec", expect.stringContaining("use one of `versioning`")],
    ]);
  });

  it("shows every field in one section", () => {
    const shown = bucketForm.sections.flatMap((section) => section.fields);
    expect(shown.sort()).toEqual(Object.keys(root.fields).sort());
  });

  it("summarises a spec", () => {
    expect(bucketForm.summarize(sample.spec)).toBe(
      "2 CORS rules, 2 lifecycle rules, 2 policy statements, versioned, 2 tags",
    );
    expect(bucketForm.summarize({})).toBe("Nothing configured");
  });

  it("has a JSON Schema in which a rule needs only its status", () => {
    const { properties } = toJsonSchema(root.schema);
    expect(properties.lifecycle.items.required).toEqual(["Status"]);
    expect(properties.policy.required).toEqual(["Statement"]);
  });

  it("lets a live bucket suspend versioning but not remove it", () => {
    const before = { versioning: "Enabled" };
    const live = openEditor({}, before, { live: true });
    expect(live.pointers()).toEqual(["/versioning"]);
    expect(live.fix().spec()).toEqual({ versioning: "Suspended" });
    expect(openEditor({}, before, { live: false }).issues()).toEqual([]);
    expect(openEditor({ versioning: "Disabled" }).pointers()).toEqual([
      "/versioning",
    ]);
  });

  it("holds tags to S3's limits", () => {
    const errors = (tags) => openEditor({ tags }).pointers();
    const many = (length) =>
      Object.fromEntries(Array.from({ length }, (_, i) => [`k${i}`, ""]));
    const long = "k".repeat(129);
    expect(errors({ ...many(49), [long.slice(1)]: "v".repeat(256) })).toEqual(
      [],
    );
    expect(errors(many(51))).toEqual(["/tags"]);
    expect(errors({ [long]: "" })).toEqual([`/tags/${long}`]);
    expect(errors({ "a/b": "v".repeat(257) })).toEqual(["/tags/a~1b"]);
  });
});

describe("a damaged spec", () => {
  const whole = setAt(sample.spec, ["lifecycle", 2], {
    Status: "Enabled",
    Filter: {
      And: {
        Prefix: "a/",
        Tags: [{ Key: "a", Value: "1" }],
        ObjectSizeLessThan: 9,
      },
    },
    Expiration: { Date: "2031-01-01" },
    Transitions: [{ Date: "2030-01-01", StorageClass: "GLACIER" }],
  });
  const pathsIn = (value, path = []) =>
    Object.entries(typeof value === "object" ? value : {}).flatMap(
      ([key, child]) => {
        const next = [...path, Array.isArray(value) ? Number(key) : key];
        return [next, ...pathsIn(child, next)];
      },
    );
  const strays = [
    "Prefix",
    "Tag",
    "Days",
    "NotAction",
    "ID",
    "__proto__",
    "toString",
  ];
  const place = fc
    .tuple(
      fc.constantFrom(...pathsIn(whole)),
      fc.option(fc.constantFrom(...strays), { freq: 2 }),
    )
    .map(([path, key]) =>
      key && typeof path.at(-1) === "string" ? path.with(-1, key) : path,
    );
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(
      undefined,
      "",
      "/",
      "*",
      0,
      [],
      {},
      [null],
      { toString: 1 },
      [{ toString: 1 }],
    ),
    fc.constantFrom(...pathsIn(whole).map((path) => getAt(whole, path))),
  );
  const damage = (spec, [path, value]) => {
    const parent = getAt(spec, path.slice(0, -1));
    const fits =
      typeof parent === "object" &&
      Array.isArray(parent) === (typeof path.at(-1) === "number");
    return fits ? setAt(spec, path, value) : spec;
  };
  const damaged = fc
    .array(fc.tuple(place, junk), { minLength: 1, maxLength: 5 })
    .map((changes) =>
      JSON.parse(JSON.stringify(changes.reduce(damage, whole))),
    );
  const runs = { numRuns: 200 };

  it("opens, and saves only what was edited", () => {
    fc.assert(
      fc.property(damaged, (spec) => {
        const editor = openEditor(spec, spec, context);
        expect(createMergePatch(spec, editor.spec())).toEqual({});
        expect(editor.pointers()).toEqual([]);
        expect(createMergePatch(spec, editor.set("note", "x").spec())).toEqual({
          note: "x",
        });
      }),
      runs,
    );
  });

  it("can be checked, compared and put into words", () => {
    fc.assert(
      fc.property(damaged, damaged, (before, after) => {
        const texts = [
          bucketForm.summarize(after),
          ...openEditor(after, before, context)
            .issues()
            .map((i) => i.message),
          ...bucketForm
            .consequences(before, after, context)
            .map((c) => c.message),
          ...[after.lifecycle ?? []].flat().map(describeRule),
          ...[after.policy?.Statement ?? []].flat().map(describeStatement),
        ];
        for (const text of texts)
          expect(text).not.toMatch(/^$|undefined|\[object /);
        const unchanged = describeChanges(root, before, after).length === 0;
        if (same(root.shape, before, after)) expect(unchanged).toBe(true);
        expect(
          bucketForm.consequences(after, structuredClone(after), context),
        ).toEqual([]);
      }),
      runs,
    );
  });

  it("has rules that normalise once and for all, and a grid that leaves it be", () => {
    fc.assert(
      fc.property(damaged, ({ lifecycle, policy }) => {
        for (const rule of [lifecycle ?? []].flat().map(normalizeRule)) {
          expect(normalizeRule(rule)).toEqual(rule);
        }
        expect(writeGrid(readGrid(policy, context), policy, context)).toBe(
          policy,
        );
      }),
      runs,
    );
  });
});
