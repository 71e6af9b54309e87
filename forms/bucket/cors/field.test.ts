import { describe, expect, it } from "vitest";
import { describeValue } from "@/lib/schema/describe";
import { openEditor } from "@/e2e/bucket-editor";
import { cors } from "./field";

const rule = (changes) => ({
  AllowedOrigins: ["https://example.com"],
  AllowedMethods: ["GET"],
  ...changes,
});
const open = (changes) => openEditor({ cors: [rule(changes)] });
const many = (length, changes) =>
  openEditor({ cors: Array.from({ length }, () => rule(changes)) });

describe("CORS rules", () => {
  it.each([
    [{ AllowedOrigins: [] }, "AllowedOrigins"],
    [{ AllowedOrigins: ["*", ""] }, "AllowedOrigins/1"],
    [{ AllowedOrigins: ["https://*.*.test"] }, "AllowedOrigins/0"],
    [{ AllowedMethods: [] }, "AllowedMethods"],
    [{ AllowedMethods: ["GET", "OPTIONS"] }, "AllowedMethods/1"],
    [{ AllowedMethods: ["PATCH"] }, "AllowedMethods/0"],
    [{ AllowedHeaders: ["*-*"] }, "AllowedHeaders/0"],
    [{ MaxAgeSeconds: -1 }, "MaxAgeSeconds"],
    [{ ID: "x".repeat(256) }, "ID"],
  ])("refuse %j", (changes, pointer) => {
    expect(open(changes).pointers()).toEqual([`/cors/0/${pointer}`]);
  });

  it("stop at 100 rules and at 64 KB", () => {
    expect(many(100).pointers()).toEqual([]);
    expect(many(101).pointers()).toEqual(["/cors"]);
    const large = { AllowedHeaders: ["x".repeat(1000)] };
    expect(many(55, large).pointers()).toEqual([]);
    expect(many(60, large).issues()[0].message).toContain("limit is 64 KB");
  });

  it.each([
    "*",
    "null",
    "https://*.shop.test",
    "http://localhost:3000",
    "http://[::1]:8080",
    "capacitor://localhost",
  ])("accept the origin %s", (origin) => {
    const editor = open({
      AllowedOrigins: [origin],
      AllowedHeaders: ["x-app-*"],
      MaxAgeSeconds: 0,
    });
    expect(editor.issues()).toEqual([]);
  });

  it.each([
    ["https://a.test/", "https://a.test", "trailing slash"],
    ["https://a.test/app/*", "https://a.test", "path"],
    ["https://A.test", "https://a.test", "lower case"],
    ["a.test", "https://a.test", "scheme"],
    ["localhost:3000", "http://localhost:3000", "scheme"],
    ["*.a.test", "https://*.a.test", "plain HTTP"],
    ["https://a.test:443", "https://a.test", "default port"],
    [" https://a.test", "https://a.test", "spaces"],
  ])("warn of the origin %j and offer %s", (typed, meant, cause) => {
    const editor = open({ AllowedOrigins: ["*", typed] });
    expect(editor.issues()).toMatchObject([
      {
        path: ["cors", 0, "AllowedOrigins", 1],
        severity: "warning",
        message: expect.stringContaining(cause),
      },
    ]);
    expect(editor.fix().spec().cors[0].AllowedOrigins).toEqual(["*", meant]);
    expect(editor.issues()).toEqual([]);
  });

  it("do not list an origin twice after a fix", () => {
    const editor = open({
      AllowedOrigins: ["https://a.test", "https://a.test/"],
    });
    expect(editor.fix().spec().cors[0].AllowedOrigins).toEqual([
      "https://a.test",
    ]);
  });

  it("read as sentences", () => {
    const sentence = (changes) => describeValue(cors.row, rule(changes));
    expect(sentence({ AllowedMethods: ["GET", "PUT"] })).toBe(
      "Allow GET and PUT from `https://example.com`",
    );
    expect(sentence({ AllowedOrigins: ["*"] })).toBe(
      "Allow GET from any origin",
    );
    expect(sentence({ AllowedOrigins: ["a", "b", "c", "d"] })).toBe(
      "Allow GET from `a`, `b` and 2 more",
    );
  });

  it("say what they still lack", () => {
    const sentence = (row) => describeValue(cors.row, row);
    expect(sentence({})).toBe("New rule, with no origins or methods yet");
    expect(sentence({ AllowedMethods: ["GET"] })).toBe(
      "Allow GET (no origins yet)",
    );
    expect(sentence({ AllowedOrigins: ["*"] })).toBe(
      "Allow requests from any origin (no methods yet)",
    );
  });

  it("have presets that lack nothing but an origin, and can be added twice", () => {
    const rules = [];
    for (const { value } of [...cors.presets, ...cors.presets]) {
      rules.push(cors.completeRow(rule(value), rules));
    }
    expect(openEditor({ cors: rules }).issues()).toEqual([]);
  });
});
