import { describe, expect, test } from "vitest";
import {
  addResource,
  addUser,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";
import { adoptBucket } from "./harness/s3";
import { expiry } from "./harness/specs";

const { workspace, admin } = await startFormwork();

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const aged = (key: string, days: number, more = {}) => ({
  key,
  size: 10,
  lastModified: daysAgo(days),
  ...more,
});
const keys = (tally) => tally.samples.map(({ key }) => key);
const logs = { lifecycle: [expiry("logs")] };

async function bucketWith(objects, configuration = {}, options = {}) {
  const adopted = await adoptBucket(workspace, configuration, options);
  const { s3, bucket } = adopted;
  s3.addObjects(bucket.name, objects);

  async function parts(patch, query = "") {
    const all = [];
    for (let cursor = ""; cursor !== null; cursor = all.at(-1).next) {
      all.push(
        await succeeds(bucket.post(`/impact?cursor=${cursor}${query}`, patch)),
      );
    }
    return all;
  }
  const plan = (patch) => succeeds(bucket.patch("?dryRun=true", patch));
  return { ...adopted, parts, plan };
}

describe.concurrent("the impact of a change", () => {
  test("tells what is due at once from what is scheduled, by prefix", async () => {
    const { s3, parts, plan } = await bucketWith(
      [
        aged("logs/due-already", 200),
        aged("logs/due", 40),
        aged("logs/debug/due", 5, { size: 7 }),
        aged("logs/new", 1),
        aged("photos/old", 500),
      ],
      { lifecycle: [expiry("logs", { Expiration: { Days: 100 } })] },
    );
    const patch = {
      lifecycle: [
        expiry("logs"),
        expiry("logs/debug", { Expiration: { Days: 2 } }),
      ],
    };
    const { measurable, fingerprint } = await plan(patch);
    expect(measurable).toBe(true);

    const [impact] = await parts(patch, `&plan=${fingerprint}`);
    expect(impact).toMatchObject({
      objects: { due: { count: 2, bytes: 17, uncertain: 0 } },
      listed: 4,
      next: null,
    });
    expect(keys(impact.objects.due)).toEqual(["logs/debug/due", "logs/due"]);
    expect(keys(impact.objects.scheduled)).toEqual(["logs/new"]);
    const prefixes = s3.requests.map(({ url }) =>
      url.searchParams.get("prefix"),
    );
    expect(prefixes.filter((prefix) => prefix !== null)).toEqual(["logs/"]);
    expect(s3.writes).toEqual([]);
  });

  test("has nothing to measure in files, or when objects are kept longer", async () => {
    const { parts, plan } = await bucketWith([aged("logs/a", 99)], logs);
    const longer = {
      lifecycle: [expiry("logs", { Expiration: { Days: 60 } })],
    };
    expect((await plan(longer)).measurable).toBe(false);
    expect(await parts(longer)).toMatchObject([{ listed: 0 }]);

    const files = await addResource(workspace, { spec: {} });
    const dryRun = await succeeds(files.patch("?dryRun=true", logs));
    expect(dryRun.measurable).toBe(false);
    await fails(files.post("/impact", logs), 422);
  });

  test("comes in bounded parts, which hold only for one plan", async () => {
    const objects = Array.from({ length: 60 }, (_, i) => aged(`logs/${i}`, 40));
    const { bucket, parts, editOutside } = await bucketWith(
      objects,
      {},
      { pageSize: 2 },
    );
    const all = await parts(logs);
    expect(all.map((part) => part.objects.due.count)).toEqual([50, 10]);

    await fails(bucket.post("/impact?cursor=nonsense", logs), 400);
    editOutside({ lifecycle: [expiry("other")] });
    await fails(
      bucket.post(`/impact?cursor=${all[0].next}`, logs),
      409,
      "plan-changed",
    );
  });

  test.each([1, 1000])(
    "dates old versions from their successors, in pages of %i",
    async (pageSize) => {
      const version = (days, size, more = {}) =>
        aged("", days, { size, ...more });
      const filler = Array.from({ length: 22 }, (_, i) => aged(`${i}`, 1));
      const { parts } = await bucketWith(
        [
          ...filler,
          aged("a", 5, {
            older: [
              version(50, 1),
              version(60, 2),
              version(70, 4),
              version(80, 8),
            ],
          }),
          aged("b", 40, { deleteMarker: true, older: [version(90, 16)] }),
        ],
        { versioning: "Enabled" },
        { pageSize },
      );
      async function bytes(more = {}) {
        const NoncurrentVersionExpiration = { NoncurrentDays: 30, ...more };
        const rule = {
          ID: "old",
          Status: "Enabled",
          Filter: {},
          NoncurrentVersionExpiration,
        };
        const all = await parts({ lifecycle: [rule] });
        return ["due", "scheduled"].map((when) =>
          all.reduce((sum, part) => sum + part.oldVersions[when].bytes, 0),
        );
      }
      expect(await bytes()).toEqual([2 + 4 + 8 + 16, 1]);
      expect(await bytes({ NewerNoncurrentVersions: 2 })).toEqual([4 + 8, 0]);
    },
  );

  test("reads tags up to a bound, and gives the rest as uncertain", async () => {
    const objects = Array.from({ length: 203 }, (_, i) =>
      aged(`${1000 + i}`, 40, { tags: { tier: i < 2 ? "cold" : "hot" } }),
    );
    const { s3, parts } = await bucketWith(objects);
    const Filter = { Tag: { Key: "tier", Value: "cold" } };
    const patch = { lifecycle: [expiry("cold", { Filter })] };
    expect((await parts(patch))[0].objects.due).toMatchObject({
      count: 5,
      uncertain: 3,
    });

    s3.options.deniesObjects = "tags";
    expect((await parts(patch))[0]).toMatchObject({
      objects: { due: { count: 203, uncertain: 203 } },
      tagFailure: expect.stringContaining("s3:GetObjectTagging"),
    });
  }, 30_000);

  test("names the missing permission, and does not block the change", async () => {
    const { bucket } = await bucketWith([], {}, { deniesObjects: "listings" });
    const { detail } = await fails(bucket.post("/impact", logs), 502);
    expect(detail).toContain("s3:ListBucket");
    await succeeds(bucket.patch(`?confirm=${bucket.name}`, logs));
  });

  test("is measured for a restore, even of a faulty rule", async () => {
    const Transitions = [{ Days: 1, StorageClass: "STANDARD_IA" }];
    const { bucket, parts } = await bucketWith([aged("logs/a", 40)], {
      lifecycle: [expiry("logs", { Transitions })],
    });
    await succeeds(bucket.patch("", { lifecycle: null }));
    const { patch, fingerprint } = await succeeds(
      bucket.post("/revisions/1/restore?dryRun=true"),
    );
    await fails(bucket.post("/impact", patch), 422);
    const [impact] = await parts(patch, `&restoring=true&plan=${fingerprint}`);
    expect(keys(impact.objects.due)).toEqual(["logs/a"]);

    for (const lifecycle of [5, [null], [{ Status: "Enabled", Filter: 1 }]]) {
      const { status } = await bucket.post("/impact?restoring=true", {
        lifecycle,
      });
      expect(status).toBeLessThan(500);
    }
  });

  test("is hidden from those outside the workspace", async () => {
    const { bucket } = await bucketWith([]);
    const { api } = await addUser();
    await fails(
      api.post(`/workspaces/team/resources/${bucket.name}/impact`, logs),
      404,
    );
  });
});

test("the lifecycle simulation gives the time of expiry", async () => {
  const ask = (lastModified) =>
    admin.api.post("/forms/bucket/simulate", {
      spec: logs,
      query: { type: "lifecycle", key: "logs/a", lastModified },
    });
  expect(await succeeds(ask("2026-03-03T16:45:00Z"))).toMatchObject({
    expiresAt: "2026-04-03T00:00:00Z",
    rule: { id: "logs" },
  });
  const problem = await fails(ask("3 March"), 422);
  expect(pointers(problem)).toEqual(["/query/lastModified"]);
});
