import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refuseAwsName, refuseUnsafeName } from "./bucket-name";
import { withRuleIds } from "./lifecycle";
import { planBucket } from "./plan";

const expire = (ID, Days = 30, Status = "Enabled") => ({
  ID,
  Status,
  Filter: { Prefix: `${ID}/` },
  Expiration: { Days },
});
const cors = [{ AllowedOrigins: ["*"], AllowedMethods: ["GET", "PUT"] }];
const policy = {
  Statement: [
    {
      Effect: "Allow",
      Principal: "*",
      Action: "s3:GetObject",
      Resource: "arn:aws:s3:::media/*",
    },
  ],
};

const plan = (live, wanted) => planBucket("media", live, wanted);

describe("planning", () => {
  it("refuses a misspelt field of a rule before it writes anything", () => {
    const lifecycle = [{ ...expire("logs"), Filter: { prefix: "logs/" } }];
    expect(() => plan({}, { lifecycle })).toThrow(
      "nowhere to store `prefix` in `/lifecycle/0/Filter`. Did you mean `Prefix`?",
    );
  });

  it("creates a bucket, and turns versioning on just before any expiry", () => {
    const lifecycle = [expire("logs")];
    const staged = [expire("logs", 30, "Disabled")];
    const tags = { team: "web" };
    const wanted = { versioning: "Enabled", lifecycle, policy, cors, tags };

    const steps = plan(undefined, wanted);
    expect(steps.map((step) => ({ ...step, title: undefined }))).toEqual([
      { to: {} },
      { part: "cors", to: cors },
      { part: "tags", to: tags },
      { part: "policy", to: policy },
      { part: "lifecycle", to: staged, preparatory: true },
      { part: "versioning", to: "Enabled", irreversible: true },
      { part: "lifecycle", from: staged, to: lifecycle },
    ]);
  });

  it("deletes a bucket in one step that cannot be undone", () => {
    expect(plan({ cors }, undefined)).toMatchObject([
      { from: { cors }, to: undefined, irreversible: true },
    ]);
    expect(plan(undefined, undefined)).toEqual([]);
  });

  it("writes nothing when only the order or the spelling differs", () => {
    const { Filter, ...legacy } = expire("b");
    const live = { cors, lifecycle: [expire("a"), expire("b")] };
    const wanted = {
      cors: [{ ...cors[0], AllowedMethods: ["PUT", "GET"] }],
      lifecycle: [{ ...legacy, ...Filter }, expire("a")],
      policy: { Version: "2012-10-17", Statement: [] },
      tags: {},
    };
    expect(plan(live, wanted)).toEqual([]);
  });

  it("removes a part that has become empty", () => {
    const live = { cors, tags: { a: "b" }, policy, lifecycle: [expire("a")] };
    const wanted = {
      cors: [],
      tags: {},
      policy: { Statement: [] },
      lifecycle: [],
    };
    expect(plan(live, wanted).map(({ title, to }) => [title, to])).toEqual([
      ["Remove the CORS rules", undefined],
      ["Remove the tags", undefined],
      ["Remove the policy", undefined],
      ["Remove the lifecycle rules", undefined],
    ]);
  });

  it("keeps untouched rules running while a changed one is proved", () => {
    const [first] = plan(
      { lifecycle: [expire("a"), expire("b")] },
      { lifecycle: [expire("a"), expire("b", 7)] },
    );
    expect(first.to).toEqual([expire("a"), expire("b", 7, "Disabled")]);
  });

  it("enables a rule that is already stored disabled in one step", () => {
    const steps = plan(
      { lifecycle: [expire("a", 30, "Disabled")] },
      { lifecycle: [expire("a")] },
    );
    expect(steps).toHaveLength(1);
    expect(steps[0].preparatory).toBeUndefined();
  });

  it("removes an expiry before it suspends versioning", () => {
    const steps = plan(
      { versioning: "Enabled", lifecycle: [expire("a")] },
      { versioning: "Suspended" },
    );
    expect(steps.map((step) => [step.part, step.irreversible])).toEqual([
      ["lifecycle", undefined],
      ["versioning", undefined],
    ]);
  });

  it("enables only rules that the server already holds, whatever the change", () => {
    const rules = fc.uniqueArray(
      fc
        .tuple(
          fc.constantFrom("a", "b", "c"),
          fc.constantFrom(1, 2),
          fc.constantFrom("Enabled", "Disabled"),
        )
        .map((parts) => expire(...parts)),
      { selector: (rule) => rule.ID },
    );
    const content = (rule) => ({ ...rule, Status: undefined });

    fc.assert(
      fc.property(rules, rules, (live, wanted) => {
        let held = live;
        for (const step of plan({ lifecycle: live }, { lifecycle: wanted })) {
          const next = step.to ?? [];
          for (const rule of next.filter((rule) => rule.Status === "Enabled")) {
            expect(held.map(content)).toContainEqual(content(rule));
            expect(wanted).toContainEqual(rule);
          }
          held = next;
        }
        expect(new Set(held)).toEqual(new Set(wanted));
      }),
    );
  });

  it("refuses to take versioning away", () => {
    expect(() => plan({ versioning: "Enabled" }, {})).toThrow("`Suspended`");
  });

  it("names a key that a bucket cannot store", () => {
    expect(() => plan({}, { website: {} })).toThrow(
      expect.objectContaining({
        reason: "refused",
        message: expect.stringContaining("`website`"),
      }),
    );
  });
});

describe("rule IDs", () => {
  const unnamed = { ...expire("a"), ID: undefined };

  it("gives equal rules distinct IDs, once and for all", () => {
    const named = withRuleIds([
      unnamed,
      expire("kept"),
      { ...unnamed, ID: "" },
    ]);
    const [first] = named;
    expect(first.ID).toMatch(/^rule-[0-9a-f]{8}$/);
    expect(named.map(({ ID }) => ID)).toEqual([
      first.ID,
      "kept",
      `${first.ID}-2`,
    ]);
    expect(withRuleIds(named)).toEqual(named);
  });

  it("derives an ID from what the rule does, not from its spelling or status", () => {
    const idOf = (rule) => withRuleIds([rule])[0].ID;
    const legacy = {
      Prefix: "a/",
      Expiration: { Days: 30 },
      Status: "Disabled",
    };
    expect(idOf(legacy)).toBe(idOf(unnamed));
    expect(idOf({ ...unnamed, Expiration: { Days: 1 } })).not.toBe(
      idOf(unnamed),
    );
  });

  it("avoids an ID that a later rule has", () => {
    const [taken] = withRuleIds([unnamed]);
    expect(withRuleIds([unnamed, taken])[0].ID).toBe(`${taken.ID}-2`);
  });
});

describe("bucket names", () => {
  it.each([
    ["ab", "3 to 63"],
    ["a".repeat(64), "3 to 63"],
    ["My_Bucket", "lower-case"],
    ["media-", "Start and end"],
    ["a..b", "two dots"],
    ["192.168.5.4", "IP address"],
    ["xn--media", "`xn--`"],
    ["media-s3alias", "`-s3alias`"],
  ])("only AWS refuses %s", (name, words) => {
    expect(refuseAwsName(name)).toContain(words);
    expect(refuseUnsafeName(name)).toBeUndefined();
  });

  it("accepts an ordinary name on AWS", () => {
    expect(refuseAwsName("media.example-1")).toBeUndefined();
  });

  it.each(["", "..", "a/b", "a?acl", "a b", "a%2f", "arn:aws:s3:::a", "abc\n"])(
    "refuses %j everywhere",
    (name) => {
      expect(refuseAwsName(name)).toBeDefined();
      expect(refuseUnsafeName(name)).toBeDefined();
    },
  );
});
