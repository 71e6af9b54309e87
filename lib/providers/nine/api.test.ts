import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startFakeNine } from "@/e2e/fakes/nine";
import { createNine } from ".";

async function start(options = {}) {
  const nine = await startFakeNine(options);
  onTestFinished(nine.close);
  const connect = (settings = {}, network = {}, allowPrivate = true) =>
    createNine(network).connect(
      { ...nine.settings, ...settings },
      { folder: "", allowPrivate },
    );
  const sent = (method, plural) =>
    nine.requests.filter((r) => r.method === method && r.plural === plural);
  return { nine, connect, sent, buckets: connect().driver("nine-bucket") };
}

const at = { location: "nine-cz42" };
const step = (from, to) => ({ title: "", from, to });
const failure = (reason, words, details = {}) => ({
  reason,
  message: expect.stringContaining(words),
  details,
});

describe("signing in", () => {
  test("clients of one connection share a token, and others do not get it", async () => {
    const { connect, sent } = await start();
    const results = await Promise.all([connect().test(), connect().test()]);
    expect(results[0]).toContain("`acme` has 0 buckets and 0 applications");
    expect(sent("POST", "token")).toHaveLength(1);

    await expect(
      connect({ clientSecret: "wrong" }).test(),
    ).rejects.toMatchObject(failure("credentials", "client ID and secret"));
    await expect(connect({}, {}, false).test()).rejects.toMatchObject({
      reason: "forbidden-address",
    });
  });

  test("a token is replaced before it expires", async () => {
    const { nine, buckets, sent } = await start({ tokenLifetime: 1000 });
    await buckets.list();
    vi.useFakeTimers({ now: Date.now() + 900_000, toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    await buckets.list();
    expect(sent("POST", "token")).toHaveLength(2);
    expect(nine.requests.map(({ status }) => status)).not.toContain(401);
  });

  test("a refused token is replaced once", async () => {
    const { nine, buckets, sent } = await start();
    await buckets.list();
    nine.expireTokens();
    expect(await buckets.list()).toEqual([]);

    nine.fail({ times: Infinity }, { type: "error", status: 401 });
    await expect(buckets.list()).rejects.toMatchObject(
      failure("credentials", "expired or been revoked"),
    );
    expect(sent("POST", "token")).toHaveLength(3);
  });

  test("a static token needs no token endpoint", async () => {
    const { nine, connect, sent } = await start();
    await connect({
      clientId: undefined,
      clientSecret: undefined,
      token: nine.staticToken,
    }).test();
    expect(sent("POST", "token")).toEqual([]);
  });

  test.each([
    [{ type: "reset" }, "unavailable"],
    [{ type: "error", status: 503 }, "unavailable"],
    [{ type: "garbage" }, "host"],
  ])(
    "a token endpoint's fault %j is neither unclear nor remembered",
    async (fault, reason) => {
      const { nine, buckets } = await start();
      nine.fail({ plural: "token" }, fault);
      const error = await buckets.list().catch((error) => error);
      expect([error.reason, error.details.unclear]).toEqual([
        reason,
        undefined,
      ]);
      expect(await buckets.list()).toEqual([]);
    },
  );

  test("either address on a private network needs an administrator", async () => {
    const { nine } = await start();
    const needs = (settings) =>
      createNine().needsAdministrator({ ...nine.settings, ...settings });
    expect(await needs({ baseUrl: undefined })).toBe(true);
    expect(await needs({ tokenUrl: undefined })).toBe(true);
    expect(await needs({ baseUrl: undefined, tokenUrl: undefined })).toBe(
      false,
    );
  });
});

test("a list is paged to its end, and starts over when it expires", async () => {
  const { nine, connect } = await start({ pageSize: 2 });
  for (const name of "abcde") nine.add("bucketusers", name, at);
  nine.fail({ plural: "bucketusers", skip: 2 }, { type: "error", status: 410 });
  const users = await connect().options("bucket-users", {});
  expect(users).toEqual(
    [..."abcde"].map((value) => ({ value, hint: "nine-cz42" })),
  );

  nine.fail({ times: Infinity }, { type: "error", status: 410 });
  await expect(connect().options("bucket-users", {})).rejects.toMatchObject(
    failure("unavailable", "kept expiring"),
  );
});

test.each([
  [{ status: 402 }, failure("refused", "billing")],
  [{ status: 403 }, failure("denied", "the role `admin`")],
  [
    {
      status: 403,
      message: 'admission webhook "x" denied the request: too many',
    },
    failure("refused", "too many"),
  ],
  [{ status: 404 }, failure("host", "API address")],
  [
    { status: 429, retryAfter: 3 },
    failure("unavailable", "Wait", { retryAfter: 3000, unclear: false }),
  ],
  [{ status: 504 }, failure("unavailable", "Try again", { unclear: true })],
  [
    { type: "garbage" },
    failure("host", "not as Nine's API does", { unclear: true }),
  ],
])("a write that meets %j says what to do", async (fault, expected) => {
  const { nine, buckets } = await start();
  nine.fail({ method: "POST" }, { type: "error", ...fault });
  await expect(buckets.run("media", step(undefined, at))).rejects.toMatchObject(
    expected,
  );
});

test("only Nine's own 404 means that a bucket is missing", async () => {
  const { nine, connect, buckets } = await start();
  expect(await buckets.read("media")).toBeUndefined();
  expect(await buckets.read("../secrets/x")).toBeUndefined();
  nine.fail({}, { type: "garbage", status: 404 });
  await expect(buckets.read("media")).rejects.toMatchObject({ reason: "host" });

  nine.fail({}, { type: "hang" });
  const impatient = connect({}, { answerTimeout: 20 }).driver("nine-bucket");
  await expect(impatient.read("media")).rejects.toMatchObject(
    failure("unavailable", "in time"),
  );
});

test.each([
  [
    { location: "nine-cz41" },
    ["location"],
    "Choose `nine-cz42` or `nine-es34`",
  ],
  [
    { ...at, permissions: [{ role: "boss" }] },
    ["permissions", 0, "role"],
    "Unsupported value: supported values",
  ],
  [{ ...at, cors: {} }, ["cors", "origins"], "Required value"],
  [
    { ...at, lifecyclePolicies: [{ prefx: "a" }] },
    ["lifecyclePolicies", 0, "prefx"],
    "no such setting",
  ],
])("the refusal of %j lands on its field", async (spec, path, words) => {
  const { nine, buckets } = await start();
  await expect(
    buckets.run("media", step(undefined, spec)),
  ).rejects.toMatchObject(
    failure("refused", words, {
      errors: [{ path, message: expect.stringContaining(words) }],
    }),
  );
  expect(nine.object("buckets", "media")).toBeUndefined();
});

describe("writing", () => {
  test("an edit is one minimal merge patch, which is safe to repeat and can be reversed", async () => {
    const { nine, buckets, sent } = await start();
    const cors = { origins: ["*"], allowedHeaders: ["x"] };
    nine.add(
      "buckets",
      "media",
      { ...at, cors, future: 1 },
      { spec: { deletionPolicy: "Orphan" } },
    );
    const { resourceVersion } = nine.object("buckets", "media").metadata;
    const live = await buckets.read("media");
    const wanted = {
      ...live,
      versioning: true,
      cors: { origins: ["*"], maxAge: 3600 },
    };

    const steps = buckets.plan("media", live, wanted);
    expect(steps).toMatchObject([{ guarded: true }]);
    await buckets.run("media", steps[0]);
    await buckets.run("media", steps[0]);
    expect(sent("PATCH", "buckets").map(({ body }) => body)).toEqual([
      {
        metadata: { resourceVersion },
        spec: {
          forProvider: { versioning: true, cors: { allowedHeaders: null } },
        },
      },
    ]);

    await buckets.run("media", step(wanted, live));
    expect(nine.object("buckets", "media").spec).toMatchObject({
      deletionPolicy: "Orphan",
    });
    expect(nine.forProvider("buckets", "media")).toEqual(live);
  });

  test.each(["GET", "PATCH"])(
    "an outside edit just before the %s makes it stale",
    async (method) => {
      const { nine, buckets } = await start();
      nine.add("buckets", "media", at);
      nine.before({ method }, () =>
        nine.edit("buckets", "media", { publicRead: true }),
      );
      await expect(
        buckets.run("media", step(at, { ...at, versioning: true })),
      ).rejects.toMatchObject({ reason: "stale" });
      expect(nine.forProvider("buckets", "media").versioning).toBeUndefined();
    },
  );

  test("a bucket that lingers after deletion counts as gone, but keeps its name", async () => {
    const { nine, buckets } = await start({ readsUntilReady: Infinity });
    nine.add("buckets", "media", at);
    await buckets.run("media", step(at, undefined));

    expect([await buckets.read("media"), await buckets.list()]).toEqual([
      undefined,
      [],
    ]);
    expect((await buckets.observe("media")).state).toEqual({
      phase: "working",
      label: "Deleting",
    });
    await expect(
      buckets.run("media", step(undefined, at)),
    ).rejects.toMatchObject(failure("unavailable", "still deleting"));
    nine.settle();
    await buckets.run("media", step(at, undefined));
    expect(await buckets.observe("media")).toBeUndefined();
  });
});

test("a bucket's status follows its conditions, and tolerates unknown ones", async () => {
  const { nine, buckets } = await start({ readsUntilReady: Infinity });
  const state = async () =>
    Object.values((await buckets.observe("media")).state).join(" ");
  await buckets.run("media", step(undefined, at));
  expect(await state()).toBe("working Creating");
  nine.settle();
  expect(await state()).toBe("ready Available");
  nine.edit("buckets", "media", { versioning: true });
  expect(await state()).toBe("working Updating");

  nine.report("buckets", "media", {
    conditions: [{ type: "Ready", status: "False", reason: "Migrating" }],
  });
  expect(await state()).toBe("unknown Migrating");
  nine.report("buckets", "media", {
    conditions: [{ type: "Synced", status: "False", reason: "ReconcileError" }],
  });
  expect(await state()).toBe("failing ReconcileError");
});

test("a bucket reports its endpoint, usage, missing users and hostnames", async () => {
  const { nine, buckets } = await start({ verifiedHosts: ["a.test"] });
  const permissions = [{ role: "reader", userRefs: [{ name: "ghost" }] }];
  nine.add("buckets", "media", {
    ...at,
    permissions,
    customHostnames: ["a.test", "b.test"],
  });
  nine.report("buckets", "media", {
    atProvider: { bytesUsed: 1536, objectCount: 1200 },
  });

  const { facts, messages, tables } = await buckets.observe("media");
  expect(
    Object.fromEntries(facts.map(({ label, value }) => [label, value])),
  ).toMatchObject({
    "S3 endpoint": { copy: "https://cz42.objects.nineapis.ch" },
    Stored: "1.5 KiB",
    Objects: "1,200",
  });
  expect(messages).toEqual([
    "BucketUser `ghost`: referenced resource not found",
  ]);
  expect(tables[0].rows.map(([, state]) => state.label)).toEqual([
    "Verified",
    "Not verified",
  ]);
  expect(tables[1].rows).toContainEqual([
    { copy: "b.test" },
    "CNAME",
    { copy: "media.cz42.objects.nineapis.ch" },
  ]);
});
