import { expect, test } from "vitest";
import { ceilingOf, stepPath } from "./plot";

test.each([
  [0, 1000, 2],
  [7, 1000, 10],
  [1001, 1000, 2000],
  [700, 1024, 1024],
  [1.5 * 1024 ** 3, 1024, 2 * 1024 ** 3],
])("the axis for %d in steps of %d ends at %d", (value, base, ceiling) => {
  expect(ceilingOf(value, base)).toBe(ceiling);
});

test("the line breaks where figures are missing, rather than inventing them", () => {
  const hour = (index) => new Date(index * 3_600_000).toISOString();
  const points = [
    [0, 0],
    [1, 5],
    [3, 10],
  ].map(([at, value]) => ({ start: hour(at), end: hour(at + 1), value }));
  expect(stepPath(points, ({ value }) => value, 10)).toBe(
    "M0 100H25V50H50M75 0H100",
  );
});
