import { describe, expect, it } from "vitest";
import { setAt } from "@/lib/patch/path";
import { corsChecks } from "./checks";
import { exampleRequest } from "./examples";
import { preflight } from "./preflight";
import { rulesOf } from "./rule";

const rule = (origin, AllowedMethods, more = {}) => ({
  AllowedOrigins: [origin],
  AllowedMethods,
  ...more,
});
const shop = [
  rule("https://*.shop.test", ["PUT"], {
    AllowedHeaders: ["x-app-*"],
    MaxAgeSeconds: 0,
  }),
  rule("*", ["GET", "HEAD"]),
];
const ask = (origin, method, headers = [], dialect = "aws", cors = shop) =>
  preflight(rulesOf({ cors }), { origin, method, headers }, dialect);

describe("a preflight", () => {
  it.each([
    ["https://eu.shop.test", "PUT", ["X-App-Id"], 0],
    ["https://shop.test", "PUT", [], null],
    ["https://eu.shop.test", "GET", [], 1],
    ["https://eu.shop.test", "GET", ["x-app-id"], null],
  ])("from %s with %s %j gets rule %s on AWS", (origin, method, names, index) =>
    expect(ask(origin, method, names).rule).toBe(index),
  );

  it("gets credentials on AWS, except from a rule for any origin", () => {
    expect(ask("https://eu.shop.test", "PUT", ["X-App-Id"]).headers).toEqual({
      "access-control-allow-origin": "https://eu.shop.test",
      "access-control-allow-credentials": "true",
      "access-control-allow-methods": "PUT",
      "access-control-allow-headers": "x-app-id",
      "access-control-max-age": "0",
    });
    expect(ask("https://a.test", "GET").headers).toEqual({
      "access-control-allow-origin": "*",
      "access-control-allow-methods": "GET, HEAD",
    });
  });

  it("is told the nearest rule and what it lacks", () => {
    expect(ask("https://eu.shop.test", "PUT", ["range"])).toMatchObject({
      nearest: 0,
      reason: "Rule 1 allows this origin, but not the header `range`.",
    });
    expect(ask("https://eu.shop.test", "GET", [], "ceph").reason).toContain(
      "never reaches rule 2",
    );
    expect(
      ask("https://eu.shop.test/", "PUT", [], "aws", [shop[0]]).reason,
    ).toContain("without a trailing slash");
  });

  it.each(["*", "https://*", "*.a.test", "*://a.test", "http://localhost:*"])(
    "that is made up for %s is allowed",
    (origin) => {
      const rules = rulesOf({ cors: [rule(origin, ["PUT"])] });
      const request = exampleRequest(rules[0]);
      expect(preflight(rules, request, "aws").allowed).toBe(true);
      expect(new URL(request.origin).origin).toBe(request.origin);
    },
  );
});

describe("the checks", () => {
  const check = (spec) => [...corsChecks(spec, {})];
  const a = (methods, more) => rule("https://a.test", methods, more);
  const publicRead = {
    Statement: {
      Effect: "Allow",
      Principal: "*",
      Action: "s3:GetObject",
      Resource: "arn:aws:s3:::b/*",
    },
  };

  // prettier-ignore
  it.each([
    ["repeats rule 1", { cors: [a(["GET"]), a(["GET"], { ID: "b" })] }],
    ["never used", { cors: [rule("*", ["GET"]), a(["GET"], { MaxAgeSeconds: 5 })] }],
    ["any site send PUT", { cors: [rule("*", ["GET", "PUT"])] }],
    ["AWS allows PUT from `https://a.test`", { cors: [rule("*", ["GET"]), a(["GET", "PUT"])] }],
    ["without a CORS rule", { policy: publicRead }],
  ])("say “%s”, and the fix settles it", (words, spec) => {
    const [{ message, path, fix }, ...more] = check(spec);
    expect(message).toContain(words);
    expect(more).toEqual([]);
    expect(check(setAt(spec, fix.path ?? path, fix.value))).toEqual([]);
  });

  it("offer no move that would break the other rule on Ceph", () => {
    expect(check({ cors: shop })).toEqual([
      { path: ["cors", 1], message: expect.stringContaining("one rule") },
    ]);
  });

  it("find where only Ceph allows a request", () => {
    const cors = [rule("https://app.*.a.test", ["GET"])];
    expect(check({ cors })[0].message).toContain(
      "Ceph allows GET from `https://app.a.test`",
    );
  });

  it("accept half-typed rules", () => {
    expect(check({ cors: [null, {}, { AllowedOrigins: 3 }] })).toEqual([]);
  });
});
