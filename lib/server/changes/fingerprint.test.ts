import fc from "fast-check";
import { expect, test } from "vitest";
import { equal } from "@/lib/patch/json";
import { fingerprintOf } from "./fingerprint";

// Few keys and values, so that documents often share parts or are equal.
const { document } = fc.letrec((tie) => ({
  document: fc.dictionary(fc.constantFrom("a", "b"), tie("value")),
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(0, "0", "", null),
    fc.array(tie("value"), { maxLength: 2 }),
    tie("document"),
  ),
}));

test("two plans have one fingerprint only if they lead to the same spec", () => {
  const property = fc.property(
    document,
    document,
    document,
    (current, a, b) => {
      const [first, second] = [a, b].map((spec) =>
        fingerprintOf({ current, spec }, current),
      );
      expect(first === second).toBe(equal(a, b));
    },
  );
  fc.assert(property, { numRuns: 2000 });
});

test("an outside edit changes the fingerprint, but the order of its keys does not", () => {
  const seeing = (tags) => fingerprintOf({ current: { tags }, spec: {} }, {});
  expect(seeing({ a: "1", b: "2" })).toBe(seeing({ b: "2", a: "1" }));
  expect(seeing({ a: "1", b: "2" })).not.toBe(seeing({ a: "1" }));
});
