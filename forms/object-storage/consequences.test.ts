import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { matches } from "@/forms/bucket/policy/wildcard";
import type { JsonObject } from "@/lib/patch/json";
import { consequences } from "./consequences";
import { documentOf, type Grant } from "./policy/grid";

const named = (...names: string[]) => names.map((name) => ({ name }));
const effects = (before: JsonObject, after: JsonObject) =>
  consequences(before, after, { live: true }).map(({ effect }) => effect);
const messages = (before: JsonObject, after: JsonObject) =>
  consequences(before, after, { live: true }).map(({ message }) => message);

const open = { networks: [{ name: "public", type: "public" }] };
const closed = (uuid: string, name = "app") => ({
  networks: [{ name, type: "private", uuid }],
});
const stopped = { configured_status: "stopped" };
const domain = { custom_domains: [{ domain_name: "s3.example.com" }] };

describe("a change to the service", () => {
  it.each<[string, JsonObject, JsonObject, string[]]>([
    ["erases every object", { buckets: named("a") }, {}, ["destroys"]],
    [
      "`a` erases",
      { buckets: named("a") },
      { buckets: named("b") },
      ["destroys"],
    ],
    ["its access keys", { users: [{ username: "a" }] }, {}, ["destroys"]],
    ["cannot list who", { groups: named("a") }, {}, ["destroys"]],
    ["earlier versions", { policies: named("a") }, {}, ["notice"]],
    ["reachable from the internet", {}, open, ["widens"]],
    ["public endpoint goes away", open, {}, ["narrows"]],
    ["(`2`) can reach", closed("1"), closed("2"), ["widens", "narrows"]],
    ["for a while", closed("1"), closed("1", "new"), ["narrows"]],
    ["no endpoints", {}, stopped, ["narrows"]],
    ["internet again", { ...open, ...stopped }, open, ["widens"]],
    ["`_acme-challenge.s3.example.com`", {}, domain, ["notice"]],
    ["Remove its three DNS records", domain, {}, ["narrows"]],
    ["deleted again", { termination_protection: true }, {}, ["notice"]],
  ])("says: %s", (words, before, after, expected) => {
    expect(effects(before, after)).toEqual(expected);
    expect(messages(before, after)[0]).toContain(words);
    expect(effects(after, after)).toEqual([]);
  });
});

describe("an edited policy", () => {
  const granting = (grant: Partial<Grant>) => ({
    users: [{ username: "app", policies: named("p") }],
    policies: [
      {
        name: "p",
        document: documentOf({ bucket: "a", access: "read", ...grant }),
      },
    ],
  });

  it.each<[Partial<Grant>, Partial<Grant>, string[]]>([
    [{}, { access: "write" }, ["widens"]],
    [{ access: "write" }, {}, ["narrows"]],
    [{ prefix: "x/" }, {}, ["widens"]],
    [{ prefix: "x/" }, { prefix: "x/y/" }, ["narrows"]],
    [{}, { bucket: "b" }, ["widens", "narrows"]],
  ])("from %j to %j: %j", (before, after, expected) => {
    expect(effects(granting(before), granting(after))).toEqual(expected);
  });

  it("names who has it, and what they gain", () => {
    const [message] = messages(granting({}), granting({ access: "write" }));
    expect(message).toContain("attached to the user `app`");
    expect(message).toContain("`s3:PutObject`");
  });

  it("never allows a new request without saying that it widens", () => {
    const actions = [
      "s3:GetObject",
      "s3:GetBucketAcl",
      "s3:PutObject",
      "iam:X",
    ];
    const targets = ["a", "a/x", "a/y", "ab/x", "b/x"];
    const some = (key: string, patterns: string[]) =>
      fc.tuple(
        fc.constantFrom(key, key, `Not${key}`),
        fc.subarray(patterns, { minLength: 1, maxLength: 2 }),
      );
    const statement = fc
      .tuple(
        fc.constantFrom("Allow", "Allow", "Deny"),
        some("Action", ["*", "s3:*", "s3:Get*", "s3:*Object", ...actions]),
        some("Resource", ["*", "a*", "a/*", "?/x", ...targets]),
      )
      .map(([Effect, ...rest]) => ({ Effect, ...Object.fromEntries(rest) }));
    const statements = fc.array(statement, { maxLength: 3 });

    function allows(policy: JsonObject[], request: Record<string, string>) {
      const applying = policy.filter((given) =>
        Object.entries(request).every(([key, value]) => {
          const names = given[key] ?? given[`Not${key}`];
          return names.some((name) => matches(name, value)) === key in given;
        }),
      );
      const allowing = applying.filter(({ Effect }) => Effect === "Allow");
      return allowing.length > 0 && allowing.length === applying.length;
    }
    const asSpec = (Statement: JsonObject[]) => ({
      policies: [{ name: "p", document: { Statement } }],
    });

    const property = fc.property(statements, statements, (before, after) => {
      const gained = actions.some((Action) =>
        targets.some(
          (Resource) =>
            allows(after, { Action, Resource }) &&
            !allows(before, { Action, Resource }),
        ),
      );
      if (!gained) return;
      expect(effects(asSpec(before), asSpec(after))).toContain("widens");
    });
    fc.assert(property, { numRuns: 500 });
  });
});

describe("an attachment", () => {
  const having = (...policies: string[]) => ({
    groups: [{ name: "dev", policies: named(...policies) }],
    policies: [
      { name: "one", document: documentOf({ bucket: "a", access: "write" }) },
    ],
  });

  it.each([
    [[], ["one"], ["widens"]],
    [["one"], [], ["narrows"]],
    [["ECSS3FullAccess"], ["one"], ["narrows"]],
    [["one"], ["ECSS3FullAccess"], ["widens"]],
    [["one"], ["one", "ECSDenyAll"], ["narrows"]],
    [["one", "ECSDenyAll"], ["one"], ["widens"]],
    [[], ["NewBuiltIn"], ["widens"]],
  ])("from %j to %j: %j", (before, after, expected) => {
    expect(effects(having(...before), having(...after))).toEqual(expected);
  });

  it("widens when it goes with its group, if it forbade something", () => {
    const without = { ...having(), groups: [] };
    expect(effects(having("one"), without)).toEqual(["destroys"]);
    expect(effects(having("ECSDenyAll"), without)).toEqual([
      "destroys",
      "widens",
    ]);
  });

  it("says what the policy does", () => {
    expect(messages(having(), having("one"))).toEqual([
      "The group `dev` gets the policy `one`, which allows reading and writing `a`.",
    ]);
  });
});
