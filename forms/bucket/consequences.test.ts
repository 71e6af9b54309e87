import { describe, expect, it } from "vitest";
import { consequences } from "./consequences";

const effects = (before, after) =>
  consequences(before, after).map((c) => c.effect);
const message = (before, after) => consequences(before, after)[0].message;

const Tag = { Key: "a", Value: "1" };
const rule = {
  ID: "logs",
  Status: "Enabled",
  Filter: { Prefix: "logs/" },
  Expiration: { Days: 30 },
};
const expiring = (changes, versioning) => ({
  versioning,
  lifecycle: [{ ...rule, ...changes }],
});
const sparing = (NewerNoncurrentVersions) => ({
  Expiration: undefined,
  NoncurrentVersionExpiration: { NoncurrentDays: 30, NewerNoncurrentVersions },
});
const on = (day) => ({ Expiration: { Date: `${day}T00:00:00Z` } });

describe("changing an expiry", () => {
  // prettier-ignore
  it.each([
    ["fewer days", {}, { Expiration: { Days: 29 } }],
    ["an earlier date", on("2031-01-01"), on("2030-01-01")],
    ["a shorter prefix", {}, { Filter: { Prefix: "logs" } }],
    ["another prefix", {}, { Filter: { Prefix: "data/" } }],
    ["dropping a tag", { Filter: { And: { Prefix: "logs/", Tags: [Tag] } } }, {}],
    ["another tag value", { Filter: { Tag } }, { Filter: { Tag: { Key: "a", Value: "2" } } }],
    ["a lower size bound", { Filter: { ObjectSizeGreaterThan: 9 } }, { Filter: { ObjectSizeGreaterThan: 8 } }],
    ["a higher size bound", { Filter: { ObjectSizeLessThan: 8 } }, { Filter: { ObjectSizeLessThan: 9 } }],
    ["enabling it", { Status: "Disabled" }, {}],
    ["sparing fewer versions", sparing(3), sparing(2)],
    ["sparing none", sparing(3), sparing(undefined)],
  ])("destroys data by %s, and not by the reverse", (name, narrow, wide) => {
    expect(effects(expiring(narrow), expiring(wide))).toEqual(["destroys"]);
    const reverse = name.startsWith("another") ? ["destroys"] : [];
    expect(effects(expiring(wide), expiring(narrow))).toEqual(reverse);
  });

  it.each([
    ["renaming", { ID: "other" }],
    ["respelling", { Filter: undefined, Prefix: "logs/" }],
    [
      "only removing markers",
      { Filter: {}, Expiration: { ExpiredObjectDeleteMarker: true } },
    ],
  ])("destroys nothing by %s", (_, changes) => {
    expect(effects(expiring(), expiring(changes))).toEqual([]);
  });

  it("destroys data by moving from days to a date, or on to old versions", () => {
    expect(effects(expiring(), expiring(on("2099-01-01")))).toEqual([
      "destroys",
    ]);
    expect(effects(expiring(), expiring(sparing(1)))).toEqual(["destroys"]);
  });

  it("names the rule, the objects and the time", () => {
    expect(consequences({}, expiring())).toEqual([
      {
        effect: "destroys",
        path: ["lifecycle", 0, "Expiration"],
        message:
          "Rule `logs` permanently deletes `logs/` after 30 days. This includes what is already stored.",
      },
    ]);
  });

  it.each([
    { Filter: {} },
    { Filter: undefined, Prefix: "" },
    { Filter: { prefix: "logs/" } },
  ])("says loudly that %j means all objects", (scope) =>
    expect(message(expiring(), expiring(scope))).toContain("ALL objects"),
  );

  it("says when versioning makes it a delete marker", () => {
    expect(
      message({ versioning: "Enabled" }, expiring({}, "Enabled")),
    ).toContain("delete marker");
  });
});

describe("changing versioning", () => {
  it("says that there is no way back", () => {
    expect(message({}, { versioning: "Enabled" })).toContain("no way back");
    expect(effects({}, { versioning: "Enabled" })).toEqual([
      "notice",
      "notice",
    ]);
  });

  it("destroys data by suspending only while an expiry is in force", () => {
    const suspend = (changes) =>
      effects(expiring(changes, "Enabled"), expiring(changes, "Suspended"));
    expect(suspend({})).toEqual(["destroys"]);
    expect(suspend({ Status: "Disabled" })).toEqual(["notice"]);
  });
});

describe("changing the policy", () => {
  const allow = {
    Effect: "Allow",
    Principal: "*",
    Action: "s3:GetObject",
    Resource: "arn:aws:s3:::b/*",
  };
  const deny = { ...allow, Effect: "Deny" };
  const more = { Action: ["s3:GetObject", "s3:PutObject"] };
  const Condition = { Bool: { "aws:SecureTransport": "true" } };
  const policy = (...Statement) => ({ policy: { Statement } });

  it.each([
    ["a new Allow", [], [allow]],
    ["an Allow with more actions", [allow], [{ ...allow, ...more }]],
    ["an Allow that loses its condition", [{ ...allow, Condition }], [allow]],
    ["a removed Deny", [deny], []],
    ["a Deny with fewer actions", [{ ...deny, ...more }], [deny]],
  ])("widens access by %s", (_, before, after) => {
    const found = effects(policy(...before), policy(...after));
    expect(new Set(found)).toEqual(new Set(["widens"]));
  });

  it.each([
    ["a removed Allow", [allow], []],
    ["an Allow with fewer actions", [{ ...allow, ...more }], [allow]],
    ["a new Deny", [], [deny]],
  ])("narrows access by %s", (_, before, after) => {
    const found = effects(policy(...before), policy(...after));
    expect(new Set(found)).toEqual(new Set(["narrows"]));
  });

  it("changes nothing by renaming and respelling a statement", () => {
    const respelt = { ...allow, Sid: "A", Principal: { AWS: "*" } };
    expect(effects(policy(allow), policy(respelt))).toEqual([]);
  });

  it("warns of locking the owner out", () => {
    const all = { ...deny, Action: "s3:*", Resource: ["arn:aws:s3:::b"] };
    expect(message({}, policy(all))).toContain("the owner too");
  });
});

describe("changing CORS", () => {
  const cors = (AllowedOrigins, AllowedMethods = ["GET"]) => ({
    cors: [{ AllowedOrigins, AllowedMethods }],
  });

  it("names only the origins and methods that are new", () => {
    const after = cors(["https://a.test", "*"], ["GET", "PUT"]);
    expect(
      consequences(cors(["https://a.test"]), after).map((c) => c.message),
    ).toEqual([
      "Pages from `https://a.test` may now make PUT requests.",
      "Pages from any origin may now make GET and PUT requests.",
    ]);
  });

  it("widens nothing by naming an origin that a pattern allowed", () => {
    const [pattern, named] = [
      cors(["https://*.a.test"]),
      cors(["https://eu.a.test"]),
    ];
    expect(effects(pattern, named)).toEqual([]);
    expect(effects(named, pattern)).toEqual(["widens"]);
  });
});
