import fc from "fast-check";
import { expect, it } from "vitest";
import { fateOf } from "./simulate";
import { surveyOf } from "./survey";
import { DAY } from "./timing";

const now = Date.parse("2026-03-03T12:00:00Z");
const Tag = { Key: "a", Value: "1" };

const rule = fc
  .record({
    Prefix: fc.constantFrom("", "a", "a/", "a/b/", "b/"),
    Tags: fc.constantFrom([], [], [Tag]),
    ObjectSizeGreaterThan: fc.constantFrom(undefined, undefined, 5),
    Expiration: fc.constantFrom(
      { Days: 1 },
      { Days: 10 },
      { Days: 30 },
      { Date: "2026-03-01" },
      { Date: "2026-03-10" },
    ),
    Status: fc.constantFrom("Enabled", "Enabled", "Disabled"),
  })
  .map(({ Expiration, Status, ...And }) => ({
    Status,
    Filter: { And },
    Expiration,
  }));
const spec = fc.record({ lifecycle: fc.array(rule, { maxLength: 4 }) });
const object = fc.record({
  key: fc.constantFrom("a", "a/x", "a/b/x", "b/x", "c"),
  size: fc.constantFrom(5, 6),
  written: fc.integer({ min: 0, max: 40 }).map((days) => now - days * DAY),
  tags: fc.constantFrom({}, { a: "1" }),
});

function expiryUnder(spec, { written, ...object }) {
  const lastModified = new Date(written).toISOString();
  const { expiresAt } = fateOf(spec, { ...object, lastModified });
  return expiresAt ? Date.parse(expiresAt) : Infinity;
}

it("counts once exactly the objects that the tester has expiring sooner", () => {
  fc.assert(
    fc.property(spec, spec, object, (before, after, object) => {
      const [old, time] = [before, after].map((spec) =>
        expiryUnder(spec, object),
      );
      const expected =
        time < old && old > now
          ? { time, due: time <= now, certain: true }
          : undefined;
      const survey = surveyOf(before, after);
      expect(survey?.judge(object, now)).toEqual(expected);
      if (!expected) return;

      const listings = survey.listings.filter(({ prefix }) =>
        object.key.startsWith(prefix),
      );
      expect(listings).toHaveLength(1);
    }),
    { numRuns: 1000 },
  );
});

it("errs towards deletion while tags are unknown, and says when it may", () => {
  fc.assert(
    fc.property(spec, spec, object, (before, after, object) => {
      const survey = surveyOf(before, after);
      const truth = survey?.judge(object, now);
      const guess = survey?.judge({ ...object, tags: undefined }, now);
      if (truth) expect(guess.time).toBeLessThanOrEqual(truth.time);
      if (guess?.certain) expect(truth.due).toBe(guess.due);
    }),
    { numRuns: 1000 },
  );
});
