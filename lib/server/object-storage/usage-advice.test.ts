import { expect, test } from "vitest";
import { usageAdvice } from "./usage-advice";

const MIB = 1024 ** 2;
const day = (index) => new Date(Date.UTC(2026, 0, 1 + index)).toISOString();

const days = (sizes, more = {}) =>
  sizes.map((size, index) => ({
    start: day(index),
    end: day(index + 1),
    bytes: size * MIB,
    objects: 1,
    bytesDeleted: 0,
    bytesReceived: 0,
    bytesSent: 0,
    ...more,
  }));

test("a bucket of many small objects is named, and no other", () => {
  const buckets = [
    { name: "thumbnails", objects: 2048, bytes: 40 * MIB },
    { name: "videos", objects: 2000, bytes: 2000 * MIB },
    { name: "notes", objects: 12, bytes: 500 },
    { name: "empty", objects: 0, bytes: 0 },
  ];
  expect(usageAdvice(buckets, [])).toEqual([
    expect.stringContaining("`thumbnails` average 20 KiB"),
  ]);
});

test("storage that has only grown for a week points to lifecycle rules", () => {
  expect(usageAdvice([], days([1, 2, 2, 3, 4, 5, 6]))).toEqual([
    expect.stringMatching(/grew by 5 MiB in 7 days.*lifecycle/),
  ]);
});

test.each([
  ["is steady", days([1, 1, 1, 1, 1, 1, 1])],
  ["shrank once", days([1, 2, 3, 2, 4, 5, 6])],
  ["also has deletions", days([1, 2, 3, 4, 5, 6, 7], { bytesDeleted: 1 })],
  ["has grown for under a week", days([1, 2, 3])],
])("storage that %s gets no advice", (_, series) => {
  expect(usageAdvice([], series)).toEqual([]);
});
