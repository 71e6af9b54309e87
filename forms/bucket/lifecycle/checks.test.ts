import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { setAt, toPointer } from "@/lib/patch/path";
import { toDocument, toDraft } from "@/lib/schema/draft";
import { applyEdit } from "@/lib/schema/edits";
import { editsToward } from "@/lib/schema/edits-toward";
import { validate } from "@/lib/schema/validate";
import { bucketForm } from "..";
import { lifecycleChecks } from "./checks";
import { rulesOf } from "./reading";
import { fateOf } from "./simulate";
import { axisFor, tracksOf } from "./timeline";

const { root, sample } = bucketForm;
const rule = (ID, Filter, more) => ({ ID, Status: "Enabled", Filter, ...more });
const expiry = (ID, Filter, Days) => rule(ID, Filter, { Expiration: { Days } });
const purge = (ID, Filter, NoncurrentDays, more = {}) =>
  rule(ID, Filter, {
    NoncurrentVersionExpiration: { NoncurrentDays, ...more },
  });
const abort = rule(
  "abort",
  {},
  { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 } },
);
const archive = { Transitions: [{ Days: 90, StorageClass: "GLACIER" }] };
const audit = { Prefix: "audit/" };
const tagged = { Tag: { Key: "a", Value: "1" } };
const legacy = (rule, Prefix) => ({ ...rule, Filter: undefined, Prefix });

const plain = (...rules) => ({ lifecycle: [...rules, abort] });
const versioned = (...rules) => ({ versioning: "Enabled", ...plain(...rules) });
const check = (spec, name = "assets") => lifecycleChecks(spec, { name });

/** Clicks a fix the way that the editor does. */
function fixed(spec, { path, fix }) {
  const draft = toDraft(root, spec, {});
  const target = setAt(spec, fix.path ?? path, fix.value);
  const edits = editsToward(root, draft, target, {});
  return toDocument(root, edits.reduce(applyEdit, draft), {});
}

describe("lifecycle checks", () => {
  // prettier-ignore
  it.each([
    ["versioning that keeps everything", { versioning: "Enabled", lifecycle: [abort] }, "/versioning", /old versions/],
    ["no abort rule", { lifecycle: [expiry("a", audit, 9)] }, "/lifecycle", /unfinished uploads/],
    ["no abort rule among older rules", { lifecycle: [legacy(expiry("a", {}, 9), "a/")] }, "/lifecycle", /unfinished uploads/],
    ["mixed spellings", plain(legacy(expiry("a", {}, 9), "a/")), "/lifecycle", /older `Prefix`/],
    ["a log bucket that only grows", plain(), "/lifecycle", /holds logs/, "web-logs2"],
    ["a duplicate", plain(expiry("a", audit, 9), expiry("b", { And: audit }, 9)), "/lifecycle/1", /same as rule `a`/],
    ["a longer prefix that is meant to keep", plain(expiry("all", {}, 20), expiry("audit", audit, 400)), "/lifecycle/1/Expiration", /`all` deletes all objects after 20 days/],
    ["a tag that is meant to keep", plain(expiry("keep", tagged, 400), expiry("all", {}, 20)), "/lifecycle/0/Expiration", /earliest/],
    ["kept versions that another rule deletes", versioned(purge("all", {}, 9), purge("keep", audit, 9, { NewerNoncurrentVersions: 3 })), "/lifecycle/1/NoncurrentVersionExpiration", /old versions of all/],
    ["a move after the deletion", plain(expiry("all", {}, 90), rule("cold", audit, archive)), "/lifecycle/1/Transitions/0", /never happens/],
    ["one such move among other actions", plain(expiry("all", {}, 20), { ...abort, ID: "b", Filter: audit, ...archive }), "/lifecycle/1/Transitions/0", /never happens/],
    ["old versions without versioning", plain(purge("old", {}, 9)), "/lifecycle/0/NoncurrentVersionExpiration", /never been versioned/],
    ["an expiry that frees no space", versioned(expiry("a", { Prefix: "a/" }, 9), purge("old", audit, 9)), "/lifecycle/0/Expiration", /only grows/],
  ])("find %s, and one click settles it", (_, spec, pointer, message, name) => {
    const findings = check(spec, name);
    expect(findings.map(({ path }) => toPointer(path))).toEqual([pointer]);
    expect(findings[0].message).toMatch(message);

    const result = fixed(spec, findings[0]);
    expect(check(result, name)).toEqual([]);
    expect(validate(root, result, {})).toEqual([]);
  });

  // prettier-ignore
  it.each([
    ["a new bucket", {}],
    ["the sample", sample.spec, sample.name],
    ["a name that only contains a word", {}, "blog-catalogs-templates"],
    ["a narrower rule that deletes sooner", plain(expiry("all", {}, 400), expiry("audit", audit, 20))],
    ["an earlier rule that is disabled", plain({ ...expiry("all", {}, 20), Status: "Disabled" }, expiry("audit", audit, 400))],
    ["an earlier rule for some tags only", plain(expiry("some", tagged, 20), expiry("audit", audit, 400))],
    ["an earlier rule with no scope yet", plain(expiry("new", undefined, 20), expiry("audit", audit, 400))],
  ])("leave %s alone", (_, spec, name) => {
    expect(check(spec, name)).toEqual([]);
  });

  it("settle a shadowed rule by keeping data longer", () => {
    const spec = plain(expiry("all", {}, 20), expiry("audit", audit, 400));
    expect(fixed(spec, check(spec)[0]).lifecycle[0]).toEqual(
      expiry("all", {}, 400),
    );
  });

  it("remove one duplicate, however often the fix is clicked", () => {
    const spec = plain(expiry("a", audit, 9), expiry("b", audit, 9));
    const [finding] = check(spec);
    expect(fixed(fixed(spec, finding), finding)).toEqual(
      plain(expiry("a", audit, 9)),
    );
  });

  it("say so when there are too many to list", () => {
    const many = Array.from({ length: 998 }, (_, i) =>
      expiry(`r${i}`, { Prefix: `${i}/` }, 9),
    );
    const findings = check(plain(expiry("all", {}, 1), ...many));
    expect(findings).toHaveLength(51);
    expect(findings.at(-1).message).toContain("more warnings");
  });
});

it("checks, tests and draws rules that are half-typed", () => {
  const whole = versioned(
    { ...expiry("a", audit, 400), ...archive },
    purge("b", tagged, 5),
    expiry("c", {}, 3),
  );
  const place = fc.constantFrom(
    ...[
      "",
      "0",
      "0 ID",
      "0 Filter",
      "0 Filter Prefix",
      "0 Expiration",
      "0 Expiration Days",
      "2 Expiration Date",
      "2 Expiration Days",
      "0 Transitions",
      "0 Transitions 0",
      "1 Filter Tag",
      "3 AbortIncompleteMultipartUpload DaysAfterInitiation",
    ],
  );
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(undefined, -1e300, 1e300, 0.5, "2030"),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(place, junk), { maxLength: 3 }), (damage) => {
      const spec = damage.reduce(
        (spec, [at, value]) =>
          setAt(spec, ["lifecycle", ...at.split(" ").filter(Boolean)], value),
        whole,
      );
      const fate = fateOf(spec, { key: "audit/a", lastModified: "2026-03-03" });
      const tracks = rulesOf(spec).flatMap((rule) => tracksOf(spec, rule, 0));
      const { position } = axisFor(tracks);
      const places = tracks.flatMap(({ marks }) =>
        marks.map(({ day }) => position(day)),
      );
      expect(places.every((share) => share >= 0 && share <= 1)).toBe(true);
      const words = [...check(spec), ...fate.others].map(
        ({ message }) => message,
      );
      expect(words.join()).not.toMatch(/undefined|NaN/);
    }),
    { numRuns: 300 },
  );
});
