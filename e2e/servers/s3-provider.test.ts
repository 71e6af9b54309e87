import { randomUUID } from "node:crypto";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { bucketForm } from "@/forms/bucket";
import { memberShape, same } from "@/lib/patch/shape";
import { s3 } from "@/lib/providers/s3";
import { startFakeS3 } from "../fakes/s3";
import { RULES_CEPH_KEEPS, RULES_CEPH_WIDENS } from "../fakes/s3/sample-rules";
import { startCeph } from "./ceph";

const { settings, client, otherUser } = await startCeph();

const connect = (changes = {}) =>
  s3.connect({ ...settings, ...changes }, { folder: "", allowPrivate: true });
const driver = connect().driver("bucket");

const named = (rules) => rules.map((rule) => [rule.ID, rule]);

function newName() {
  const Bucket = `provider-${randomUUID()}`;
  // A bucket that a test left with objects or locked goes when Ceph stops.
  onTestFinished(() => client.deleteBucket({ Bucket }).catch(() => {}));
  return Bucket;
}

async function newBucket() {
  const Bucket = newName();
  await client.createBucket({ Bucket });
  return Bucket;
}

/** Runs a plan, and returns the first step whose result does not read back. */
async function apply(bucket, wanted) {
  for (const step of driver.plan(bucket, await driver.read(bucket), wanted)) {
    await driver.run(bucket, step);
    if (!step.part) continue;
    const shape = memberShape(bucketForm.root.shape, step.part);
    const stored = (await driver.read(bucket))[step.part];
    if (!same(shape, stored, step.to)) return step;
  }
  return undefined;
}

const storedRules = async (Bucket) =>
  (await client.getBucketLifecycleConfiguration({ Bucket })).Rules;

const policyOf = (Effect, Principal, Action, ...Resource) => ({
  Version: "2012-10-17",
  Statement: [{ Effect, Principal, Action, Resource }],
});

describe("testing a connection to Ceph", () => {
  it("succeeds with the right settings", async () => {
    await newBucket();
    expect(await connect().test()).toMatch(/can see [1-9]\d* bucket/);
  });

  it.each([
    ["key", { accessKeyId: "UNKNOWN" }, "credentials", "know this access key"],
    [
      "secret",
      { secretAccessKey: "wrong" },
      "credentials",
      "secret access key",
    ],
    [
      "scheme",
      { endpoint: settings.endpoint.replace("http", "https") },
      "host",
      "`http://`",
    ],
    [
      "path",
      { endpoint: `${settings.endpoint}/console` },
      "host",
      "without a bucket",
    ],
  ])("recognises a wrong %s", async (_, changes, reason, words) => {
    await expect(connect(changes).test()).rejects.toMatchObject({
      reason,
      message: expect.stringContaining(words),
    });
  });

  it("recognises an endpoint that includes a bucket", async () => {
    const endpoint = `${settings.endpoint}/${await newBucket()}`;
    await expect(connect({ endpoint }).test()).rejects.toThrow(
      "without a bucket",
    );
  });

  it("recognises a wrong clock", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_000 });
    onTestFinished(() => vi.useRealTimers());
    await expect(connect().test()).rejects.toMatchObject({
      reason: "clock",
      message: expect.stringContaining("minutes ahead of"),
    });
  });
});

describe("buckets", () => {
  it("creates, lists, empties the configuration of and deletes a bucket", async () => {
    const Bucket = newName();
    expect(await driver.read(Bucket)).toBeUndefined();

    const cors = [{ AllowedOrigins: ["*"], AllowedMethods: ["GET"] }];
    const tags = { team: "a & b", empty: "" };
    const lifecycle = RULES_CEPH_KEEPS;
    const wanted = { versioning: "Enabled", cors, tags, lifecycle };
    expect(await apply(Bucket, wanted)).toBeUndefined();
    expect(await driver.list()).toContainEqual({ value: Bucket });
    expect((await client.getBucketCors({ Bucket })).CORSRules).toEqual(cors);
    expect((await client.getBucketTagging({ Bucket })).TagSet).toEqual([
      { Key: "empty", Value: "" },
      { Key: "team", Value: "a & b" },
    ]);

    await apply(Bucket, { versioning: "Suspended", cors: [], tags: {} });
    expect(await driver.read(Bucket)).toEqual({ versioning: "Suspended" });

    await apply(Bucket, undefined);
    await expect(client.headBucket({ Bucket })).rejects.toMatchObject({
      name: "NotFound",
    });
  });

  it("reads a bucket with nothing set as an empty spec", async () => {
    expect(await driver.read(await newBucket())).toEqual({});
  });

  it("creates a bucket although the region is not one of Ceph's", async () => {
    const bucket = newName();
    const elsewhere = connect({ region: "eu-west-1" }).driver("bucket");
    await elsewhere.run(bucket, elsewhere.plan(bucket, undefined, {})[0]);
    expect(await driver.read(bucket)).toEqual({});
  });

  it("says when a name belongs to someone else", async () => {
    const Bucket = newName();
    await otherUser.client.createBucket({ Bucket });
    onTestFinished(() => otherUser.client.deleteBucket({ Bucket }));
    await expect(driver.read(Bucket)).rejects.toMatchObject({
      reason: "denied",
    });
    await expect(
      driver.run(Bucket, driver.plan(Bucket, undefined, {})[0]),
    ).rejects.toThrow("someone else has that name");
  });

  it("refuses to delete a bucket that holds an object", async () => {
    const Bucket = await newBucket();
    await client.putObject({ Bucket, Key: "keep", Body: "me" });
    await expect(apply(Bucket, undefined)).rejects.toThrow(
      "still holds objects",
    );
    expect((await client.listObjectsV2({ Bucket })).KeyCount).toBe(1);
    await client.deleteObject({ Bucket, Key: "keep" });
  });
});

describe("lifecycle rules", () => {
  it.each(named(RULES_CEPH_KEEPS))(
    "reads back a rule with %s as written",
    async (_, rule) => {
      const bucket = await newBucket();
      expect(await apply(bucket, { lifecycle: [rule] })).toBeUndefined();
      expect(await driver.read(bucket)).toEqual({ lifecycle: [rule] });
    },
  );

  it.each(named(RULES_CEPH_WIDENS))(
    "never enables a rule with %s, which Ceph drops",
    async (_, rule) => {
      const bucket = await newBucket();
      expect(await apply(bucket, { lifecycle: [rule] })).toMatchObject({
        preparatory: true,
      });
      expect(await storedRules(bucket)).toMatchObject([{ Status: "Disabled" }]);
    },
  );

  it.each([1, 2])(
    "keeps the prefix of someone else's rule with %i tags when a rule is added",
    async (amount) => {
      const Bucket = await newBucket();
      const Tags = ["z", "a"]
        .slice(0, amount)
        .map((Key) => ({ Key, Value: "1" }));
      const theirs = {
        ID: "a-theirs",
        Status: "Enabled",
        Filter: { And: { Prefix: "logs/", Tags } },
        Expiration: { Days: 1 },
      };
      await client.putBucketLifecycleConfiguration({
        Bucket,
        LifecycleConfiguration: { Rules: [theirs] },
      });
      const [before] = await storedRules(Bucket);
      expect(before.Filter.Prefix).toBe("logs/");

      const { lifecycle } = await driver.read(Bucket);
      const mine = { ...RULES_CEPH_KEEPS[0], ID: "b-mine" };
      expect(
        await apply(Bucket, { lifecycle: [...lifecycle, mine] }),
      ).toBeUndefined();
      expect((await storedRules(Bucket))[0]).toEqual(before);
    },
  );

  it("keeps the prefix when given a filter in Ceph's own spelling", async () => {
    const bucket = await newBucket();
    const Tags = ["a", "b"].map((Key) => ({ Key, Value: "1" }));
    const Filter = { Prefix: "logs/", And: { Tags } };
    await apply(bucket, { lifecycle: [{ ...RULES_CEPH_KEEPS[0], Filter }] });
    expect(await storedRules(bucket)).toMatchObject([
      { Status: "Enabled", Filter },
    ]);
  });

  it("has nothing to do a second time, although Ceph sorts rules and names them", async () => {
    const bucket = await newBucket();
    const unnamed = { ...RULES_CEPH_KEEPS[0], ID: undefined };
    const given = { lifecycle: [...RULES_CEPH_KEEPS.toReversed(), unnamed] };
    expect(await apply(bucket, driver.complete(given))).toBeUndefined();
    const live = await driver.read(bucket);
    expect(driver.plan(bucket, live, driver.complete(given))).toEqual([]);
  });

  it("makes only the objects under the prefix fall due", async () => {
    const Bucket = await newBucket();
    const rule = { ...RULES_CEPH_KEEPS[0], Filter: { Prefix: "logs/" } };
    await apply(Bucket, { lifecycle: [rule] });

    async function expiry(Key) {
      await client.putObject({ Bucket, Key, Body: "text" });
      const { Expiration } = await client.headObject({ Bucket, Key });
      await client.deleteObject({ Bucket, Key });
      return Expiration;
    }
    expect(await expiry("logs/today")).toContain(rule.ID);
    expect(await expiry("backups/today")).toBeUndefined();
  });

  it("names the error when Ceph gives no reason", async () => {
    const lifecycle = [{ ...RULES_CEPH_KEEPS[0], Expiration: { Days: 0 } }];
    await expect(apply(await newBucket(), { lifecycle })).rejects.toThrow(
      "(`InvalidArgument`). It gave no reason",
    );
  });

  it("is imitated faithfully by the fake server", async () => {
    const fake = await startFakeS3({ likeCeph: true });
    onTestFinished(() => fake.close());
    const bucket = await newBucket();
    fake.addBucket(bucket);

    const to = [...RULES_CEPH_KEEPS, ...RULES_CEPH_WIDENS];
    const step = { title: "", part: "lifecycle", to };
    await driver.run(bucket, step);
    await connect(fake.settings).driver("bucket").run(bucket, step);

    const scopes = (rules) =>
      rules.map(({ ID, Prefix, Filter }) => ({ ID, Prefix, Filter }));
    expect(scopes(fake.configuration(bucket).lifecycle)).toEqual(
      scopes(await storedRules(bucket)),
    );
  });
});

describe("CORS and policies", () => {
  it("keeps the order of CORS rules, and overlooks Ceph's sorting within them", async () => {
    const Bucket = await newBucket();
    const cors = ["z", "a"].map((ID) => ({
      ID,
      AllowedOrigins: [`https://${ID}.shop.test`, "https://*.app.test"],
      AllowedMethods: ["PUT", "HEAD", "GET"],
      AllowedHeaders: ["x-b", "x-a"],
      ExposeHeaders: ["x-z", "ETag"],
      MaxAgeSeconds: 0,
    }));
    expect(await apply(Bucket, { cors })).toBeUndefined();
    const live = await driver.read(Bucket);
    expect(live.cors.map(({ ID }) => ID)).toEqual(["z", "a"]);
    expect(driver.plan(Bucket, live, { cors })).toEqual([]);
  });

  it("writes a new order of CORS rules, since Ceph stops at the first origin that matches", async () => {
    const bucket = await newBucket();
    const origin = "https://shop.test";
    const cors = ["GET", "PUT"].map((method) => ({
      AllowedOrigins: [origin],
      AllowedMethods: [method],
    }));
    async function mayPut() {
      const answer = await fetch(`${settings.endpoint}/${bucket}/key`, {
        method: "OPTIONS",
        headers: { origin, "access-control-request-method": "PUT" },
      });
      return answer.ok;
    }

    await apply(bucket, { cors });
    expect(await mayPut()).toBe(false);
    await apply(bucket, { cors: cors.toReversed() });
    expect(await mayPut()).toBe(true);
  });

  it("grants another user access, and takes it away again", async () => {
    const Bucket = await newBucket();
    const list = () => otherUser.client.listObjectsV2({ Bucket });
    const policy = policyOf(
      "Allow",
      { AWS: [otherUser.arn] },
      "s3:ListBucket",
      `arn:aws:s3:::${Bucket}`,
    );

    await apply(Bucket, { policy });
    expect(await driver.read(Bucket)).toEqual({ policy });
    expect((await list()).Name).toBe(Bucket);

    await apply(Bucket, { policy: { ...policy, Statement: [] } });
    await expect(list()).rejects.toMatchObject({ name: "AccessDenied" });
  });

  it("points at the policy when one has locked the owner out", async () => {
    const bucket = await newBucket();
    const arn = `arn:aws:s3:::${bucket}`;
    const policy = policyOf("Deny", "*", "s3:*", arn, `${arn}/*`);
    await expect(apply(bucket, { policy })).rejects.toMatchObject({
      reason: "denied",
      message: expect.stringContaining("no policy may deny"),
    });
  });
});
