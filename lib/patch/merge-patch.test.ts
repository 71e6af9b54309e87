import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { arbitraryJson } from "@/e2e/arbitrary-json";
import { equal, isObject, nestsDeeperThan, stableText } from "./json";
import { applyMergePatch, createMergePatch } from "./merge-patch";

const anyJson = arbitraryJson();
const withoutNulls = arbitraryJson([], { nulls: false });

describe("a merge patch", () => {
  it("turns any document into any other, also after travelling as JSON", () => {
    fc.assert(
      fc.property(anyJson.object, withoutNulls.object, (before, after) => {
        const sent = JSON.stringify(createMergePatch(before, after));
        const result = applyMergePatch(before, JSON.parse(sent));
        expect(stableText(result)).toBe(stableText(after));
      }),
    );
  });

  it("holds nothing that could be left out", () => {
    fc.assert(
      fc.property(anyJson.object, withoutNulls.object, (before, after) => {
        const patch = createMergePatch(before, after);
        for (const key of Object.keys(patch)) {
          const smaller = { ...patch, [key]: undefined };
          expect(equal(applyMergePatch(before, smaller), after)).toBe(false);
        }
        expect(createMergePatch(before, structuredClone(before))).toEqual({});
      }),
    );
  });

  it("does the same when applied twice, and changes neither input", () => {
    fc.assert(
      fc.property(anyJson.value, anyJson.object, (target, patch) => {
        const inputs = JSON.stringify([target, patch]);
        const once = applyMergePatch(target, patch);
        expect(stableText(applyMergePatch(once, patch))).toBe(stableText(once));
        expect(JSON.stringify([target, patch])).toBe(inputs);
      }),
    );
  });

  it("names only the member that changed", () => {
    const before = { tags: { a: "1", b: "2" }, size: 1, old: true };
    const after = { tags: { a: "1", b: "3" }, size: 1 };
    expect(createMergePatch(before, after)).toEqual({
      tags: { b: "3" },
      old: null,
    });
  });

  it.each([
    [{ list: [1, 2] }, { list: [3] }, { list: [3] }],
    [{ a: 1 }, { b: null }, { a: 1 }],
    [{ a: null }, { b: 0 }, { a: null, b: 0 }],
    [{ a: "text" }, { a: { b: null, c: false } }, { a: { c: false } }],
    [{}, { a: [{ b: null }] }, { a: [{ b: null }] }],
    [[1], { a: "" }, { a: "" }],
  ])("takes %j with %j to %j", (target, patch, result) => {
    expect(applyMergePatch(target, patch)).toEqual(result);
  });

  it("treats __proto__ as plain data", () => {
    const text = '{"__proto__":{"admin":true}}';
    const result = applyMergePatch({}, JSON.parse(text));
    expect(JSON.stringify(result)).toBe(text);
    expect(result.admin).toBeUndefined();
    expect({}.admin).toBeUndefined();
  });
});

describe("comparing JSON", () => {
  it("finds two values equal exactly when their stable texts are", () => {
    fc.assert(
      fc.property(anyJson.value, anyJson.value, (a, b) => {
        expect(equal(a, b)).toBe(stableText(a) === stableText(b));
        const flipped = isObject(a)
          ? Object.fromEntries(Object.entries(a).reverse())
          : a;
        expect(equal(a, JSON.parse(JSON.stringify(flipped)))).toBe(true);
      }),
    );
  });

  it("counts an undefined member as absent, and an inherited one too", () => {
    expect(equal({ a: undefined }, {})).toBe(true);
    expect(equal({}, { a: undefined })).toBe(true);
    expect(equal({ a: undefined, b: 1 }, { a: 1, b: 1 })).toBe(false);
    expect(equal(JSON.parse('{"__proto__":{}}'), { a: 1 })).toBe(false);
  });

  it("measures depth without overflowing the stack", () => {
    const nested = (n) => JSON.parse("[".repeat(n) + "]".repeat(n));
    expect(nestsDeeperThan(64, nested(64))).toBe(false);
    expect(nestsDeeperThan(64, nested(65))).toBe(true);
    expect(nestsDeeperThan(64, nested(100_000))).toBe(true);
  });
});
