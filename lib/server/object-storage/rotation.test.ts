import { expect, test } from "vitest";
import { keyAdvice, rotationOf } from "./rotation";

const NOW = new Date("2026-06-01T00:00:00Z");

const key = (accessKeyId, status, age = 0) => ({
  accessKeyId,
  status,
  createdAt: new Date(NOW.getTime() - age * 86_400_000).toISOString(),
  lastUsedAt: null,
});

test.each([
  [[], null],
  [["Inactive"], null],
  [["Active"], { stage: "create", oldKey: "0" }],
  [["Active", "Active"], { stage: "switch", oldKey: "0", newKey: "1" }],
  [["Inactive", "Active"], { stage: "delete", oldKey: "0", newKey: "1" }],
  // The new key was given up, so the old one is still to be replaced.
  [["Active", "Inactive"], { stage: "create", oldKey: "0" }],
  [
    ["Inactive", "Active", "Active"],
    { stage: "switch", oldKey: "1", newKey: "2" },
  ],
])("a rotation resumes from the keys %j", (statuses, rotation) => {
  const keys = statuses.map((status, index) => key(`${index}`, status));
  expect(rotationOf(keys)).toEqual(rotation);
});

test("only an active key of 90 days is called old", () => {
  const keys = [key("A", "Inactive", 400), key("B", "Active", 89)];
  expect(keyAdvice(keys, NOW)).toEqual([]);
  expect(keyAdvice([key("C", "Active", 90)], NOW)).toEqual([
    "`C` is 90 days old. Rotate it.",
  ]);
});

test("two active keys get advice, which says for how long after a week", () => {
  const beside = (age) =>
    keyAdvice([key("A", "Active", 50), key("B", "Active", age)], NOW);
  expect(beside(6)).toEqual([expect.stringMatching(/^Two keys are active/)]);
  expect(beside(30)).toEqual([expect.stringContaining("for 30 days")]);
});
