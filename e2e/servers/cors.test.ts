import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { addResource, startFormwork, succeeds } from "@/e2e/api/harness";
import { addConnection } from "@/e2e/api/harness/s3";
import { dialectDifferences } from "@/forms/bucket/cors/differences";
import { METHODS } from "@/forms/bucket/cors/field";
import { preflight } from "@/forms/bucket/cors/preflight";
import { rulesOf } from "@/forms/bucket/cors/rule";
import { s3 } from "@/lib/providers/s3";
import { startCeph } from "./ceph";

const { settings, client } = await startCeph();
const Bucket = `cors-${randomUUID()}`;
await client.createBucket({ Bucket });
afterAll(() => client.deleteBucket({ Bucket }));

const driver = s3
  .connect(settings, { folder: "", allowPrivate: true })
  .driver("bucket");
const putCors = (CORSRules) =>
  client.putBucketCors({ Bucket, CORSConfiguration: { CORSRules } });

const some = (values, minLength, maxLength) =>
  fc.shuffledSubarray([...values], { minLength, maxLength });

// prettier-ignore
const [ORIGIN_PATTERNS, ORIGINS, HEADER_PATTERNS, HEADERS] = [
  ["*", "https://*", "*.shop.test", "https://*.shop.test", "https://eu.*.test", "https://shop.test", "https://shop.test*", "https://EU.shop.test", "http://localhost:*", "null"],
  ["https://shop.test", "https://eu.shop.test", "https://EU.shop.test", "http://eu.shop.test", "https://eu.test", "https://.shop.test", "https://shop.test:8443", "https://shop.test/", "http://localhost:3000", "null"],
  ["*", "content-type", "Content-Type", "x-amz-*", "X-APP-*", "*-id", "x-*-id", "authorization"],
  ["content-type", "CONTENT-TYPE", "x-amz-date", "X-App-Id", "x-id", "x-amz-", "Authorization", "range"],
];

const rule = fc.record(
  {
    AllowedOrigins: some(ORIGIN_PATTERNS, 1, 3),
    AllowedMethods: some(METHODS, 1, 5),
    AllowedHeaders: some(HEADER_PATTERNS, 1, 4),
    ExposeHeaders: some(["ETag", "x-amz-version-id", "Content-Range"], 1, 3),
    MaxAgeSeconds: fc.constantFrom(0, 60, 86400),
  },
  { requiredKeys: ["AllowedOrigins", "AllowedMethods"], noNullPrototype: true },
);

const request = fc.record({
  origin: fc.constantFrom(...ORIGINS),
  method: fc.constantFrom(...METHODS, "PATCH"),
  headers: some(HEADERS, 0, 2),
});

test("the simulator answers 1,000 generated preflights exactly as Ceph does", async () => {
  const configurations = fc.sample(
    fc.tuple(
      fc.array(rule, { minLength: 1, maxLength: 5 }),
      fc.array(request, { minLength: 20, maxLength: 20 }),
    ),
    50,
  );
  const seen = { allowed: 0, laterRule: 0, upperCase: 0, lists: 0, onlyAws: 0 };

  for (const [cors, requests] of configurations) {
    await putCors(cors);
    const rules = rulesOf({ cors });
    const differences = [...dialectDifferences(rules)];

    for (const sent of [...requests, ...differences.map((d) => d.request)]) {
      const { allowed, headers, rule } = preflight(rules, sent, "ceph");
      expect(
        await driver.preflight(Bucket, sent),
        JSON.stringify({ cors, sent }),
      ).toEqual({ status: allowed ? 200 : 403, headers });

      if (allowed !== preflight(rules, sent, "aws").allowed) {
        expect(differences, JSON.stringify({ cors, sent })).not.toEqual([]);
        if (!allowed) seen.onlyAws++;
      }
      if (!allowed) continue;
      seen.allowed++;
      if (rule > 0) seen.laterRule++;
      if (/[A-Z]/.test(sent.headers.join())) seen.upperCase++;
      if (sent.headers.length > 1) seen.lists++;
    }
  }
  for (const [kind, times] of Object.entries(seen)) {
    expect(times, kind).toBeGreaterThanOrEqual(10);
  }
}, 60_000);

const { workspace } = await startFormwork();

test("a live check tests the rules that are applied", async () => {
  await putCors([
    {
      AllowedOrigins: ["https://eu.*.test"],
      AllowedMethods: ["PUT"],
      AllowedHeaders: ["x-*"],
    },
  ]);
  const connection = await addConnection(workspace, settings);
  const bucket = await addResource(workspace, { connection, adopt: Bucket });
  const check = (origin) =>
    succeeds(
      bucket.post("/preflight", { origin, method: "PUT", headers: ["X-Id"] }),
    );

  // Ceph lets the two dots around the `*` be the same one.
  expect(await check("https://eu.test")).toEqual({
    allowed: true,
    status: 200,
    headers: {
      "access-control-allow-origin": "https://eu.test",
      "access-control-allow-methods": "PUT",
      "access-control-allow-headers": "X-Id",
    },
  });
  expect(await check("https://us.shop.test")).toEqual({
    allowed: false,
    status: 403,
    headers: {},
  });
});
