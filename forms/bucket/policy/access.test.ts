import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { setAt } from "@/lib/patch/path";
import { accessTable, reachOf } from "./access";
import { policyChecks } from "./advice";
import { policyConsequences } from "./consequences";
import { evaluate } from "./evaluate";
import { writeGrid } from "./grid";
import { publicStatements } from "./public";
import { readPolicy } from "./statement";
import { matches } from "./wildcard";

const context = { name: "b" };
const ARN = "arn:aws:s3:::b";
const USER = "arn:aws:iam::123456789012:user/app";

const allow = (more = {}) => ({
  Effect: "Allow",
  Principal: { AWS: USER },
  Action: "s3:GetObject",
  Resource: `${ARN}/*`,
  ...more,
});
const deny = (more) => allow({ Effect: "Deny", ...more });
const spec = (...Statement) =>
  JSON.parse(JSON.stringify({ policy: { Statement } }));
const read = (...statements) => readPolicy(spec(...statements).policy, context);
const from = (range) => ({ IpAddress: { "aws:SourceIp": range } });

it("wildcards match as their regular expression does", () => {
  const text = (letters) =>
    fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  fc.assert(
    fc.property(text("ab*?"), text("ab*"), (pattern, key) => {
      const source = pattern.replaceAll("*", ".*").replaceAll("?", ".");
      expect(matches(pattern, key)).toBe(new RegExp(`^${source}$`).test(key));
    }),
    { numRuns: 2000 },
  );
});

describe("reading `docs/a`", () => {
  const Condition = from("192.0.2.0/24");
  // prettier-ignore
  it.each([
    ["denied", "a denial wins in any order", [allow(), deny(), allow()]],
    ["allowed", "the account is named", [allow({ Principal: { AWS: "123456789012" } })]],
    ["allowed", "NotAction names another", [allow({ Action: undefined, NotAction: "s3:Put*" })]],
    ["not-granted", "NotAction names it", [allow({ Action: undefined, NotAction: "s3:get*" })]],
    ["not-granted", "the key's case differs", [allow({ Resource: `${ARN}/Docs/*` })]],
    ["cannot-tell", "the grant has a condition", [allow({ Condition })]],
    ["cannot-tell", "a denial has a condition", [allow(), deny({ Condition })]],
    ["cannot-tell", "the resource has a variable", [allow({ Resource: `${ARN}/\${aws:username}/*` })]],
    ["allowed", "another grant has no condition", [allow({ Condition }), allow()]],
    ["not-granted", "there is only a conditional denial", [deny({ Condition })]],
  ])("is %s when %s", (decision, _, statements) => {
    const request = { principal: USER, action: "s3:GetObject", key: "docs/a" };
    expect(evaluate(read(...statements), request).decision).toBe(decision);
  });
});

it("the table gives each scope, its exceptions and the deciding statement", () => {
  const policy = read(
    allow({ Resource: [`${ARN}/docs/*`, `${ARN}/docs/old/*`] }),
    deny({ Resource: `${ARN}/*.key` }),
  );
  expect(
    reachOf(policy, USER, "read").map(({ scope, decision, statement }) => [
      scope,
      decision,
      statement.index,
    ]),
  ).toEqual(
    expect.arrayContaining([
      ["docs/*", "allowed", 0],
      ["docs/*.key", "denied", 1],
    ]),
  );
  expect(reachOf(policy, undefined, "read")).toEqual([]);
});

it.each([
  [true, undefined],
  [true, { Bool: { "aws:SecureTransport": true } }],
  [true, from("0.0.0.0/1")],
  [true, from("2001::/16")],
  [true, { NotIpAddress: { "aws:SourceIp": "192.0.2.0/24" } }],
  [true, { StringLike: { "aws:SourceVpc": "vpc-*" } }],
  [true, { StringEqualsIfExists: { "aws:SourceVpc": "vpc-1" } }],
  [false, from(["10.0.0.0/8", "192.0.2.1"])],
  [false, { StringEquals: { "AWS:SourceVpc": "vpc-1" } }],
])("public is %s for everyone under %j", (isPublic, Condition) => {
  const policy = read(allow({ Principal: "*", Condition }));
  expect(publicStatements(policy).length > 0).toBe(isPublic);
});

it("a policy too intricate for a table is still reviewed, by statement", () => {
  const Resource = Array.from({ length: 400 }, (_, i) => `${ARN}/${i}/*`);
  expect(accessTable(read(allow({ Resource })))).toBeUndefined();
  expect([
    ...policyConsequences({}, spec(allow({ Resource })), context),
  ]).toMatchObject([{ effect: "widens" }]);
});

describe("the review", () => {
  const review = (before, after) =>
    [...policyConsequences(before, after, context)].map(
      ({ effect, message }) => `${effect}: ${message}`,
    );
  const grid = (publicRead, role, prefix = "") => ({
    policy: writeGrid(
      { publicRead, grants: [{ principal: USER, role, prefix }] },
      undefined,
      context,
    ),
  });

  it("says who gains and loses what", () => {
    expect(review({}, grid(false, "writer", "a/"))).toEqual([
      `widens: \`${USER}\` may now list, read, write and delete \`a/*\`.`,
    ]);
    expect(review(grid(false, "writer"), grid(false, "reader", "a/"))).toEqual([
      `narrows: \`${USER}\` may no longer list and read all objects except \`a/*\`.`,
      `narrows: \`${USER}\` may no longer write and delete all objects.`,
    ]);
  });

  it("names an exception once, however many grants it cuts into", () => {
    const after = spec(
      allow({ Resource: [`${ARN}/*`, `${ARN}/docs/*`] }),
      deny({ Resource: `${ARN}/*.key` }),
    );
    expect(review({}, after)[0]).toMatch(/read all objects except `\*.key`.$/);
  });

  it("says when the bucket becomes or stops being public", () => {
    const [closed, open] = [grid(false, "reader"), grid(true, "reader")];
    expect(review(closed, open)).toEqual([
      "widens: The bucket becomes public.",
      "widens: The public may now read all objects.",
    ]);
    expect(review(open, closed)[0]).toContain("no longer makes the bucket");
  });

  it("still names what the table cannot show", () => {
    const [narrow, wide] = ["192.0.2.0/28", "192.0.2.0/24"].map((range) =>
      spec(allow({ Condition: from(range) })),
    );
    expect(review(narrow, wide)).toEqual([expect.stringContaining("/24")]);
    expect(review({}, spec(allow({ Action: "s3:PutObjectAcl" })))).toEqual([
      expect.stringMatching(/^widens.*PutObjectAcl/),
    ]);
  });

  const all = { Principal: "*", Action: "s3:*", Resource: ARN };
  // prettier-ignore
  it.each([
    [true, "everything", {}],
    [true, "replacing the policy", { Action: "s3:PutBucketPolicy" }],
    [true, "all but one action", { Action: undefined, NotAction: "s3:GetObject" }],
    [true, "a user who may be the owner", { Principal: { AWS: USER } }],
    [true, "some addresses", { Condition: from("192.0.2.0/24") }],
    [false, "only objects", { Resource: `${ARN}/*` }],
    [false, "another bucket", { Resource: `${ARN}2` }],
    [false, "plain HTTP", { Condition: { Bool: { "aws:SecureTransport": false } } }],
  ])("asks for confirmation (%s) when denying %s, once", (asks, _, more) => {
    const locked = spec(deny({ ...all, ...more }));
    expect(review({}, locked).join().includes("locks-out")).toBe(asks);
    const later = spec(deny({ ...all, ...more }), allow());
    expect(review(locked, later).join()).not.toContain("locks-out");
  });
});

describe("the checks", () => {
  const check = (given) => [...policyChecks(given, context)];

  // prettier-ignore
  it.each([
    ["Anyone may write objects and delete", [allow({ Principal: "*", Action: "s3:*" })]],
    ["Anyone may write objects,", [allow({ Principal: "*", Action: "s3:PutObject" })]],
    ["repeats statement 1", [allow(), allow({ Sid: "B", Action: ["s3:GetObject"] })]],
    ["full access", [allow({ Action: "s3:*", Resource: [ARN, `${ARN}/*`] })]],
    ["only its own bucket", [allow({ Resource: "arn:aws:s3:::other/docs/*" })]],
    ["applies to objects", [allow({ Resource: ARN })]],
    ["applies to the bucket itself", [allow({ Action: ["s3:GetObject", "s3:ListBucket"] })]],
  ])("say “%s”, and the fix settles it", (words, statements) => {
    const given = spec(...statements);
    const [{ message, path, fix }, ...more] = check(given);
    expect(message).toContain(words);
    expect(more).toEqual([]);
    expect(check(setAt(given, fix.path ?? path, fix.value))).toEqual([]);
  });

  it("accept half-typed policies", () => {
    expect(check({ policy: '{"State' })).toEqual([]);
    expect(check(spec(null, 3, { Effect: "Allow", Action: {} }))).toEqual([]);
  });
});
