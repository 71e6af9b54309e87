import { randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { addResource, startFormwork, succeeds } from "@/e2e/api/harness";
import { addConnection } from "@/e2e/api/harness/s3";
import { expiry } from "@/e2e/api/harness/specs";
import { fateOf } from "@/forms/bucket/lifecycle/simulate";
import { startCeph } from "./ceph";

const { settings, client } = await startCeph();
const { workspace } = await startFormwork();
const connection = await addConnection(workspace, settings);

async function newBucket(spec = {}) {
  const Bucket = `lifecycle-${randomUUID()}`;
  const bucket = await addResource(workspace, {
    name: Bucket,
    connection,
    spec,
  });
  onTestFinished(async () => {
    const { Versions = [], DeleteMarkers = [] } =
      await client.listObjectVersions({ Bucket });
    for (const { Key, VersionId } of [...Versions, ...DeleteMarkers]) {
      await client.deleteObject({ Bucket, Key, VersionId });
    }
    await client.deleteBucket({ Bucket });
  });
  const put = (Key, Body = "x", tags = {}) =>
    client.putObject({
      Bucket,
      Key,
      Body,
      Tagging: String(new URLSearchParams(tags)) || undefined,
    });
  return { Bucket, bucket, put };
}

const after = (Days) => ({ Expiration: { Days } });
const Tags = [
  { Key: "a", Value: "1" },
  { Key: "b", Value: "2" },
];

test("the tester names the rule and the time that Ceph does", async () => {
  const on = (Date) => ({ Expiration: { Date } });
  const lifecycle = [
    expiry("audit", after(400)),
    expiry("a", { Filter: { Prefix: "a" }, ...after(20) }),
    expiry("logs"),
    expiry("logs/debug", after(1)),
    expiry("off", { Status: "Disabled" }),
    expiry("dated", on("2040-01-01T00:00:00Z")),
    expiry("past", on("2020-01-01T00:00:00Z")),
    expiry("one", { Filter: { And: { Prefix: "one/", Tags: [Tags[0]] } } }),
    expiry("two", { Filter: { And: { Prefix: "two/", Tags } } }),
  ];
  const { Bucket, put } = await newBucket({ lifecycle });
  const folders = [
    "audit",
    "logs",
    "logs/debug",
    "Logs",
    "off",
    "dated",
    "past",
  ];
  const tagSets = [{}, { a: "1" }, { a: "2" }, { a: "1", b: "2", c: "3" }];
  const objects = [
    ...folders.map((folder) => ({ key: `${folder}/x`, tags: {} })),
    ...["one", "two"].flatMap((folder) =>
      tagSets.map((tags, i) => ({ key: `${folder}/${i}`, tags })),
    ),
  ];

  for (const { key, tags } of objects) {
    await put(key, "x", tags);
    const { Expiration = "", LastModified } = await client.headObject({
      Bucket,
      Key: key,
    });
    const [, date, id] =
      /expiry-date="(.+)", rule-id="(.+)"/.exec(Expiration) ?? [];
    const lastModified = LastModified.toISOString();
    const { expiresAt, rule } = fateOf(
      { lifecycle },
      { key, tags, lastModified },
    );

    expect(rule?.id, key).toBe(id);
    // Ceph reports a rule's date even if that is before the object existed.
    expect(Date.parse(expiresAt), key).toBe(
      Math.max(Date.parse(date), LastModified.getTime()),
    );
  }
});

test("the impact is counted from Ceph's objects, tags and versions", async () => {
  const { Bucket, bucket, put } = await newBucket({ versioning: "Enabled" });
  const odd = "logs/a b+ü&<%41>?#.txt";
  await put(odd, "1", { a: "1" });
  await put("logs/plain", "22");
  await put("logs/plain", "4444");
  await put("logs/gone", "88888888", { a: "1" });
  await client.deleteObject({ Bucket, Key: "logs/gone" });
  await put("photos/a");
  const impactOf = (more) =>
    succeeds(bucket.post("/impact", { lifecycle: [expiry("logs", more)] }));

  expect(
    await impactOf({ Expiration: { Date: "2020-01-01T00:00:00Z" } }),
  ).toMatchObject({
    objects: { due: { count: 2, bytes: 5 }, scheduled: { count: 0 } },
    listed: 2,
    recoverable: true,
  });

  const NoncurrentVersionExpiration = { NoncurrentDays: 1 };
  expect(await impactOf({ NoncurrentVersionExpiration })).toMatchObject({
    objects: { due: { count: 0 }, scheduled: { count: 2 } },
    oldVersions: { scheduled: { count: 2, bytes: 10 } },
  });
  expect(
    await impactOf({ NoncurrentVersionExpiration, Filter: { Tag: Tags[0] } }),
  ).toMatchObject({
    objects: { scheduled: { uncertain: 0, samples: [{ key: odd }] } },
    oldVersions: { scheduled: { count: 1, bytes: 8, uncertain: 0 } },
  });
});
