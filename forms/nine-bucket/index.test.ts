import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { located, openForm } from "@/e2e/form-editor";
import { merge } from "@/lib/patch/merge";
import { setAt } from "@/lib/patch/path";
import { inspectSpec } from "@/lib/schema/checks";
import { describeChanges, describeValue } from "@/lib/schema/describe";
import { initialValue } from "@/lib/schema/field";
import { nineBucketForm as form } from ".";
import { tools } from "./tools";

const { root } = form;
const policyField = root.fields.lifecyclePolicies.row;
const policy = (prefix, expireAfterDays, isLive?) =>
  JSON.parse(JSON.stringify({ prefix, expireAfterDays, isLive }));
const expiring = (...lifecyclePolicies) => ({ lifecyclePolicies });
const role = (role, ...names) => ({
  role,
  userRefs: names.map((name) => ({ name })),
});
const inspect = (spec) => inspectSpec(form, spec, {});

const written = {
  location: "nine-cz42",
  cors: { origins: ["https://a.test"] },
  lifecyclePolicies: [policy("tmp/", 7), policy(undefined, 30, false)],
  permissions: [role("reader", "ana")],
  versioning: true,
};

test("what Nine fills in is no difference", () => {
  const stored = {
    ...written,
    storageTier: "standard",
    backendVersion: "v2",
    publicRead: false,
    cors: { ...written.cors, maxAge: 3600 },
    lifecyclePolicies: [policy("tmp/", 7, true), policy(undefined, 30, false)],
  };
  expect(inspect(stored)).toEqual([]);
  expect(describeChanges(root, written, stored)).toEqual([]);
  expect(form.consequences(written, stored, {})).toEqual([]);
});

test("an edit patches only its own setting, and keeps unknown members", () => {
  const editor = openForm(root, {
    ...written,
    cors: { ...written.cors, next: 1 },
  });
  expect(editor.patch()).toEqual({});
  editor.set("cors view branches allowed maxAge", 60);
  expect(editor.patch()).toEqual({ cors: { maxAge: 60 } });
  expect(editor.set("cors view choice").patch()).toEqual({ cors: null });
});

test("allowing other sites needs an origin, and the location is fixed", () => {
  expect(
    located(openForm(root, {}).set("cors view choice", "allowed").issues()),
  ).toEqual(["error /cors"]);
  expect(
    located(openForm(root, written).set("location", "nine-es34").issues()),
  ).toEqual(["error /location"]);
});

test("a new policy is for all objects only once that is chosen", () => {
  const editor = openForm(policyField, initialValue(policyField)).set(
    "expireAfterDays",
    7,
  );
  expect(editor.spec()).toEqual({ prefix: "", expireAfterDays: 7 });
  expect(located(inspect(expiring(editor.spec())))).toEqual([
    "error /lifecyclePolicies/0/prefix",
  ]);

  editor.set("prefix view branches some", "logs/");
  expect(editor.set("prefix view choice", "all").spec()).toEqual({
    expireAfterDays: 7,
  });
  expect(editor.set("prefix view choice", "some").spec()).toEqual(
    policy("logs/", 7),
  );
  expect(editor.set("prefix view branches some").issues()[0].severity).toBe(
    "error",
  );
});

test.each([
  [policy("logs/", 1), "Delete `logs/` after 1 day"],
  [policy(undefined, 30), "Delete all objects after 30 days"],
  [policy("a", 2, false), "Delete old versions of `a` after 2 days"],
])("%j reads as a sentence", (row, sentence) => {
  expect(describeValue(policyField, row)).toBe(sentence);
});

test("two people's edits to different policies, users and origins all survive", () => {
  const edit = (rows, user, origin) => ({
    ...written,
    lifecyclePolicies: rows,
    permissions: [role("reader", "ana", user)],
    cors: { origins: ["https://a.test", origin] },
  });
  const mine = edit(
    [policy("tmp/", 8), policy(undefined, 30, false)],
    "ben",
    "b",
  );
  const theirs = edit(
    [
      policy(undefined, 60, false),
      policy("tmp/", 7, true),
      policy("tmp/", 1, false),
    ],
    "cy",
    "c",
  );
  const merged = merge(root.shape, { base: written, mine, theirs }, () =>
    expect.unreachable(),
  );

  expect(
    describeChanges(root, merged, {
      ...written,
      lifecyclePolicies: [
        policy("tmp/", 8),
        policy(undefined, 60, false),
        policy("tmp/", 1, false),
      ],
      permissions: [role("reader", "ana", "ben", "cy")],
      cors: { origins: ["https://a.test", "b", "c"] },
    }),
  ).toEqual([]);
});

test.each([
  [
    "old versions without versioning",
    expiring(policy("a/", 1, false)),
    "warning /lifecyclePolicies/0/isLive",
  ],
  [
    "a prefix with a wildcard",
    expiring(policy("/logs/*", 1)),
    "warning /lifecyclePolicies/0/prefix",
  ],
  [
    "a policy that another comes before",
    expiring(policy("a/b/", 9), policy("a/", 2)),
    "warning /lifecyclePolicies/0",
  ],
  [
    "the same policy twice",
    expiring(policy("a/", 2), policy("a/", 2, true)),
    "warning /lifecyclePolicies/1",
  ],
  [
    "an origin with a slash",
    { cors: { origins: ["https://a.test/"] } },
    "warning /cors/origins/0",
  ],
  ["public objects without CORS", { publicRead: true }, "warning /cors"],
  [
    "public listing of private objects",
    { publicList: true },
    "warning /publicList",
  ],
  [
    "a URL as a hostname",
    { customHostnames: ["https://Img.a.test/"] },
    "error /customHostnames/0",
  ],
])("%s is pointed out, and its fix settles it", (_, spec, place) => {
  const issues = inspect(spec);
  expect(located(issues)).toEqual([place]);
  const { path, value } = issues[0].fix;
  expect(inspect(setAt(spec, path, value))).toEqual([]);
});

test.each([
  [{ encryption: true }, "always encrypted"],
  [expiring({ Prefix: "a/", expireAfterDays: 1 }), "Did you mean `prefix`?"],
  [expiring(policy("a/")), "Enter 1 day or more"],
  [expiring(policy("a/", 1.5)), "whole number"],
  [expiring(policy(5, 1)), "Enter text"],
  [expiring(policy("a/", 1, "no")), "true or false"],
  [{ permissions: [role("admin", "ana")] }, "reader, writer"],
  [{ cors: [] }, "an object"],
  [{ cors: {} }, "at least one"],
])("%j gets advice", (spec, advice) => {
  expect(inspect(spec).map(({ message }) => message)).toEqual([
    expect.stringContaining(advice),
  ]);
});

describe("consequences", () => {
  const logs = expiring(policy("logs/", 30));
  const origins = (...origins) => ({ cors: { origins } });
  const roles = (...permissions) => ({ permissions });

  test.each([
    [
      {},
      expiring(policy(undefined, 9)),
      "destroys A policy permanently deletes ALL objects in the bucket after 9 days",
    ],
    [logs, expiring(policy("logs/", 29)), "destroys"],
    [logs, expiring(policy("log", 30)), "destroys"],
    [
      logs,
      expiring(policy("logs/", 30, false)),
      "destroys A policy permanently deletes old versions",
    ],
    [logs, expiring(policy("logs/")), "destroys"],
    [logs, expiring(policy("logs/old/", 31)), undefined],
    [logs, {}, undefined],
    [
      { versioning: true },
      { ...logs, versioning: true },
      "destroys A policy deletes `logs/`",
    ],
    [{ ...logs, versioning: true }, logs, "destroys Without versioning"],
    [{ versioning: true }, {}, "notice From now on"],
    [{}, { versioning: true }, "notice No lifecycle policy"],
    [{}, { publicRead: true }, "widens Anyone on the internet may now read"],
    [{}, { publicList: true }, "widens Anyone on the internet may now list"],
    [{ publicRead: true }, {}, "narrows"],
    [{}, roles(role("reader", "a", "b")), "widens `a` and `b` may now read."],
    [
      roles(role("reader", "a")),
      roles(role("writer", "a")),
      "widens `a` may now read and write.",
    ],
    [
      roles(role("writer", "a")),
      roles(role("reader", "a")),
      "narrows `a` may now only read.",
    ],
    [
      roles(role("writer", "a")),
      roles(role("writer", "a"), role("reader", "a")),
      undefined,
    ],
    [roles(role("reader", "a")), {}, "narrows `a` may no longer"],
    [origins("https://a.test"), origins("*"), "widens Pages from any origin"],
    [
      origins("*"),
      origins("https://a.test"),
      "narrows Pages from origins that are not listed",
    ],
    [
      origins("*"),
      { cors: { origins: ["*"], allowedHeaders: ["*"] } },
      "widens",
    ],
    [{ customHostnames: ["a.test"] }, {}, "narrows Links to `a.test`"],
  ])("from %j to %j: %s", (before, after, expected) => {
    const found = form
      .consequences(before, after, {})
      .map(({ effect, message }) => `${effect} ${message}`);
    expect(found).toEqual(expected ? [expect.stringContaining(expected)] : []);
  });

  test("an edit is destructive exactly if some object is deleted sooner", () => {
    const prefixes = [undefined, "a", "a/", "a/b", "b"];
    const policies = fc.array(
      fc
        .tuple(fc.constantFrom(...prefixes), fc.integer({ min: 1, max: 3 }))
        .map((row) => policy(...row)),
      { maxLength: 3 },
    );
    const simulation = tools.simulations.find(
      ({ type }) => type === "lifecycle",
    );
    const expiry = (rows, key) =>
      simulation.run(expiring(...rows), { key, lastModified: "2030-01-01" }, {})
        .expiresAt ?? "never";

    fc.assert(
      fc.property(policies, policies, (before, after) => {
        const sooner = prefixes
          .map((prefix = "") => `${prefix}x`)
          .some((key) => expiry(after, key) < expiry(before, key));
        const found = form.consequences(
          expiring(...before),
          expiring(...after),
          {},
        );
        expect(found.some(({ effect }) => effect === "destroys")).toBe(sooner);
      }),
      { numRuns: 100 },
    );
  });
});

test("a request is allowed by its origin and headers, whatever its method", () => {
  const simulation = tools.simulations.find(({ type }) => type === "cors");
  const ask = (spec, origin, ...headers) =>
    simulation.run(spec, { origin, method: "PUT", headers }, {}).allowed;
  const spec = {
    cors: { origins: ["https://a.test"], allowedHeaders: ["Range"] },
  };

  expect(ask(spec, "https://a.test", "range")).toBe(true);
  expect(ask(spec, "https://a.test", "x-id")).toBe(false);
  expect(ask(spec, "https://b.test")).toBe(false);
  expect(ask({}, "https://a.test")).toBe(false);
});
