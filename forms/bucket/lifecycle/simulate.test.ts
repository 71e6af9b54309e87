import { describe, expect, it } from "vitest";
import { readQuestion } from "./question";
import { rulesOf } from "./reading";
import { fateOf, lifecycleSimulation } from "./simulate";
import { axisFor, tracksOf } from "./timeline";

const rule = (ID, Filter, more) => ({ ID, Status: "Enabled", Filter, ...more });
const expiry = (ID, Filter, Days) => rule(ID, Filter, { Expiration: { Days } });
const move = (Days, StorageClass) => ({ Days, StorageClass });
const lastModified = "2026-03-03T16:45:00Z";

const ask = (lifecycle, query = {}, versioning = undefined) =>
  fateOf({ lifecycle, versioning }, { key: "audit/a", lastModified, ...query });
const story = ({ events }) =>
  events.map(({ at, type, storageClass }) =>
    [at.slice(0, 10), storageClass ?? type].join(" "),
  );
const reasons = ({ others }) => others.map(({ reason }) => reason);

describe("when an object expires", () => {
  it.each([
    ["2026-03-03T16:45:00Z", "2026-03-14T00:00:00Z"],
    ["2026-03-03T23:59:59.999Z", "2026-03-14T00:00:00Z"],
    ["2026-03-03T23:30:00-02:00", "2026-03-15T00:00:00Z"],
    ["2026-03-03", "2026-03-14T00:00:00Z"],
    ["2026-03-03T16:45Z", "2026-03-14T00:00:00Z"],
    ["Tue, 03 Mar 2026 16:45:00 GMT", "2026-03-14T00:00:00Z"],
  ])("rounds ten days from %s up to %s", (lastModified, expiresAt) => {
    lifecycleSimulation.query.parse({ key: "a", lastModified });
    const fate = ask([expiry("all", {}, 10)], { lastModified });
    expect(fate.expiresAt).toBe(expiresAt);
  });

  it("lets the earliest rule win, however long another's prefix", () => {
    const fate = ask([
      expiry("audit", { Prefix: "audit/" }, 400),
      expiry("all", {}, 20),
      expiry("logs", { Prefix: "logs/" }, 1),
      { ...expiry("off", {}, 1), Status: "Disabled" },
      expiry("twin", { Prefix: "a" }, 20),
    ]);
    expect(fate).toMatchObject({
      expiresAt: "2026-03-24T00:00:00Z",
      rule: { id: "all", index: 1 },
    });
    expect(reasons(fate)).toEqual(["later", "disabled", "tie"]);
    expect(fate.others[0].message).toMatch(/8 Apr 2027.*longer prefix/);
  });

  it("reads the older prefix, and ignores a rule with no scope yet", () => {
    const legacy = { ...expiry("old", undefined, 10), Prefix: "audit/" };
    const rules = [expiry("unfinished", undefined, 1), legacy];
    expect(ask(rules).rule.id).toBe("old");
    expect(ask(rules, { key: "Audit/a" }).expiresAt).toBeNull();
  });

  it("applies a past date at once to a newer object", () => {
    const on = (Date) => ask([rule("r", {}, { Expiration: { Date } })]);
    expect(on("2030-01-01").expiresAt).toBe("2030-01-01T00:00:00Z");
    expect(on("2020-01-01T00:00:00Z").expiresAt).toBe(lastModified);
  });

  it("takes millions of years for never", () => {
    expect(ask([expiry("r", {}, 2 ** 31 - 1)]).expiresAt).toBeNull();
  });

  it("needs every tag of a rule", () => {
    const Tags = [{ Key: "a", Value: "1" }, { Key: "b" }];
    const rules = [expiry("r", { And: { Tags } }, 1)];
    expect(reasons(ask(rules, { tags: { a: "1" } }))).toEqual(["tags"]);
    expect(ask(rules, { tags: { a: "1", b: "", c: "3" } }).rule.id).toBe("r");
  });

  it("excludes both size bounds, and says when it needs a size", () => {
    const And = { ObjectSizeGreaterThan: 10, ObjectSizeLessThan: 12 };
    const rules = [expiry("sized", { And }, 1), expiry("all", {}, 9)];
    const winners = [10, 11, 12].map((size) => ask(rules, { size }).rule.id);
    expect(winners).toEqual(["all", "sized", "all"]);

    const fate = ask(rules);
    expect(fate).toMatchObject({ rule: { id: "all" }, certain: false });
    expect(reasons(fate)).toEqual(["no-size"]);
    expect(fate.notes[0]).toContain("Give a size");
  });
});

describe("what happens on the way", () => {
  const tie = [
    rule("move", {}, { Transitions: [move(10, "GLACIER")] }),
    expiry("all", {}, 10),
  ];

  it("puts a permanent deletion before a move, and a move before a marker", () => {
    expect(story(ask(tie))).toEqual(["2026-03-14 delete"]);
    expect(story(ask(tie, {}, "Enabled"))).toEqual([
      "2026-03-14 GLACIER",
      "2026-03-14 delete-marker",
    ]);
  });

  it("moves only to colder storage, and not what is small", () => {
    const rules = [
      move(30, "GLACIER_IR"),
      move(30, "INTELLIGENT_TIERING"),
      move(40, "STANDARD_IA"),
      move(50, "DEEP_ARCHIVE"),
    ].map((step, i) => rule(`r${i}`, {}, { Transitions: [step] }));
    expect(story(ask(rules))).toEqual([
      "2026-04-03 INTELLIGENT_TIERING",
      "2026-04-23 DEEP_ARCHIVE",
    ]);
    expect(ask(rules, { size: 100 })).toMatchObject({
      events: [],
      notes: [expect.stringContaining("128 KB")],
    });
  });

  it("counts an old version's days from its delete marker", () => {
    const rules = (more) => [
      expiry("all", {}, 10),
      rule(
        "old",
        {},
        { NoncurrentVersionExpiration: { NoncurrentDays: 5, ...more } },
      ),
    ];
    expect(story(ask(rules()))).toEqual(["2026-03-14 delete"]);
    expect(story(ask(rules(), {}, "Enabled"))).toEqual([
      "2026-03-14 delete-marker",
      "2026-03-20 delete",
    ]);
    const spared = ask(rules({ NewerNoncurrentVersions: 1 }), {}, "Enabled");
    expect(spared.notes[0]).toContain("its data stays");
    expect(ask(rules(), {}, "Suspended").events[0].message).toMatch(/destroys/);
  });
});

describe("the tester's boxes", () => {
  const boxes = { key: "a", written: "2026-03-03", size: "", tags: "" };

  it("take sizes with units, and tags as pairs", () => {
    const { query } = readQuestion({
      ...boxes,
      size: "1.5 KiB",
      tags: "a = x=y, b=,",
    });
    expect(query).toMatchObject({ size: 1536, tags: { a: "x=y", b: "" } });
    expect(readQuestion({ ...boxes, size: "2mb" }).query.size).toBe(2e6);
  });

  it.each([{ key: "" }, { written: "" }, { size: "1,000" }, { tags: "a" }])(
    "refuse %j",
    (typed) => {
      const { query, errors } = readQuestion({ ...boxes, ...typed });
      expect(query).toBeUndefined();
      expect(Object.keys(errors)).toEqual(Object.keys(typed));
    },
  );
});

describe("the timeline", () => {
  const now = Date.parse(lastModified);

  it("ends a rule's bar where another rule deletes first", () => {
    const spec = {
      lifecycle: [
        expiry("audit", { Prefix: "audit/" }, 400),
        expiry("all", {}, 20),
      ],
    };
    expect(tracksOf(spec, rulesOf(spec)[0], now)[0].marks).toEqual([
      { day: 20, type: "loss", text: "Day 20: deleted by rule `all`" },
      { day: 400, type: "loss", text: "Day 400: deleted", forestalled: true },
    ]);
  });

  it("places dates from today, and keeps every mark on the axis", () => {
    const spec = {
      lifecycle: ["2020-01-01", "2026-03-13", "9999-01-01"].map((Date) =>
        rule(Date, { Prefix: Date }, { Expiration: { Date } }),
      ),
    };
    const tracks = rulesOf(spec).flatMap((rule) => tracksOf(spec, rule, now));
    const days = tracks.map(({ marks }) => marks[0].day);
    expect(days.slice(0, 2)).toEqual([0, 10]);
    expect(axisFor(tracks).position(days[2])).toBeLessThan(1);
  });
});
