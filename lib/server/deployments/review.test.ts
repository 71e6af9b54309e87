import { expect, test } from "vitest";
import { PENDING } from "@/lib/blueprints/scope";
import { fillsIn } from "./review";

const reference = (digit) => `secret://${digit.repeat(24)}`;

test.each([
  [{ a: PENDING }, { a: { b: [1] } }],
  [{ a: PENDING }, {}],
  [
    ["a", PENDING],
    ["a", "b"],
  ],
  [["a", PENDING], ["a"]],
  [`arn:${PENDING}/${PENDING}/*`, "arn:a/b/c/*"],
  [reference("0"), reference("1")],
])("what was reviewed as %j may run as %j", (reviewed, actual) => {
  expect(fillsIn(reviewed, actual)).toBe(true);
});

test.each([
  [{ a: PENDING }, { a: 1, b: 2 }],
  [{ a: 1 }, {}],
  [[PENDING], ["a", "b"]],
  [["a", PENDING], ["b"]],
  [`arn:${PENDING}/logs`, "arn:a/*"],
  [`ab${PENDING}ba`, "aba"],
  ["a", "ab"],
  [1, "1"],
  [reference("0"), "clear"],
])("what was reviewed as %j may not run as %j", (reviewed, actual) => {
  expect(fillsIn(reviewed, actual)).toBe(false);
});
