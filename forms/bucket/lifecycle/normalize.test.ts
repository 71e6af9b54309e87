import { describe, expect, it } from "vitest";
import { normalizeRule } from "./normalize";

const a = { Key: "a", Value: "1" };
const b = { Key: "b", Value: "2" };

describe("normalising a lifecycle rule", () => {
  it.each([
    ...["T00:00:00", " 00:00:00", " 00:00:00+00:00"].map((time) => [
      `a date that ends in "${time}"`,
      { Expiration: { Date: `2030-01-01${time}` } },
      { Expiration: { Date: "2030-01-01T00:00:00Z" } },
    ]),
    [
      "an expiration that does nothing, beside another action",
      {
        Expiration: { ExpiredObjectDeleteMarker: false },
        NoncurrentVersionExpiration: { NoncurrentDays: 3 },
      },
      { NoncurrentVersionExpiration: { NoncurrentDays: 3 } },
    ],
    ["a legacy prefix", { Prefix: "x/" }, { Filter: { Prefix: "x/" } }],
    ["an empty legacy prefix", { Prefix: "" }, { Filter: {} }],
    ["an empty prefix", { Filter: { Prefix: "" } }, { Filter: {} }],
    [
      "Ceph's prefix beside And",
      { Filter: { Prefix: "x/", And: { Tags: [b, a] } } },
      { Filter: { And: { Prefix: "x/", Tags: [a, b] } } },
    ],
    [
      "Ceph's prefix beside a tag",
      { Filter: { Prefix: "x/", Tag: a } },
      { Filter: { And: { Prefix: "x/", Tags: [a] } } },
    ],
    [
      "And with one condition",
      { Filter: { And: { Prefix: "", Tags: [a] } } },
      { Filter: { Tag: a } },
    ],
    [
      "a size of zero, which is a condition",
      { Filter: { And: { ObjectSizeGreaterThan: 0, Tags: [] } } },
      { Filter: { ObjectSizeGreaterThan: 0 } },
    ],
    [
      "a tag without a value",
      { Filter: { Tag: { Key: "a" } } },
      { Filter: { Tag: { Key: "a", Value: "" } } },
    ],
    [
      "empty transition lists",
      { Transitions: [], NoncurrentVersionTransitions: [] },
      {},
    ],
    [
      "transitions out of order",
      { Transitions: [{ Days: 100 }, { Days: 30 }] },
      { Transitions: [{ Days: 30 }, { Days: 100 }] },
    ],
    [
      "dates in several spellings",
      {
        Expiration: { Date: "2031-01-01T00:00:00.000Z" },
        Transitions: [
          { Date: "2030-06-01T02:00:00+02:00" },
          { Date: "2030-01-01" },
        ],
      },
      {
        Expiration: { Date: "2031-01-01T00:00:00Z" },
        Transitions: [
          { Date: "2030-01-01T00:00:00Z" },
          { Date: "2030-06-01T00:00:00Z" },
        ],
      },
    ],
    [
      "a delete-marker flag that is off",
      { Expiration: { Days: 1, ExpiredObjectDeleteMarker: false } },
      { Expiration: { Days: 1 } },
    ],
  ])("rewrites %s", (_, given, clean) => {
    expect(normalizeRule(given)).toStrictEqual(clean);
  });

  it.each([
    ["no scope", { Status: "Enabled" }],
    ["both kinds of scope", { Prefix: "a", Filter: { Prefix: "b" } }],
    ["two prefixes", { Filter: { Prefix: "a", And: { Prefix: "b" } } }],
    ["malformed tags", { Filter: { And: { Tags: "a=1" } } }],
    ["a day that does not exist", { Expiration: { Date: "2030-02-31" } }],
    ["unknown members", { X: 1, Filter: { Y: 2, And: { Prefix: "a", Z: 3 } } }],
  ])("leaves a rule with %s as it is", (_, rule) => {
    expect(normalizeRule(rule)).toStrictEqual(rule);
  });
});
