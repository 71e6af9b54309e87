import { writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "vitest";
import { checkDrift } from "@/lib/server/drift/drift";
import { checkDueResources } from "@/lib/server/drift/schedule";
import { getResourceRow, resourceById } from "@/lib/server/resources/resources";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import {
  addResource,
  addWorkspace,
  fails,
  ON_POSTGRES,
  skipTime,
  startFormwork,
  succeeds,
} from "./harness";
import { adoptBucket, DENIED, put } from "./harness/s3";
import { corsRule, expiry } from "./harness/specs";

const { instance, admin, workspace } = await startFormwork();
const [a, b] = ["a", "b"].map((id) => corsRule(id));
const check = (resource) => succeeds(resource.post("/drift"));

test("a server's sorting and spelling is not drift", async () => {
  const { bucket } = await adoptBucket(workspace, {}, { likeCeph: true });
  const cors = [{ ...a, AllowedOrigins: ["https://z.test", "https://a.test"] }];
  const rule = (ID, scope) => ({
    ID,
    Status: "Enabled",
    Expiration: { Days: 9 },
    ...scope,
  });
  const lifecycle = [rule("z", { Prefix: "z/" }), rule("a", { Filter: {} })];
  await succeeds(bucket.patch(`?confirm=${bucket.name}`, { cors, lifecycle }));

  expect(await check(bucket)).toMatchObject({ state: "none", differences: [] });
});

test("accepting drift records it and writes nothing", async () => {
  const { s3, bucket, editOutside } = await adoptBucket(workspace, {
    cors: [a],
  });
  editOutside({ cors: [a, b] });
  expect(await check(bucket)).toMatchObject({
    state: "drifted",
    differences: [{ action: "add", pointer: "/cors/1" }],
  });
  expect((await succeeds(bucket.get())).status.drift).toBe("drifted");

  expect(await succeeds(bucket.post("/drift/accept"))).toMatchObject({
    revision: 2,
    spec: { cors: [a, b] },
    status: { drift: "none" },
  });
  expect(s3.writes).toEqual([]);
});

test("reverting puts the revision back, but only the drift that was reviewed", async () => {
  const { bucket, live, editOutside } = await adoptBucket(workspace, {
    cors: [a],
  });
  editOutside({ cors: [b] });
  const plan = await succeeds(bucket.post("/drift/revert?dryRun=true"));
  const asPatch = await succeeds(
    bucket.patch("?base=live&dryRun=true", plan.patch),
  );
  expect(asPatch.fingerprint).toBe(plan.fingerprint);

  editOutside({ tags: { later: "edit" } });
  await fails(
    bucket.post(`/drift/revert?plan=${plan.fingerprint}`),
    409,
    "plan-changed",
  );
  expect((await succeeds(bucket.post("/drift/revert"))).revision).toBe(1);
  expect(live()).toEqual({ cors: [a] });
});

test("reverting suspends versioning that was turned on, and asks before an expiry returns", async () => {
  const lifecycle = [expiry("logs")];
  const { bucket, live, editOutside } = await adoptBucket(workspace, {
    lifecycle,
  });
  editOutside({ lifecycle: undefined, versioning: "Enabled" });

  await fails(bucket.post("/drift/revert"), 409, "confirmation-required");
  await succeeds(bucket.post(`/drift/revert?confirm=${bucket.name}`));
  expect(live()).toEqual({ lifecycle, versioning: "Suspended" });
});

test("a bucket that is gone is reported, and reverting creates it again", async () => {
  const { s3, bucket, live } = await adoptBucket(workspace, { cors: [a] });
  s3.removeBucket(bucket.name);
  expect((await check(bucket)).state).toBe("missing");

  await fails(bucket.post("/drift/accept"), 409, "conflict");
  await succeeds(bucket.post("/drift/revert"));
  expect(live()).toEqual({ cors: [a] });
});

test("a provider that refuses to be read is not mistaken for one in step", async () => {
  const { s3, bucket } = await adoptBucket(workspace);
  s3.fail({ method: "GET", part: "policy" }, DENIED);
  expect(await check(bucket)).toMatchObject({
    state: "unreadable",
    message: expect.stringContaining("policy"),
  });
  expect((await check(bucket)).state).toBe("none");
});

test("a change that is running is not drift", async () => {
  const { s3, bucket } = await adoptBucket(workspace);
  const hold = s3.hold(put("tags"));
  const change = bucket.patch("", { cors: [a], tags: { team: "web" } });
  await hold.reached;
  expect((await check(bucket)).state).toBe("none");
  hold.release();
  await succeeds(change);
});

test("reverting never takes a change that is running for drift", async () => {
  const { s3, bucket, live } = await adoptBucket(workspace);
  const hold = s3.hold(put("tags"));
  const spec = { cors: [a], tags: { team: "web" } };
  const change = bucket.patch("", spec);
  await hold.reached;
  const reads = () => s3.requests.filter(({ part }) => part === "cors").length;
  const before = reads();
  const revert = bucket.post("/drift/revert");
  await expect.poll(reads).toBeGreaterThan(before);
  hold.release();

  await succeeds(change);
  await fails(revert, 409, "conflict");
  expect(live()).toEqual(spec);
});

test("a resource that is deleted as its check falls due is not reported missing", async () => {
  const { bucket } = await adoptBucket(workspace);
  const { id } = await getResourceRow(
    await enterWorkspace(admin, "team"),
    bucket.name,
  );
  await succeeds(bucket.delete(`?destroy=true&confirm=${bucket.name}`));
  expect((await checkDrift(await resourceById(id))).state).toBe("none");
});

test("a hand edit to a local file is drift, unless the file is only a copy", async () => {
  const bucket = await addResource(workspace, { spec: { cors: [a] } });
  const file = path.join(
    instance.dataDir,
    "files/team/local/bucket",
    bucket.name,
    "cors.json",
  );
  await writeFile(file, JSON.stringify({ CORSRules: [a, b] }));
  expect((await check(bucket)).state).toBe(ON_POSTGRES ? "none" : "drifted");
});

test("the schedule checks each due resource once, and only where monitoring is on", async () => {
  const [watched, unwatched] = [
    await addWorkspace(admin.api),
    await addWorkspace(admin.api),
  ];
  await succeeds(unwatched.patch("", { monitoring: false }));
  const first = await adoptBucket(watched);
  const second = await adoptBucket(unwatched);
  for (const { editOutside } of [first, second]) editOutside({ cors: [a] });
  const reads = () =>
    first.s3.requests.filter(({ part }) => part === "cors").length;
  const before = reads();

  await checkDueResources();
  expect(reads()).toBe(before);
  skipTime(601_000);
  await Promise.all([checkDueResources(), checkDueResources()]);
  expect(reads()).toBe(before + 1);
  expect((await succeeds(first.bucket.get("/drift"))).state).toBe("drifted");
  expect((await succeeds(second.bucket.get("/drift"))).state).toBe("none");
});

test("the overview counts drift, failures and warnings, and the list filters by each", async () => {
  const team = await addWorkspace(admin.api);
  const drifted = await adoptBucket(team);
  drifted.editOutside({ cors: [a] });
  await check(drifted.bucket);
  const failed = await adoptBucket(team);
  failed.s3.fail(put("tags"), DENIED);
  await fails(failed.bucket.patch("", { tags: { a: "b" } }), 502);
  const warned = await addResource(team, {
    spec: { cors: [{ ...a, AllowedOrigins: ["https://a.test/"] }] },
  });

  expect(await succeeds(team.get("/overview"))).toEqual({
    drift: 1,
    failure: 1,
    warnings: 1,
  });
  const named = async (concern) =>
    (await succeeds(team.get(`/resources?concern=${concern}`))).items.map(
      ({ name }) => name,
    );
  expect(await named("drift")).toEqual([drifted.bucket.name]);
  expect(await named("failure")).toEqual([failed.bucket.name]);
  expect(await named("warnings")).toEqual([warned.name]);
});
