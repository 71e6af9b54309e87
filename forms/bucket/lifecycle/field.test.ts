import { describe, expect, it } from "vitest";
import { same } from "@/lib/patch/shape";
import { describeChanges, describeValue } from "@/lib/schema/describe";
import { bucketForm } from "..";
import { openEditor } from "@/e2e/bucket-editor";
import { lifecycle } from "./field";

const base = {
  ID: "r",
  Status: "Enabled",
  Filter: {},
  Expiration: { Days: 400 },
};
const clean = (value) => JSON.parse(JSON.stringify(value));
const rule = (changes) => clean({ ...base, ...changes });
const open = (changes) => openEditor({ lifecycle: [rule(changes)] });
const legacy = (Prefix) => ({ Filter: undefined, Prefix });

const Tag = { Key: "a", Value: "1" };
const abort = { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 } };
const markers = { Expiration: { ExpiredObjectDeleteMarker: true } };
const step = (Days, StorageClass) => ({ Days, StorageClass });
const oldStep = (NoncurrentDays, StorageClass) => ({
  NoncurrentDays,
  StorageClass,
});
const Date = "2030-01-01T00:00:00Z";
const keepThree = { NoncurrentDays: 1, NewerNoncurrentVersions: 3 };

describe("a rule that S3 refuses", () => {
  // prettier-ignore
  it.each([
    ["no scope", { Filter: undefined }, "/Filter"],
    ["a filter that is text", { Filter: "logs/" }, "/Filter"],
    ["both Prefix and Filter", { Prefix: "a/" }, "/Prefix"],
    ["two conditions directly under Filter", { Filter: { Prefix: "a/", Tag } }, "/Filter"],
    ["a prefix beside And", { Filter: { Prefix: "a/", And: { Tags: [Tag] } } }, "/Filter"],
    ["marker clean-up with days", { Expiration: { Days: 1, ExpiredObjectDeleteMarker: true } }, "/Expiration/ExpiredObjectDeleteMarker"],
    ["marker clean-up with a date", { Expiration: { Date, ExpiredObjectDeleteMarker: true } }, "/Expiration/ExpiredObjectDeleteMarker"],
    ["an empty expiration", { Expiration: {} }, "/Expiration"],
    ["an empty noncurrent expiration", { NoncurrentVersionExpiration: {} }, "/NoncurrentVersionExpiration/NoncurrentDays"],
    ["a date that is not at midnight", { Expiration: { Date: "2030-01-01T10:00:00Z" } }, "/Expiration/Date"],
    ["midnight in another zone", { Expiration: { Date: "2030-01-01T00:00:00+02:00" } }, "/Expiration/Date"],
    ["a date that is no date", { Expiration: { Date: "soon" } }, "/Expiration/Date"],
    ["a repeated tag key", { Filter: { And: { Tags: [Tag, { Key: "a", Value: "2" }] } } }, "/Filter/And/Tags/1/Key"],
    ["kept versions without Filter", { ...legacy("a/"), NoncurrentVersionExpiration: keepThree }, "/NoncurrentVersionExpiration/NewerNoncurrentVersions"],
    ["unmoved versions without Filter", { ...legacy(""), NoncurrentVersionTransitions: [{ ...keepThree, StorageClass: "GLACIER" }] }, "/NoncurrentVersionTransitions/0/NewerNoncurrentVersions"],
    ["over 100 kept versions", { NoncurrentVersionExpiration: { NoncurrentDays: 1, NewerNoncurrentVersions: 101 } }, "/NoncurrentVersionExpiration/NewerNoncurrentVersions"],
    ["a tag with abort", { Filter: { Tag }, ...abort }, "/AbortIncompleteMultipartUpload"],
    ["tags with marker clean-up", { Filter: { And: { Prefix: "a", Tags: [Tag] } }, ...markers }, "/Expiration/ExpiredObjectDeleteMarker"],
    ["a size with abort", { Filter: { ObjectSizeGreaterThan: 0 }, ...abort }, "/AbortIncompleteMultipartUpload"],
    ["a size with marker clean-up", { Filter: { ObjectSizeLessThan: 9 }, ...markers }, "/Expiration/ExpiredObjectDeleteMarker"],
    ["equal size bounds", { Filter: { And: { ObjectSizeGreaterThan: 5, ObjectSizeLessThan: 5 } } }, "/Filter/And/ObjectSizeLessThan"],
    ["STANDARD_IA before day 30", { Transitions: [step(29, "STANDARD_IA")] }, "/Transitions/0/Days"],
    ["ONEZONE_IA before day 30", { NoncurrentVersionTransitions: [oldStep(29, "ONEZONE_IA")] }, "/NoncurrentVersionTransitions/0/NoncurrentDays"],
    ["GLACIER soon after an IA step", { Transitions: [step(59, "GLACIER"), step(30, "STANDARD_IA")] }, "/Transitions/0/Days"],
    ["DEEP_ARCHIVE before an IA step", { Transitions: [step(60, "ONEZONE_IA"), step(1, "DEEP_ARCHIVE")] }, "/Transitions/1/Days"],
    ["no action", { Expiration: undefined, Transitions: [] }, ""],
    ["days and dates mixed", { Transitions: [{ Date, StorageClass: "GLACIER" }] }, "/Transitions/0/Date"],
    ["days and a date in one expiration", { Expiration: { Days: 1, Date } }, "/Expiration/Date"],
    ["a transition with no time", { Transitions: [{ StorageClass: "GLACIER" }] }, "/Transitions/0/Days"],
    ["one class twice", { Transitions: [step(9, "GLACIER"), step(1, "GLACIER")] }, "/Transitions/1/StorageClass"],
    ["an overlong ID", { ID: "x".repeat(256) }, "/ID"],
    ["a lower-case status", { Status: "enabled" }, "/Status"],
    ["expiry after 0 days", { Expiration: { Days: 0 } }, "/Expiration/Days"],
    ["expiry after half a day", { Expiration: { Days: 1.5 } }, "/Expiration/Days"],
    ["abort after 0 days", { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 0 } }, "/AbortIncompleteMultipartUpload/DaysAfterInitiation"],
    ["expiry on a transition's day", { Transitions: [step(400, "GLACIER")] }, "/Expiration/Days"],
    ["expiry on a transition's date", { Expiration: { Date }, Transitions: [{ Date, StorageClass: "GLACIER" }] }, "/Expiration/Date"],
    ["old versions deleted before they move", { NoncurrentVersionExpiration: { NoncurrentDays: 5 }, NoncurrentVersionTransitions: [oldStep(9, "GLACIER")] }, "/NoncurrentVersionExpiration/NoncurrentDays"],
  ])("is refused for %s", (_, changes, pointer) => {
    expect(open(changes).pointers()).toEqual([`/lifecycle/0${pointer}`]);
  });

  it("is refused for a duplicate ID", () => {
    const editor = openEditor({ lifecycle: [rule(), rule()] });
    expect(editor.pointers()).toEqual(["/lifecycle/1/ID"]);
  });

  it("is refused when it is the 1,001st", () => {
    const rules = Array.from({ length: 1001 }, (_, i) => rule({ ID: `${i}` }));
    expect(openEditor({ lifecycle: rules }).pointers()).toEqual(["/lifecycle"]);
    expect(openEditor({ lifecycle: rules.slice(1) }).pointers()).toEqual([]);
  });
});

describe("a rule that S3 accepts", () => {
  // prettier-ignore
  it.each([
    ["no ID", { ID: undefined }],
    ["a legacy prefix", legacy("logs/")],
    ["an empty legacy prefix", { ...legacy(""), ...abort }],
    ["every condition", { Filter: { And: { Prefix: "a/", Tags: [Tag, { Key: "b", Value: "" }], ObjectSizeGreaterThan: 0, ObjectSizeLessThan: 2 } } }],
    ["And with one condition", { Filter: { And: { Prefix: "a/" } } }],
    ["steps on the earliest days", { Transitions: [step(60, "GLACIER"), step(30, "STANDARD_IA")], Expiration: { Days: 61 } }],
    ["a move on day 0", { Transitions: [step(0, "GLACIER")] }],
    ["a date as the SDK prints it", { Expiration: { Date: "2030-01-01T00:00:00.000Z" } }],
    ["a date without a time", { Expiration: { Date: "2030-01-01" } }],
    ["clean-up under a prefix", { Filter: { Prefix: "a/" }, ...markers, ...abort }],
    ["a marker flag that is off", { Expiration: { Days: 1, ExpiredObjectDeleteMarker: false } }],
    ["100 kept versions", { NoncurrentVersionExpiration: { NoncurrentDays: 1, NewerNoncurrentVersions: 100 } }],
    ["an empty transition list", { Transitions: [] }],
  ])("opens and saves unchanged with %s", (_, changes) => {
    const editor = open(changes);
    expect(editor.issues()).toEqual([]);
    editor.edit({ op: "insert", at: ["lifecycle"], value: {} });
    expect(editor.spec().lifecycle[0]).toStrictEqual(rule(changes));
  });

  it("only warns of a storage class that AWS lacks", () => {
    const editor = open({ Transitions: [step(1, "COLD")] });
    expect(editor.pointers()).toEqual([]);
    expect(editor.pointers("warning")).toEqual([
      "/lifecycle/0/Transitions/0/StorageClass",
    ]);
  });

  it("warns that marker clean-up that is off does nothing", () => {
    const editor = open({ Expiration: { ExpiredObjectDeleteMarker: false } });
    expect(editor.issues()).toMatchObject([{ severity: "warning" }]);
    expect(editor.fix().spec().lifecycle).toEqual([rule(markers)]);
  });

  it("warns that a misspelt condition limits nothing", () => {
    const editor = open({ Filter: { prefix: "logs/" } });
    expect(editor.pointers("warning")).toEqual(["/lifecycle/0/Filter/prefix"]);
  });
});

describe("one-click fixes", () => {
  // prettier-ignore
  it.each([
    ["wrap conditions in And", { Filter: { Prefix: "a/", Tag } }, { Filter: { And: { Prefix: "a/", Tags: [Tag] } } }],
    ["drop a leading slash", { Filter: { Prefix: "/logs" } }, { Filter: { Prefix: "logs" } }],
    ["drop a star", { Filter: { And: { Prefix: "logs/*", Tags: [Tag] } } }, { Filter: { And: { Prefix: "logs/", Tags: [Tag] } } }],
    ["repair a legacy prefix", legacy("/logs/*"), { Filter: { Prefix: "logs/" } }],
    ["drop a second scope", { Prefix: "a/" }, {}],
    ["move to Filter", { ...legacy("a/"), NoncurrentVersionExpiration: keepThree }, { Filter: { Prefix: "a/" }, NoncurrentVersionExpiration: keepThree }],
    ["move a date to midnight", { Expiration: { Date: "2030-01-01T10:00:00Z" } }, { Expiration: { Date } }],
    ["drop marker clean-up", { Expiration: { Days: 400, ExpiredObjectDeleteMarker: true } }, {}],
    ["respell a class", { Transitions: [step(1, "glacier")] }, { Transitions: [step(1, "GLACIER")] }],
  ])("%s", (_, given, fixed) => {
    const editor = open(given).fix();
    expect(editor.spec().lifecycle).toEqual([rule(fixed)]);
    expect(editor.issues()).toEqual([]);
  });

  it.each([
    { Filter: { Prefix: "/" } },
    { Filter: { Prefix: "*" } },
    legacy("/"),
  ])("say so when they widen %j to all objects", (scope) => {
    const editor = open(scope);
    expect(editor.issues()[0].fix.label).toContain("all objects");
    expect(editor.fix().spec().lifecycle).toEqual([rule()]);
  });

  it("are not offered for a star that no prefix can stand for", () => {
    expect(open({ Filter: { Prefix: "logs/*.gz" } }).issues()).toMatchObject([
      { severity: "warning", fix: undefined },
    ]);
  });
});

describe("choosing a scope", () => {
  const view = "lifecycle/0/Filter/view";
  const shownAt = (editor) => editor.issues().map((i) => i.address.join("/"));

  it("never takes an unfinished “Only some objects” for all objects", () => {
    const chosen = open().set(`${view}/choice`, "some");
    const cleared = open({ Filter: { Prefix: "a/" } }).set(
      `${view}/branches/some/Prefix`,
      undefined,
    );
    for (const editor of [chosen, cleared]) {
      expect(shownAt(editor)).toEqual([`${view}/branches/some/Prefix`]);
      expect(openEditor(editor.spec()).pointers()).toEqual([
        "/lifecycle/0/Filter",
      ]);
    }
  });

  it("has no default", () => {
    const editor = open({ Filter: undefined });
    expect(editor.issues()[0].message).toBe("Scope is required: choose one.");
    expect(editor.set(`${view}/choice`, "all").spec().lifecycle).toEqual([
      rule(),
    ]);
  });

  it("puts several conditions under And, and keeps unknown members", () => {
    const editor = open({ X: 1, Filter: { Prefix: "a/", Y: 2 } });
    editor.edit({
      op: "insert",
      at: `${view}/branches/some/Tags`.split("/"),
      value: Tag,
    });
    expect(editor.spec().lifecycle).toEqual([
      rule({ X: 1, Filter: { And: { Prefix: "a/", Tags: [Tag] }, Y: 2 } }),
    ]);
  });

  it("keeps a legacy rule's prefix when something else is edited", () => {
    const editor = open(legacy("a/")).set("lifecycle/0/Status", "Disabled");
    expect(editor.spec().lifecycle).toEqual([
      rule({ Status: "Disabled", Filter: { Prefix: "a/" } }),
    ]);
  });

  // prettier-ignore
  it.each([
    [legacy("/a"), "Prefix"],
    [{ Filter: { And: { Prefix: "/a", Tags: [Tag] } } }, "Prefix"],
    [{ Filter: { Tag: { Key: "", Value: "" } } }, "Tags/0/Key"],
    [{ Filter: { And: { Tags: [Tag, Tag] } } }, "Tags/1/Key"],
    [{ Filter: { And: { ObjectSizeGreaterThan: 9, ObjectSizeLessThan: 5 } } }, "ObjectSizeLessThan"],
  ])("shows the issue of %j on its own control", (scope, control) => {
    expect(shownAt(open(scope))).toEqual([`${view}/branches/some/${control}`]);
  });
});

describe("the list of rules", () => {
  // prettier-ignore
  it.each([
    [{ Filter: { Prefix: "logs/" }, Expiration: { Days: 30 } }, "Delete `logs/` after 30 days"],
    [{ ...legacy(""), Expiration: { Date }, Status: "Disabled" }, "Disabled: delete all objects from 2030-01-01"],
    [{ Transitions: [step(1, "GLACIER")] }, "Move all objects to `GLACIER` after 1 day; delete after 400 days"],
    [{ Filter: { And: { Prefix: "a/", Tags: [Tag], ObjectSizeGreaterThan: 2048 } } }, "Delete `a/` objects tagged `a=1` and over 2 KiB after 400 days"],
    [{ Expiration: undefined, NoncurrentVersionExpiration: keepThree, ...abort }, "Delete old versions of all objects after 1 day, except the newest 3; abort unfinished uploads after 7 days"],
    [markers, "Remove leftover delete markers of all objects"],
    [{ Filter: undefined, Expiration: undefined }, "New rule, with no scope or action yet"],
    [{ Expiration: undefined, NoncurrentVersionExpiration: { NewerNoncurrentVersions: 3 } }, "Delete old versions of all objects except the newest 3"],
    [{ Filter: undefined }, "Delete objects (no scope yet) after 400 days"],
    [{ Filter: { Prefix: "logs/" }, Expiration: undefined }, "No action yet for `logs/`"],
    [{ Filter: { Tag: { Value: "" } } }, "Delete objects tagged (no key yet) after 400 days"],
  ])("reads %j as a sentence", (changes, sentence) => {
    expect(describeValue(lifecycle.row, rule(changes))).toBe(sentence);
  });

  it("gives new and duplicated rules an ID that is free", () => {
    const { completeRow } = lifecycle;
    expect(completeRow({}, [{ ID: "rule-1" }])).toEqual({
      ID: "rule-2",
      Status: "Enabled",
    });
    const off = { ID: "logs", Status: "Disabled" };
    expect(completeRow(off, [off, { ID: "logs-2" }])).toEqual({
      ...off,
      ID: "logs-3",
    });
    const long = { ID: "x".repeat(255) };
    expect(completeRow(long, [long]).ID).toBe(`${"x".repeat(253)}-2`);
  });

  it("has presets that lack nothing but a scope", () => {
    const rules = lifecycle.presets.map(({ value }) => ({
      Filter: {},
      ...value,
    }));
    expect(openEditor({ lifecycle: rules }).issues()).toEqual([]);
  });

  it("sees no change in a server's order and spelling", () => {
    const steps = [step(90, "GLACIER"), step(30, "STANDARD_IA")];
    const sent = [
      rule({ ID: "b", Transitions: steps }),
      rule({ ID: "a", Filter: { And: { Prefix: "a/", Tags: [Tag] } } }),
    ];
    const stored = [
      rule({ ID: "a", Filter: { Prefix: "a/", Tag } }),
      rule({ ID: "b", ...legacy(""), Transitions: steps.toReversed() }),
    ];
    expect(same(lifecycle.shape, sent, stored)).toBe(true);
  });

  it("words a change of scope", () => {
    const [before, after] = [legacy("a/"), {}].map((scope) => ({
      lifecycle: [rule(scope)],
    }));
    expect(describeChanges(bucketForm.root, before, after)).toMatchObject([
      {
        trail: ["Lifecycle rules", "r", "Scope"],
        before: "`a/`",
        after: "all objects",
      },
    ]);
  });
});
