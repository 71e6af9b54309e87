import { S3 } from "@aws-sdk/client-s3";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeS3 } from "@/e2e/fakes/s3";
import {
  RULES_CEPH_KEEPS,
  RULES_CEPH_WIDENS,
} from "@/e2e/fakes/s3/sample-rules";
import { s3 } from ".";

const cors = [
  {
    ID: "app",
    AllowedOrigins: ["https://*.shop.test"],
    AllowedMethods: ["GET", "PUT"],
    AllowedHeaders: ["x-app-*"],
    ExposeHeaders: ["ETag"],
    MaxAgeSeconds: 0,
  },
];
const policy = {
  Version: "2012-10-17",
  Statement: [
    {
      Effect: "Allow",
      Principal: "*",
      Action: "s3:GetObject",
      Resource: "arn:aws:s3:::media/é/*",
    },
  ],
};
const everything = {
  versioning: "Enabled",
  cors,
  lifecycle: [...RULES_CEPH_KEEPS, ...RULES_CEPH_WIDENS],
  policy,
  tags: JSON.parse('{"team": "a & b", "__proto__": "", "007": "1e3"}'),
};
const [rule] = RULES_CEPH_KEEPS;

async function start(options = {}) {
  const fake = await startFakeS3(options);
  onTestFinished(() => fake.close());
  const driver = s3
    .connect(fake.settings, { folder: "", allowPrivate: true })
    .driver("bucket");

  async function apply(wanted) {
    const live = await driver.read("media");
    for (const step of driver.plan("media", live, wanted)) {
      await driver.run("media", step);
    }
  }
  const write = (part, to) => driver.run("media", { title: "", part, to });
  return { fake, driver, apply, write };
}

async function startWithBucket(configuration = {}, options = {}) {
  const started = await start(options);
  started.fake.addBucket("media", configuration);
  return started;
}

const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable("It should have failed."),
    (error) => error,
  );

describe("reading and writing", () => {
  it.each([
    ["AWS", {}],
    ["AWS in another region", { region: "eu-west-1" }],
    ["temporary credentials", { sessionToken: "token/+=" }],
    ["a server that needs Content-MD5", { requiresContentMd5: true }],
    ["a server that answers CRC32 with 501", { refusesChecksumHeaders: 501 }],
    ["a server that answers CRC32 with 400", { refusesChecksumHeaders: 400 }],
  ])("creates a bucket with every setting on %s", async (_, options) => {
    const { driver, apply } = await start(options);
    expect(await driver.read("media")).toBeUndefined();
    await apply(everything);
    expect(await driver.read("media")).toEqual(everything);
  });

  it("offers a refused checksum only once", async () => {
    const { fake, apply } = await start({ refusesChecksumHeaders: 501 });
    await apply(everything);
    const offers = fake.requests.filter(
      ({ headers }) => headers["x-amz-checksum-crc32"],
    );
    expect(offers).toHaveLength(1);
  });

  it("writes only the part that changed", async () => {
    const { fake, apply } = await startWithBucket(everything);
    await apply({ ...everything, tags: { team: "web" } });
    expect(fake.writes).toEqual([
      { method: "PUT", bucket: "media", part: "tags", value: { team: "web" } },
    ]);
  });

  it("deletes parts that are emptied", async () => {
    const { fake, apply, write } = await startWithBucket(everything);
    await write("cors", []);
    await write("policy", { ...policy, Statement: [] });
    await apply({ versioning: "Enabled", lifecycle: [], tags: {} });
    expect(fake.writes.map(({ method }) => method)).toEqual(
      Array(4).fill("DELETE"),
    );
    expect(fake.configuration("media")).toEqual({ versioning: "Enabled" });
  });

  it("undoes a creation by running its steps backwards", async () => {
    const { fake, driver } = await start();
    const steps = driver.plan("media", undefined, { cors, lifecycle: [rule] });
    for (const step of steps) await driver.run("media", step);
    for (const step of steps.reverse()) {
      await driver.run("media", { ...step, from: step.to, to: step.from });
    }
    expect(fake.configuration("media")).toBeUndefined();
  });

  it("writes legacy and modern rules in one form", async () => {
    const { fake, write } = await startWithBucket();
    const { Filter, ...legacy } = { ...rule, ID: "old", Prefix: "logs/" };
    await write("lifecycle", [rule, legacy]);
    expect(
      fake.configuration("media").lifecycle.map((rule) => rule.Filter),
    ).toEqual([Filter, { Prefix: "logs/" }]);
  });

  it("reads Ceph's misshapen filters as they were written", async () => {
    const { driver, apply } = await start({ likeCeph: true });
    await apply({ lifecycle: RULES_CEPH_KEEPS });
    const { lifecycle } = await driver.read("media");
    expect(new Set(lifecycle)).toEqual(new Set(RULES_CEPH_KEEPS));
  });

  it.each([
    [{}, {}],
    [{ Prefix: "logs/" }, { Prefix: "logs/" }],
    [{ Prefix: "logs/", Filter: {} }, { Prefix: "logs/" }],
    [{ Prefix: "", Filter: { Prefix: "logs/" } }, { Prefix: "logs/" }],
  ])("reads the scope %j as the filter %j", async (scope, Filter) => {
    const lifecycle = [{ ...rule, Filter: undefined, ...scope }];
    const { driver } = await startWithBucket({ lifecycle });
    expect(await driver.read("media")).toEqual({
      lifecycle: [{ ...rule, Filter }],
    });
  });

  it("keeps the bucket's minimum size for transitions", async () => {
    const { fake, apply } = await startWithBucket();
    const { endpoint, region, ...credentials } = fake.settings;
    const other = new S3({
      endpoint,
      region,
      credentials,
      defaultsMode: "standard",
    });
    await other.putBucketLifecycleConfiguration({
      Bucket: "media",
      LifecycleConfiguration: { Rules: [rule] },
      TransitionDefaultMinimumObjectSize: "varies_by_storage_class",
    });

    await apply({ lifecycle: RULES_CEPH_KEEPS });
    expect(
      await other.getBucketLifecycleConfiguration({ Bucket: "media" }),
    ).toMatchObject({
      Rules: { length: RULES_CEPH_KEEPS.length },
      TransitionDefaultMinimumObjectSize: "varies_by_storage_class",
    });
  });

  it.each([
    [{ ArchiveZone: "" }, "`ArchiveZone`"],
    [{ Prefix: "\n" }, "line break"],
  ])(
    "will not write back a rule without its filter %j",
    async (Filter, words) => {
      const lifecycle = [{ ...rule, Filter }];
      const { fake, write } = await startWithBucket({ lifecycle });
      await expect(write("lifecycle", [rule])).rejects.toThrow(words);
      expect(fake.writes).toEqual([]);
    },
  );

  it("will not store a prefix that it would read back as all objects", async () => {
    const { write } = await startWithBucket();
    await expect(
      write("lifecycle", [{ ...rule, Filter: { Prefix: " \n" } }]),
    ).rejects.toThrow("line break");
  });

  it("reads a part that the server lacks as absent, and says so on writing it", async () => {
    const { driver, write } = await startWithBucket(
      { tags: { a: "b" } },
      { notImplemented: ["cors"] },
    );
    expect(await driver.read("media")).toEqual({ tags: { a: "b" } });
    expect(await failureOf(write("cors", cors))).toMatchObject({
      reason: "refused",
      message: expect.stringContaining("does not support"),
      details: { unclear: false },
    });
  });

  it("lists every page of buckets", async () => {
    const { fake, driver } = await start({ pageSize: 2 });
    const names = ["aaa", "bbb", "ccc", "ddd", "eee"];
    names.forEach((name) => fake.addBucket(name));
    expect(await driver.list()).toEqual(names.map((value) => ({ value })));
  });

  it("never empties a bucket in order to delete it", async () => {
    const { fake, apply } = await startWithBucket({ cors });
    fake.addObjects("media", [{ key: "photo.jpg" }]);
    expect(await failureOf(apply(undefined))).toMatchObject({
      reason: "refused",
      message: expect.stringContaining("still holds objects"),
    });
    expect(fake.writes).toEqual([]);
  });

  it("sends nothing for a name that would reach an object", async () => {
    const { fake, driver } = await start();
    const deletion = { title: "", from: {}, to: undefined };
    await expect(driver.run("media/photo.jpg", deletion)).rejects.toThrow(
      "name",
    );
    await expect(driver.read("..")).rejects.toThrow("name");
    expect(fake.requests).toEqual([]);
  });
});

describe("failures", () => {
  it.each([
    [{ type: "error", status: 500, afterWriting: true }, "unavailable", true],
    [{ type: "reset", afterWriting: true }, "unavailable", true],
    [{ type: "garbage", status: 502 }, "unavailable", true],
    [{ type: "garbage" }, "host", true],
    [{ type: "error", status: 409 }, "unavailable", false],
    [{ type: "error", status: 429 }, "unavailable", false],
    [{ type: "error", status: 403 }, "denied", false],
    [{ type: "error", status: 400 }, "refused", false],
  ])("tries a write once when it meets %j", async (fault, reason, unclear) => {
    const { fake, write } = await startWithBucket();
    fake.fail({ method: "PUT" }, fault);
    expect(await failureOf(write("cors", cors))).toMatchObject({
      name: "ProviderError",
      reason,
      details: { unclear },
    });
    expect(fake.requests).toHaveLength(1);
  });

  it("passes on how long the server asks it to wait", async () => {
    const { fake, driver } = await startWithBucket();
    fake.fail({ part: "tags" }, { type: "error", status: 503, retryAfter: 2 });
    expect(await failureOf(driver.read("media"))).toMatchObject({
      reason: "unavailable",
      details: { retryAfter: 2000, unclear: false },
    });
  });

  it.each(["versioning", "cors", "lifecycle", "policy", "tags"])(
    "never takes a broken answer about %s for an empty one",
    async (part) => {
      const { fake, driver } = await startWithBucket(everything);
      for (const fault of [
        { type: "garbage" },
        { type: "garbage", status: 404 },
        { type: "garbage", body: "{" },
        { type: "garbage", body: "<LifecycleConfiguration><Rule>" },
        { type: "error", status: 200 },
        { type: "reset" },
      ]) {
        fake.fail({ part }, fault);
        expect(await failureOf(driver.read("media"))).toMatchObject({
          name: "ProviderError",
        });
      }
    },
  );

  it("names the permission that is missing", async () => {
    const { fake, driver } = await startWithBucket();
    fake.fail({ part: "policy" }, { type: "error", status: 403 });
    await expect(driver.read("media")).rejects.toThrow("`s3:GetBucketPolicy`");
  });

  it("quotes the server's reason for a refusal", async () => {
    const { write } = await startWithBucket();
    await expect(
      write("cors", [{ ...cors[0], AllowedMethods: ["PATCH"] }]),
    ).rejects.toThrow("Unsupported method PATCH");
  });

  it("names the region that a bucket is really in", async () => {
    const { fake, driver } = await startWithBucket();
    const headers = { "x-amz-bucket-region": "eu-west-1" };
    fake.fail({ times: Infinity }, { type: "error", status: 301, headers });
    await expect(driver.read("media")).rejects.toThrow("region `eu-west-1`");
  });
});
