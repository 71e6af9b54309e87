import { expect, it } from "vitest";
import { retryAfter } from "./retry-after";

const now = Date.parse("2026-03-01T12:00:00Z");

it.each([
  ["3", 3000],
  ["0", 0],
  ["0.5", 500],
  ["Sun, 01 Mar 2026 12:00:10 GMT", 10_000],
  ["Sun, 01 Mar 2026 11:00:00 GMT", 0],
  ["-1", undefined],
  ["soon", undefined],
  [undefined, undefined],
])("reads Retry-After %j as a wait of %j ms", (header, wait) => {
  expect(retryAfter(header, now)).toBe(wait);
});
