import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { getAt } from "@/lib/patch/path";
import { compareEnvironments, effectiveChanges } from "./compare";
import { formatKey, parseKey } from "./keys";
import { mergeLayers } from "./merge";
import { reachOf } from "./reach";
import { DEEP_TABLES, mergeRules } from "./rules";

const stack = (layers) =>
  Object.entries(layers).map(([id, values]) => ({ id, values }));
const merged = (layers, rules = DEEP_TABLES) =>
  mergeLayers(stack(layers), rules);

describe("merging", () => {
  it("merges tables deeply, and replaces arrays and scalars", () => {
    const result = merged({
      low: { http: { timeout: 30, retries: 3 }, zones: ["a", "b"] },
      mid: { http: { timeout: 20 } },
      high: { http: { timeout: 0, retries: null }, zones: ["c"] },
    });
    expect(result.value).toEqual({
      http: { timeout: 0, retries: 3 },
      zones: ["c"],
    });
    expect(result.trace(["http", "timeout"])).toEqual({
      path: ["http", "timeout"],
      value: 0,
      origin: "high",
      overrides: [
        { layer: "mid", value: 20 },
        { layer: "low", value: 30 },
      ],
    });
    expect(result.trace(["http", "proxy"])).toBeUndefined();
  });

  it("says which layer replaced the table that held a key", () => {
    const layers = { low: { a: { b: 1 } }, mid: { a: "off" } };
    const gone = { value: undefined, origin: "mid" };
    expect(merged(layers).trace(["a", "b"])).toMatchObject(gone);
    const again = merged({ ...layers, high: { a: { c: 2 } } });
    expect(again.value).toEqual({ a: { c: 2 } });
    expect(again.trace(["a", "b"]).overrides).toEqual([
      { layer: "low", value: 1 },
    ]);
  });

  it("unites rows by name, so that a higher layer cannot remove one", () => {
    const rules = mergeRules([
      { path: ["env"], strategy: { uniteBy: "name" } },
      { path: ["probe"], strategy: "replace" },
    ]);
    const [a, b] = [{ name: "A", sensitive: true }, { name: "B" }];
    const result = merged(
      {
        low: { env: [a, b], probe: { path: "/", period: 5 } },
        mid: { env: [{ name: "A", value: "2" }], probe: { path: "/up" } },
        high: { env: [] },
      },
      rules,
    );
    expect(result.value).toEqual({
      env: [{ name: "A", value: "2" }, b],
      probe: { path: "/up" },
    });
    expect(result.trace(["env", "A"]).overrides).toEqual([
      { layer: "low", value: a },
    ]);
    expect(result.trace(["env", "B"]).origin).toBe("low");
    expect(result.trace(["probe", "path"]).origin).toBe("mid");
    expect(result.trace(["probe", "period"]).value).toBeUndefined();
  });

  const key = fc.constantFrom("a", "b", "c.d", "__proto__");
  const { table } = fc.letrec((tie) => ({
    table: fc.dictionary(key, tie("value"), {
      noNullPrototype: true,
      maxKeys: 3,
    }),
    value: fc.oneof(
      { maxDepth: 2 },
      fc.nat(3),
      fc.array(fc.nat(2), { maxLength: 2 }),
      tie("table"),
    ),
  }));
  const layers = fc
    .array(table, { minLength: 1, maxLength: 5 })
    .map((all) => all.map((values, i) => ({ id: `l${i}`, values })));

  it("gives what applying each layer as a merge patch gives", () => {
    fc.assert(
      fc.property(layers, (all) => {
        const patched = all.map((l) => l.values).reduce(applyMergePatch, {});
        expect(mergeLayers(all, DEEP_TABLES).value).toEqual(patched);
      }),
    );
  });

  it("accounts for every layer that sets a key", () => {
    fc.assert(
      fc.property(layers, (all) => {
        const result = mergeLayers(all, DEEP_TABLES);
        for (const entry of result.entries) {
          expect(result.trace(entry.path)).toEqual(entry);
          expect(getAt(result.value, entry.path)).toEqual(entry.value);
          if (JSON.stringify(entry.value) === "{}") continue;
          const setters = all
            .map((l) => ({ layer: l.id, value: getAt(l.values, entry.path) }))
            .filter(({ value }) => value !== undefined);
          expect(setters.toReversed()).toEqual([
            { layer: entry.origin, value: entry.value },
            ...entry.overrides,
          ]);
        }
      }),
    );
  });

  it("reads back any key that it writes", () => {
    const paths = fc.array(fc.string({ unit: "binary" }), { minLength: 1 });
    fc.assert(
      fc.property(paths, (path) => {
        expect(parseKey(formatKey(path))).toEqual(path);
      }),
    );
    for (const text of ["", "a.", ".a", "a b", 'a."b', '"\\x"']) {
      expect(parseKey(text)).toBeUndefined();
    }
  });
});

describe("environments", () => {
  const stacks = (base, prod = { timeout: 60 }) => ({
    dev: stack({ base }),
    prod: stack({ base, prod }),
  });

  it("marks the keys that differ side by side", () => {
    const rows = compareEnvironments({
      dev: merged({ base: { a: 1, b: 1 } }),
      prod: merged({ base: { a: 1, b: 1 }, prod: { b: 2, c: 3 } }),
    });
    expect(rows.map((row) => row.differs)).toEqual([false, true, true]);
    expect(rows[2].cells.dev).toBeUndefined();
  });

  it("does not count an empty table that fills as a change of its own", () => {
    const [empty, full] = [{}, { b: 1 }].map((a) => merged({ x: { a } }));
    expect(effectiveChanges(empty, full)).toEqual([
      { path: ["a", "b"], before: undefined, after: 1 },
    ]);
  });

  it("says where a change reaches, and which layer hides it", () => {
    const before = stacks({ timeout: 30, retries: 1 });
    expect(reachOf(before, stacks({ timeout: 45 }), DEEP_TABLES)).toMatchObject(
      [
        {
          layer: "base",
          path: ["timeout"],
          reaches: ["dev"],
          hidden: [{ environment: "prod", by: "prod" }],
        },
        { path: ["retries"], reaches: ["dev", "prod"], hidden: [] },
      ],
    );
  });

  it("finds that removing an override of the same value changes nothing", () => {
    const base = { timeout: 60 };
    expect(reachOf(stacks(base), stacks(base, {}), DEEP_TABLES)).toMatchObject([
      { layer: "prod", reaches: [], hidden: [] },
    ]);
  });
});
