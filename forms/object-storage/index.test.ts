import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { JsonObject } from "@/lib/patch/json";
import { setAt, toPointer } from "@/lib/patch/path";
import { describeChanges, describeValue } from "@/lib/schema/describe";
import { toDraft, toSpec } from "@/lib/schema/draft";
import { isError } from "@/lib/schema/issue";
import { validateChange } from "@/lib/schema/validate-change";
import { objectStorageForm as form } from ".";
import { policies } from "./policy/field";
import { documentOf, readGrid, writeGrid } from "./policy/grid";
import { presets } from "./policy/presets";

const named = (...names: string[]) => names.map((name) => ({ name }));
const open = { name: "public", type: "public", family: "IPv4" };
const closed = {
  name: "app",
  type: "private",
  family: "IPv4",
  uuid: "03baa13a-ab5c-4f92-8282-3cc527dca74c",
};
const reading = documentOf({ bucket: "assets", access: "read" });
const statement = { Effect: "Allow", Action: "s3:*", Resource: "*" };
const withDocument = (document: JsonObject) => ({
  policies: [{ name: "read", document }],
});

const spec = {
  name: "shop",
  region: "europe-1",
  configured_status: "started",
  networks: [open, closed],
  custom_domains: [{ domain_name: "s3.example.com", type: "public" }],
  buckets: named("assets"),
  users: [{ username: "app", policies: named("read") }],
  ...withDocument(reading),
};

const issues = (patch: JsonObject, before?: JsonObject) =>
  validateChange(form.root, before, { ...spec, ...patch }, {});
const faults = (patch: JsonObject, before?: JsonObject) =>
  issues(patch, before)
    .filter(isError)
    .map(({ path }) => toPointer(path));

describe("validation", () => {
  it("accepts a new spec and a full one, and opens them unchanged", () => {
    expect(validateChange(form.root, undefined, form.initial("a"), {})).toEqual(
      [],
    );
    expect(issues({})).toEqual([]);
    expect(form.checks(spec, {})).toEqual([]);
    expect(toSpec(form.root, toDraft(form.root, spec, {}), {})).toEqual(spec);
  });

  it.each<[JsonObject, string]>([
    [{ buckets: named("a/b") }, "/buckets/0/name"],
    [{ buckets: named("..") }, "/buckets/0/name"],
    [{ buckets: named("a", "a") }, "/buckets/1/name"],
    [{ users: [{ username: "a b" }] }, "/users/0/username"],
    [{ users: [{ username: "a".repeat(65) }] }, "/users/0/username"],
    [{ users: [{ username: "a", access_keys: [] }] }, "/users/0/access_keys"],
    [{ groups: [{ name: "g", members: ["app"] }] }, "/groups/0/members"],
    [{ networks: [{ ...open, uuid: closed.uuid }] }, "/networks/0/uuid"],
    [{ networks: [open, { ...closed, uuid: undefined }] }, "/networks/1/uuid"],
    [
      { networks: [open, closed, { ...closed, name: "b" }] },
      "/networks/2/uuid",
    ],
    [{ networks: [closed] }, "/custom_domains"],
    [
      { policies: [{ name: "ECSDenyAll", document: reading }] },
      "/policies/0/name",
    ],
    [{ policies: [{ name: "read" }] }, "/policies/0/document"],
    [withDocument({ Statement: [] }), "/policies/0/document"],
    [
      withDocument({ Statement: [{ ...statement, Principal: "*" }] }),
      "/policies/0/document/Statement/0/Principal",
    ],
    [
      withDocument({ Statement: [{ ...statement, Sid: "x".repeat(6144) }] }),
      "/policies/0/document",
    ],
  ])("refuses case %#, at its field", (patch, pointer) => {
    expect(faults(patch)).toEqual([pointer]);
  });

  it("offers the host name within a pasted address, and only warns of an apex", () => {
    const domain = (domain_name: string) =>
      issues({ custom_domains: [{ domain_name, type: "public" }] });
    expect(domain("https://S3.example.com/")).toMatchObject([
      {
        fix: {
          path: ["custom_domains", 0, "domain_name"],
          value: "s3.example.com",
        },
      },
    ]);
    expect(domain("example.com")).toMatchObject([{ severity: "warning" }]);
  });

  it("refuses edits that UpCloud cannot make", () => {
    expect(faults({ region: "us-1" }, spec)).toEqual(["/region"]);
    const described = [{ name: "read", description: "New", document: reading }];
    expect(faults({ policies: described }, spec)).toEqual([
      "/policies/0/description",
    ]);
    const guarded = { ...spec, termination_protection: true };
    expect(
      faults({ ...guarded, configured_status: "stopped" }, guarded),
    ).toEqual(["/configured_status"]);
  });

  it("offers to detach a policy that is being deleted", () => {
    const [{ path, fix }] = issues({ policies: [] }, spec);
    expect(path).toEqual(["users", 0, "policies", 0, "name"]);
    const fixed = setAt({ ...spec, policies: [] }, fix.path, fix.value);
    expect(faults(fixed, spec)).toEqual([]);
  });

  it("takes anything that a draft may hold", () => {
    const keys = ["name", "username", "type", "policies", "document"];
    const row = fc.dictionary(
      fc.constantFrom(...keys),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constant(reading)),
    );
    const draft = fc.dictionary(
      fc.constantFrom(...Object.keys(form.root.fields)),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.array(row, { maxLength: 2 })),
    );
    fc.assert(
      fc.property(draft, (odd) => {
        expect(() => {
          validateChange(form.root, spec, odd, {});
          describeChanges(form.root, spec, odd);
          form.consequences(spec, odd, {});
          form.consequences(odd, spec, {});
          form.checks(odd, {});
          form.summarize(odd);
        }).not.toThrow();
      }),
      { numRuns: 60 },
    );
  });
});

describe("a policy", () => {
  it("reads as a sentence", () => {
    const document = writeGrid(
      [
        { bucket: "assets", access: "read" },
        { bucket: "media", access: "write", prefix: "in/" },
      ],
      {
        Statement: [
          { ...statement, Effect: "Deny", Action: "s3:DeleteBucket" },
        ],
      },
    );
    expect(describeValue(policies, [{ name: "app", document }])).toBe(
      "`app` allows reading `assets` and reading and writing `media/in/`; forbids `s3:DeleteBucket` on everything",
    );
  });

  it("gives back the grants that were written, and keeps other statements", () => {
    const grant = fc.record(
      {
        bucket: fc.constantFrom("a", "b.c"),
        access: fc.constantFrom("read", "write"),
        prefix: fc.constantFrom("x/", "é y"),
      },
      { requiredKeys: ["access"], noNullPrototype: true },
    );
    fc.assert(
      fc.property(fc.array(grant), fc.array(grant), (first, second) => {
        const before = writeGrid(first, { Id: "x", Statement: statement });
        const after = writeGrid(second, before);
        expect(readGrid(after)).toEqual(second);
        expect(after.Statement).toHaveLength(second.length * 2 + 1);
        expect(after.Statement.at(-1)).toBe(statement);
        expect(after.Id).toBe("x");
      }),
      { numRuns: 60 },
    );
  });

  it("is unchanged by the server's spelling", () => {
    const [mine, theirs] = [
      statement,
      [{ ...statement, Action: ["s3:*"] }],
    ].map((Statement) => withDocument({ Statement }));
    expect(describeChanges(form.root, mine, theirs)).toEqual([]);
  });

  it.each(presets)(
    "from the preset $label lacks at most a bucket",
    (preset) => {
      const found = issues({ policies: [preset.value] });
      const grants = readGrid(preset.value.document);
      expect(found).toHaveLength(grants.length);
      for (const { message, address } of found) {
        expect([message, address.at(-1)]).toEqual([
          "Choose a bucket.",
          "bucket",
        ]);
      }
    },
  );
});

describe("the checks", () => {
  const writer = (name: string) => ({
    name,
    document: documentOf({ bucket: "assets", access: "write", prefix: name }),
  });
  const user = (username: string, policy: string) => ({
    username,
    policies: named(policy),
  });
  const also = (policy: string) => ({
    users: [{ username: "app", policies: named("read", policy) }],
  });

  it.each<[string, JsonObject]>([
    ["outside the transfer quota", { networks: [open] }],
    ["nothing can reach", { networks: [] }],
    ["anything to every bucket", also("ECSS3FullAccess")],
    ["can take any access", also("IAMFullAccess")],
    ["no policy `typo`", also("typo")],
    ["everything on every bucket", withDocument({ Statement: statement })],
    ["No user or group has `read`", { users: [] }],
    ["`ci` has no policy", { users: [...spec.users, { username: "ci" }] }],
    ["which this service does not have", { buckets: named("other") }],
    ["path-style", { buckets: named("assets", "My_Logs") }],
    ["One pattern", { buckets: named("assets", "a-prod-x", "a-prod-y") }],
    [
      "starts with `/`",
      withDocument(
        documentOf({ bucket: "assets", access: "read", prefix: "/a" }),
      ),
    ],
    [
      "one request queue",
      {
        policies: [writer("a"), writer("b")],
        users: [user("x", "a"), user("y", "b")],
      },
    ],
  ])("say: %s", (words, patch) => {
    expect(form.checks({ ...spec, ...patch }, {})).toMatchObject([
      { message: expect.stringContaining(words) },
    ]);
  });
});
