import { randomUUID } from "node:crypto";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
} from "@/e2e/api/harness";
import { addConnection } from "@/e2e/api/harness/s3";
import { corsRule, expiry, readPolicy } from "@/e2e/api/harness/specs";
import { s3 } from "@/lib/providers/s3";
import { startCeph } from "./ceph";

const { settings, client, otherUser } = await startCeph();
const { workspace } = await startFormwork();
const connection = await addConnection(workspace, settings);

afterEach(() => void vi.restoreAllMocks());

function newName() {
  const Bucket = `write-path-${randomUUID()}`;
  onTestFinished(async () => {
    if (await exists(Bucket)) await client.deleteBucket({ Bucket });
  });
  return Bucket;
}

async function exists(Bucket: string) {
  const { Buckets = [] } = await client.listBuckets();
  return Buckets.some(({ Name }) => Name === Bucket);
}

/** A bucket that another client made, adopted. Its patches are confirmed. */
async function adopted({ cors, lifecycle } = {}) {
  const Bucket = newName();
  await client.createBucket({ Bucket });
  if (cors) await putCors(Bucket, cors);
  if (lifecycle) await putLifecycle(Bucket, lifecycle);
  const bucket = await addResource(workspace, {
    name: Bucket,
    connection,
    adopt: Bucket,
  });
  const apply = (patch: object) => bucket.patch(`?confirm=${Bucket}`, patch);
  return { Bucket, bucket, apply };
}

const putCors = (Bucket: string, CORSRules) =>
  client.putBucketCors({ Bucket, CORSConfiguration: { CORSRules } });
const putLifecycle = (Bucket: string, Rules) =>
  client.putBucketLifecycleConfiguration({
    Bucket,
    LifecycleConfiguration: { Rules },
  });
const corsOf = async (Bucket: string) =>
  (await client.getBucketCors({ Bucket })).CORSRules;
const lifecycleOf = async (Bucket: string) =>
  (await client.getBucketLifecycleConfiguration({ Bucket })).Rules;

/** The lifecycle rules that Ceph held after each of Formwork's writes. */
function watchLifecycle() {
  const seen: unknown[] = [];
  const connect = s3.connect;
  vi.spyOn(s3, "connect").mockImplementation((...given) => {
    const provider = connect(...given);
    const driver = provider.driver("bucket");
    async function run(id: string, step) {
      await driver.run(id, step);
      seen.push(await lifecycleOf(id));
    }
    return { ...provider, driver: () => ({ ...driver, run }) };
  });
  return seen;
}

test("a bucket is created whole, as another client sees it, and destroyed", async () => {
  const Bucket = newName();
  const spec = {
    versioning: "Enabled",
    cors: [corsRule("a")],
    lifecycle: [expiry("logs")],
    policy: readPolicy(Bucket, otherUser.arn),
    tags: { team: "wëb", "a/b": "" },
  };
  const bucket = await addResource(workspace, {
    name: Bucket,
    connection,
    spec,
  });

  expect((await client.getBucketVersioning({ Bucket })).Status).toBe("Enabled");
  expect(await corsOf(Bucket)).toEqual(spec.cors);
  expect(await lifecycleOf(Bucket)).toEqual(spec.lifecycle);
  expect(JSON.parse((await client.getBucketPolicy({ Bucket })).Policy)).toEqual(
    spec.policy,
  );
  expect((await client.getBucketTagging({ Bucket })).TagSet).toEqual([
    { Key: "a/b", Value: "" },
    { Key: "team", Value: "wëb" },
  ]);

  await succeeds(bucket.delete(`?destroy=true&confirm=${Bucket}`));
  expect(await exists(Bucket)).toBe(false);
});

test("a bucket with an object is not destroyed, and letting it go leaves it", async () => {
  const { Bucket, bucket } = await adopted({ cors: [corsRule("a")] });
  await client.putObject({ Bucket, Key: "backup", Body: "data" });
  await fails(bucket.delete(`?destroy=true&confirm=${Bucket}`), 502);

  await succeeds(bucket.delete());
  expect(await corsOf(Bucket)).toEqual([corsRule("a")]);
  await client.deleteObject({ Bucket, Key: "backup" });
});

test("rules that another client added between opening and applying survive", async () => {
  const [a, mine, theirs] = ["a", "mine", "theirs"];
  const { Bucket, apply } = await adopted({
    cors: [corsRule(a)],
    lifecycle: [expiry(a)],
  });
  await putCors(Bucket, [corsRule(a), corsRule(theirs)]);
  await putLifecycle(Bucket, [expiry(a), expiry(theirs)]);

  await succeeds(
    apply({
      cors: [corsRule(a), corsRule(mine)],
      lifecycle: [expiry(a), expiry(mine)],
    }),
  );
  expect(await corsOf(Bucket)).toEqual(
    [a, theirs, mine].map((id) => corsRule(id)),
  );
  expect(await lifecycleOf(Bucket)).toEqual(
    [a, mine, theirs].map((id) => expiry(id)),
  );
});

test("removed parts are gone, and a restore brings them back exactly", async () => {
  const spec = {
    cors: [corsRule("b"), corsRule("a")],
    lifecycle: [expiry("logs")],
  };
  const { Bucket, bucket, apply } = await adopted(spec);
  await succeeds(apply({ cors: null, lifecycle: [], tags: { a: "1" } }));
  await expect(corsOf(Bucket)).rejects.toMatchObject({
    name: "NoSuchCORSConfiguration",
  });

  const restored = await succeeds(
    bucket.post(`/revisions/1/restore?confirm=${Bucket}`),
  );
  expect(restored.spec).toEqual(spec);
  expect({
    cors: await corsOf(Bucket),
    lifecycle: await lifecycleOf(Bucket),
  }).toEqual(spec);
});

describe.each([
  ["ObjectSizeGreaterThan", { Filter: { ObjectSizeGreaterThan: 1000 } }],
  [
    "ObjectSizeLessThan",
    { Filter: { And: { Prefix: "big/", ObjectSizeLessThan: 1000 } } },
  ],
  [
    "NewerNoncurrentVersions",
    {
      NoncurrentVersionExpiration: {
        NoncurrentDays: 1,
        NewerNoncurrentVersions: 3,
      },
    },
  ],
])("%s, which Ceph drops,", (field, condition) => {
  test.each(["new", "old"])(
    "fails by name in the %s rule, which is never enabled",
    async (ID) => {
      const lifecycle = [expiry("keep"), expiry("old")];
      const { apply } = await adopted({ lifecycle });
      const seen = watchLifecycle();
      const others = lifecycle.filter((rule) => rule.ID !== ID);

      const problem = await fails(
        apply({ lifecycle: [...others, expiry(ID, condition)] }),
        502,
      );
      expect(problem.detail).toContain(field);
      expect(pointers(problem)).toEqual([expect.stringContaining(field)]);
      expect(stepStates(problem)).toEqual(["undone", "pending"]);
      expect(seen).toEqual([
        expect.arrayContaining([
          ...others,
          expect.objectContaining({ ID, Status: "Disabled" }),
        ]),
        lifecycle,
      ]);
    },
  );
});

test.each([1, 2])(
  "a filter with %i tags keeps its prefix when the rules are written back",
  async (count) => {
    const Tags = [
      { Key: "z", Value: "1" },
      { Key: "a", Value: "2" },
    ].slice(0, count);
    const { Bucket, bucket, apply } = await adopted({
      lifecycle: [
        expiry("logs", { Filter: { And: { Prefix: "logs/", Tags } } }),
      ],
    });
    const [original] = await lifecycleOf(Bucket);
    const { spec } = await succeeds(bucket.get());

    await succeeds(apply({ lifecycle: [...spec.lifecycle, expiry("tmp")] }));
    expect(original.Filter.Prefix).toBe("logs/");
    expect(await lifecycleOf(Bucket)).toEqual([original, expiry("tmp")]);
  },
);

test("Ceph's sorting and spelling are not taken for someone's edit", async () => {
  const Tags = [
    { Key: "z", Value: "1" },
    { Key: "a", Value: "2" },
  ];
  const spec = {
    cors: [
      corsRule("z", {
        AllowedOrigins: ["https://z.example.com", "https://a.example.com"],
        AllowedMethods: ["POST", "HEAD", "GET"],
        AllowedHeaders: ["x-z", "Content-Type"],
        ExposeHeaders: ["x-z", "ETag"],
      }),
      corsRule("b"),
    ],
    lifecycle: [
      expiry("z", { Filter: { And: { Prefix: "z/", Tags } } }),
      expiry("a", { Filter: {} }),
    ],
    tags: { z: "1", a: "2" },
  };
  const { bucket, apply } = await adopted();
  const applied = await succeeds(apply(spec));
  expect(applied.spec).toEqual(spec);

  expect(await succeeds(bucket.patch("?dryRun=true", {}))).toMatchObject({
    steps: [],
    differences: [],
    outside: [],
  });
  expect(await succeeds(apply(spec))).toEqual(applied);
});

test.each(["a\0b", "a\ud800b"])(
  "the tag %j, which XML cannot carry, changes nothing",
  async (team) => {
    const { Bucket, apply } = await adopted();
    await succeeds(apply({ tags: { team: "web" } }));

    expect([422, 502]).toContain((await apply({ tags: { team } })).status);
    const { TagSet } = await client.getBucketTagging({ Bucket });
    expect(TagSet).toEqual([{ Key: "team", Value: "web" }]);
  },
);

test("a rotation to a wrong secret is refused, and the old one still works", async () => {
  const saved = workspace.at(`/connections/${connection}`);
  const wrong = { settings: { secretAccessKey: "wrong" } };
  expect((await fails(saved.patch("?verify=true", wrong), 422)).cause).toBe(
    "credentials",
  );
  expect((await succeeds(saved.post("/test"))).ok).toBe(true);
});
