import { paginateListObjectsV2, S3 } from "@aws-sdk/client-s3";
import { expect, it, onTestFinished } from "vitest";
import { startFakeS3 } from "@/e2e/fakes/s3";

// Other tests rely on the fake's strictness, so the bare SDK checks it here.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";

const Bucket = "media";

async function start(options = {}) {
  const fake = await startFakeS3(options);
  onTestFinished(() => fake.close());
  fake.addBucket(Bucket);
  const { endpoint, region, ...credentials } = fake.settings;
  const client = new S3({
    endpoint,
    region,
    credentials,
    defaultsMode: "standard",
    maxAttempts: 1,
  });
  const enableVersioning = () =>
    client.putBucketVersioning({
      Bucket,
      VersioningConfiguration: { Status: "Enabled" },
    });
  const versioning = async () =>
    (await client.getBucketVersioning({ Bucket })).Status;
  return { fake, client, enableVersioning, versioning };
}

const Tag = { Key: "a", Value: "b" };

it.each([
  [{ Filter: undefined }, "MalformedXML"],
  [{ Filter: { Prefix: "a", Tag } }, "MalformedXML"],
  [
    { Expiration: { Days: 1, ExpiredObjectDeleteMarker: true } },
    "MalformedXML",
  ],
  [{ NoncurrentVersionExpiration: {} }, "MalformedXML"],
  [{ Expiration: undefined }, "InvalidRequest"],
  [{ Filter: { And: { Tags: [Tag, Tag] } } }, "InvalidRequest"],
  [
    {
      Filter: { Tag },
      AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 },
    },
    "InvalidRequest",
  ],
  [{ Expiration: { Days: 0 } }, "InvalidArgument"],
  [{ Expiration: { Date: new Date("2040-01-01T12:00Z") } }, "InvalidArgument"],
  [
    { Transitions: [{ Days: 29, StorageClass: "STANDARD_IA" }] },
    "InvalidArgument",
  ],
  [{ Transitions: [{ Days: 90, StorageClass: "GLACIER" }] }, "InvalidArgument"],
])("refuses a lifecycle rule with %j as %s", async (change, name) => {
  const { fake, client } = await start();
  const rule = { Status: "Enabled", Filter: {}, Expiration: { Days: 90 } };
  await expect(
    client.putBucketLifecycleConfiguration({
      Bucket,
      LifecycleConfiguration: { Rules: [{ ...rule, ...change }] },
    }),
  ).rejects.toMatchObject({ name });
  expect(fake.writes).toEqual([]);
});

it.each([
  [{ requiresContentMd5: true }, "InvalidRequest"],
  [{ refusesChecksumHeaders: 501 }, "NotImplemented"],
  [{ refusesChecksumHeaders: 400 }, "InvalidArgument"],
])("refuses the SDK's own checksum with %j", async (options, name) => {
  const { enableVersioning } = await start(options);
  await expect(enableVersioning()).rejects.toMatchObject({ name });
});

it("shows the old value for as many reads as it was told to", async () => {
  const { enableVersioning, versioning } = await start({ staleReads: 2 });
  await enableVersioning();
  const reads = [await versioning(), await versioning(), await versioning()];
  expect(reads).toEqual([undefined, undefined, "Enabled"]);
});

it("holds a write until it is released", async () => {
  const { fake, enableVersioning, versioning } = await start();
  const held = fake.hold({ method: "PUT" });
  const writing = enableVersioning();
  await held.reached;
  expect(await versioning()).toBeUndefined();
  held.release();
  await writing;
  expect(await versioning()).toBe("Enabled");
});

it("lets someone else edit just before a chosen request", async () => {
  const { fake, versioning } = await start();
  fake.before({ part: "versioning", skip: 1 }, () =>
    fake.edit(Bucket, { versioning: "Suspended" }),
  );
  expect([await versioning(), await versioning()]).toEqual([
    undefined,
    "Suspended",
  ]);
});

it("can write and then report a failure", async () => {
  const { fake, enableVersioning } = await start();
  fake.fail({}, { type: "error", status: 500, afterWriting: true });
  await expect(enableVersioning()).rejects.toMatchObject({
    name: "InternalError",
  });
  expect(fake.configuration(Bucket)).toEqual({ versioning: "Enabled" });
});

it("lists objects a page at a time", async () => {
  const { fake, client } = await start({ pageSize: 2 });
  const keys = ["a/3", "a/1 (x)", "a/2", "a/deep/1", "b/1"];
  fake.addObjects(
    Bucket,
    keys.map((key) => ({ key })),
  );

  const pages = [];
  const input = { Bucket, Prefix: "a/", Delimiter: "/" };
  for await (const page of paginateListObjectsV2({ client }, input)) {
    const entries = [...page.Contents, ...(page.CommonPrefixes ?? [])];
    pages.push(entries.map(({ Key, Prefix }) => Key ?? Prefix));
  }
  expect(pages).toEqual([
    ["a/1 (x)", "a/2"],
    ["a/3", "a/deep/"],
  ]);
});
