import { describe, expect, test, vi } from "vitest";
import { local } from "@/lib/providers/local";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
  unique,
} from "./harness";
import { addConnection, adoptBucket, DENIED, put, startS3 } from "./harness/s3";
import { corsRule, expiry, readPolicy } from "./harness/specs";

const { workspace } = await startFormwork();
const [a, b, c] = ["a", "b", "c"].map((id) => corsRule(id));
const tags = { team: "web" };
const BROKEN = { type: "error", status: 500 } as const;

describe.concurrent("someone else's edit", () => {
  test("survives, shows in the plan and joins the revision", async () => {
    const { s3, bucket, live, editOutside } = await adoptBucket(workspace, {
      cors: [a],
    });
    expect(s3.writes).toEqual([]);
    editOutside({ cors: [a, b], tags });

    const plan = await succeeds(bucket.patch("?dryRun=true", { cors: [a, c] }));
    expect(plan.outside).toMatchObject([
      { pointer: "/cors/1" },
      { pointer: "/tags/team" },
    ]);
    expect(plan.differences).toHaveLength(1);
    const { spec } = await succeeds(bucket.patch("", { cors: [a, c] }));
    expect(live()).toEqual({ cors: [a, b, c], tags });
    expect(spec).toEqual(live());
    expect(s3.writes).toMatchObject([{ part: "cors" }]);
  });

  test("is kept by a patch that repeats the base, until it has been recorded", async () => {
    const { bucket, live, editOutside } = await adoptBucket(workspace, {
      tags,
    });
    editOutside({ tags: { team: "theirs" } });

    expect((await succeeds(bucket.patch("", { tags }))).spec).toEqual({
      tags: { team: "theirs" },
    });
    await succeeds(bucket.patch("", { tags }));
    expect(live()).toEqual({ tags });
  });

  test("between two steps stops the change, and survives its undoing", async () => {
    const { s3, bucket, live, editOutside } = await adoptBucket(workspace, {
      cors: [a],
    });
    s3.before(put("cors"), () => editOutside({ tags }));

    const problem = await fails(
      bucket.patch("", { cors: [a, b], tags: { x: "1" } }),
      409,
      "conflict",
    );
    expect(stepStates(problem)).toEqual(["undone", "failed"]);
    expect(live()).toEqual({ cors: [a], tags });
  });

  test("beside a finished step is kept when that step is undone", async () => {
    const { s3, bucket, live, editOutside } = await adoptBucket(workspace, {
      cors: [a],
    });
    s3.before(put("tags"), () => editOutside({ cors: [a, b, c] }));
    s3.fail(put("tags"), DENIED);

    const problem = await fails(bucket.patch("", { cors: [a, b], tags }), 502);
    expect(problem.journal[0]).toMatchObject({
      state: "undone",
      remark: expect.any(String),
    });
    expect(live()).toEqual({ cors: [a, c] });
  });

  test("on top of a finished step is not overwritten by undoing it", async () => {
    const { s3, bucket, live, editOutside } = await adoptBucket(workspace, {
      cors: [a],
    });
    const theirs = { ...b, MaxAgeSeconds: 5 };
    s3.before(put("tags"), () => editOutside({ cors: [a, theirs] }));
    s3.fail(put("tags"), DENIED);

    const problem = await fails(bucket.patch("", { cors: [a, b], tags }), 502);
    expect(stepStates(problem)).toEqual(["stands", "failed"]);
    expect(live()).toEqual({ cors: [a, theirs] });
  });

  test("during an unclear write is not overwritten", async () => {
    const { s3, bucket, live, editOutside } = await adoptBucket(workspace, {
      tags,
    });
    s3.before(put("tags"), () => editOutside({ tags: { team: "theirs" } }));
    s3.fail(put("tags"), BROKEN);

    await fails(bucket.patch("", { tags: { team: "mine" } }), 409, "conflict");
    expect(live()).toEqual({ tags: { team: "theirs" } });
  });

  test("that deletes the bucket is a conflict; it can still be let go", async () => {
    const { s3, bucket } = await adoptBucket(workspace);
    s3.removeBucket(bucket.name);
    expect((await fails(bucket.patch("", { tags }), 409)).detail).toContain(
      "no longer exists",
    );
    await succeeds(bucket.delete());
  });
});

describe.concurrent("an unreliable provider", () => {
  test("that throttles is tried again", async () => {
    const { s3, bucket, live } = await adoptBucket(workspace);
    s3.fail({ method: "GET", part: "cors" }, { type: "error", status: 429 });
    s3.fail(put("tags", { times: 2 }), {
      type: "error",
      status: 503,
      retryAfter: 1,
    });

    await succeeds(bucket.patch("", { tags }));
    expect(live()).toEqual({ tags });
  });

  test("that asks for an hour's pause is not asked again", async () => {
    const { s3, bucket } = await adoptBucket(workspace);
    s3.fail(put("tags"), { type: "error", status: 503, retryAfter: 3600 });

    expect(stepStates(await fails(bucket.patch("", { tags }), 502))).toEqual([
      "failed",
    ]);
    expect(s3.writes).toEqual([]);
  });

  test.for([BROKEN, { type: "reset" } as const])(
    "that writes and then fails with $type is written to once",
    async (fault) => {
      const { s3, bucket } = await adoptBucket(workspace);
      s3.fail(put("tags"), { ...fault, afterWriting: true });

      await succeeds(bucket.patch("", { tags }));
      expect(s3.writes).toMatchObject([{ part: "tags", value: tags }]);
    },
  );

  test("that keeps failing is given up on, and the same key may try again", async () => {
    const { s3, bucket, live } = await adoptBucket(workspace);
    const keyed = bucket.with({ "idempotency-key": unique("key") });
    s3.fail(put("tags", { times: 4 }), BROKEN);

    const { detail } = await fails(
      keyed.patch("", { tags }),
      502,
      "provider-failed",
    );
    expect(detail).toContain("Nothing of this change is in effect.");
    expect(await succeeds(bucket.get())).toMatchObject({
      revision: 1,
      status: { state: "failed" },
    });
    await succeeds(keyed.patch("", { tags }));
    expect(live()).toEqual({ tags });
  });

  test("that goes down after a write leaves that step unknown", async () => {
    const { s3, bucket } = await adoptBucket(workspace);
    s3.before(put("tags"), () =>
      s3.fail({ times: Infinity }, { ...BROKEN, afterWriting: true }),
    );

    const problem = await fails(bucket.patch("", { tags }), 502);
    expect(stepStates(problem)).toEqual(["unknown"]);
    expect(problem.detail).toContain("May be in effect: Write the tags.");
  });

  test("whose reads are stale for a while is waited for", async () => {
    const { s3, bucket } = await adoptBucket(workspace, {}, { staleReads: 3 });
    await succeeds(
      bucket.patch(`?confirm=${bucket.name}`, {
        tags,
        lifecycle: [expiry("logs")],
      }),
    );
    expect(s3.writes.map(({ part }) => part)).toEqual([
      "tags",
      "lifecycle",
      "lifecycle",
    ]);
  });

  test("that is slow gets a 202, and the change can be followed", async () => {
    const { s3, bucket } = await adoptBucket(workspace);
    const keyed = bucket.with({ "idempotency-key": unique("key") });
    const send = (headers = {}) =>
      keyed.with(headers).patch("", { cors: [a], tags });
    const held = s3.hold(put("tags"));

    const { status, headers, body } = await send({ prefer: "wait=0" });
    const path = `/changes/${body.id}`;
    expect([status, headers.get("location")]).toEqual([
      202,
      `/api/v1/workspaces/team${path}`,
    ]);
    await held.reached;
    expect(stepStates(await succeeds(workspace.get(path)))).toEqual([
      "done",
      "running",
    ]);
    expect((await succeeds(bucket.get())).status.state).toBe("applying");
    expect((await send({ prefer: "wait=0" })).body.id).toBe(body.id);

    const [retry, next] = [send(), bucket.patch("", { tags: { next: "1" } })];
    held.release();
    expect(await succeeds(retry)).toMatchObject({ revision: 2 });
    expect((await succeeds(next)).spec.tags).toEqual({ ...tags, next: "1" });
    expect(await succeeds(workspace.get(path))).toMatchObject({
      state: "applied",
      revision: 2,
    });
  });
});

describe.concurrent("a change of six steps", () => {
  const before = { cors: [a], lifecycle: [expiry("old")] };
  const everything = (name: string) => ({
    cors: [a, b],
    tags,
    policy: readPolicy(name),
    lifecycle: [expiry("old"), expiry("new")],
    versioning: "Enabled",
  });

  test.for([0, 1, 2, 3, 4, 5])(
    "that is refused after %i says exactly what stands",
    async (done) => {
      const { s3, bucket, live } = await adoptBucket(workspace, before);
      s3.fail({ method: "PUT", skip: done }, DENIED);
      const reply = await bucket.patch(
        `?confirm=${bucket.name}`,
        everything(bucket.name),
      );

      const versioned = done === 5;
      const expected = [0, 1, 2, 3, 4, 5].map((step) =>
        step < done ? "undone" : step > done ? "pending" : "failed",
      );
      expect(reply.status).toBe(502);
      expect(stepStates(reply.body)).toEqual(
        versioned ? expected.with(4, "stands") : expected,
      );
      expect(reply.body.detail).toContain(
        versioned
          ? "Still in effect: Turn versioning on."
          : "Nothing of this change",
      );
      expect(live()).toEqual(
        versioned ? { ...before, versioning: "Enabled" } : before,
      );

      expect(reply.headers.get("location")).toContain(reply.body.change);
      expect(
        await succeeds(workspace.get(`/changes/${reply.body.change}`)),
      ).toMatchObject({
        state: "failed",
        journal: reply.body.journal,
      });
      expect(await succeeds(bucket.get())).toMatchObject({
        revision: 1,
        spec: before,
      });
    },
  );

  test("that cannot be undone says so, also to a retry", async () => {
    const { s3, bucket, live } = await adoptBucket(workspace, before);
    const keyed = bucket.with({ "idempotency-key": unique("key") });
    const send = () => keyed.patch("", { cors: [a, b], tags });
    s3.fail({ method: "PUT", skip: 1, times: 2 }, DENIED);

    const problem = await fails(send(), 502);
    expect(stepStates(problem)).toEqual(["stands", "failed"]);
    expect(live()?.cors).toEqual([a, b]);
    expect(await fails(send(), 502)).toEqual(problem);
  });

  test("that creates a bucket and fails last leaves nothing behind", async () => {
    const s3 = await startS3();
    const name = unique("bucket");
    const request = {
      name,
      kind: "bucket",
      connection: await addConnection(workspace, s3.settings),
      spec: everything(name),
    };
    s3.fail(put("lifecycle", { skip: 1 }), DENIED);

    const problem = await fails(workspace.post("/resources", request), 502);
    expect(stepStates(problem)).toEqual([...Array(6).fill("undone"), "failed"]);
    expect(s3.configuration(name)).toBeUndefined();
    await fails(workspace.get(`/resources/${name}`), 404);

    await addResource(workspace, request);
    expect(s3.configuration(name)).toEqual(request.spec);
  });
});

describe.concurrent("a value that the provider does not store as sent", () => {
  test("fails by name, and its rule is undone without ever being enabled", async () => {
    const before = { lifecycle: [expiry("logs")] };
    const { s3, bucket, live } = await adoptBucket(workspace, before, {
      likeCeph: true,
    });
    const Filter = { ObjectSizeGreaterThan: 1000 };

    const problem = await fails(
      bucket.patch(`?confirm=${bucket.name}`, {
        tags,
        lifecycle: [expiry("logs", { Filter })],
      }),
      502,
    );
    expect(pointers(problem)).toEqual([
      "/lifecycle/0/Filter/ObjectSizeGreaterThan",
    ]);
    expect(problem.detail).toMatch(/1,?000/);
    expect(stepStates(problem)).toEqual(["undone", "undone", "pending"]);
    expect(live()).toEqual(before);
    expect(s3.writes.filter(({ part }) => part === "lifecycle")).toMatchObject([
      { value: [{ Status: "Disabled" }] },
      { value: before.lifecycle },
    ]);
  });
});

describe.concurrent("a bucket at S3", () => {
  test("keeps a faulty or unnamed rule that was not touched", async () => {
    const lifecycle = [expiry("logs", { ID: undefined })];
    const cors = [corsRule("a", { AllowedOrigins: ["a.example.com/"] })];
    const { s3, bucket } = await adoptBucket(workspace, { cors, lifecycle });

    const { warnings } = await succeeds(bucket.patch("?dryRun=true", { tags }));
    expect(pointers({ errors: warnings })).toContain(
      "/cors/0/AllowedOrigins/0",
    );
    await succeeds(bucket.patch("", { tags }));
    expect(s3.writes).toMatchObject([{ part: "tags" }]);
  });

  test("gets a new rule without an ID once, however often it is sent", async () => {
    const { s3, bucket } = await adoptBucket(workspace);
    const send = () =>
      succeeds(
        bucket.patch(`?confirm=${bucket.name}`, {
          lifecycle: [expiry("logs", { ID: undefined })],
        }),
      );
    expect(await send()).toEqual(await send());
    expect(s3.writes).toHaveLength(2);
  });

  test("refuses a field that S3 has no place for", async () => {
    const { bucket } = await adoptBucket(workspace);
    expect(
      (await fails(bucket.patch("", { website: {} }), 422)).detail,
    ).toContain("website");
  });

  test("is suspended when restored to before it had versioning", async () => {
    const { bucket, live } = await adoptBucket(workspace);
    await succeeds(bucket.patch("", { versioning: "Enabled", tags }));
    await succeeds(bucket.post("/revisions/1/restore"));
    expect(live()).toEqual({ versioning: "Suspended" });
  });

  test("that holds objects is not destroyed, and stays managed", async () => {
    const { s3, bucket, live } = await adoptBucket(workspace, { tags });
    s3.addObjects(bucket.name, [{ key: "backup" }]);

    await fails(bucket.delete(`?destroy=true&confirm=${bucket.name}`), 502);
    await succeeds(bucket.get());
    s3.fail({ times: Infinity }, BROKEN);
    await succeeds(bucket.delete());
    expect(live()).toEqual({ tags });
  });

  test.for(["PUT", "DELETE"] as const)(
    "is created and destroyed although the %s loses its answer",
    async (method) => {
      const s3 = await startS3();
      const connection = await addConnection(workspace, s3.settings);
      s3.fail({ method }, { type: "reset", afterWriting: true });

      const bucket = await addResource(workspace, { connection, spec: {} });
      await succeeds(bucket.delete(`?destroy=true&confirm=${bucket.name}`));
      expect(s3.writes.map((write) => write.method)).toEqual(["PUT", "DELETE"]);
    },
  );
});

test("a fault in a driver fails the change instead of blocking its resource", async () => {
  const bucket = await addResource(workspace, { spec: {} });
  const connect = local.connect;
  // A change that had failed already would be answered with its failure.
  let accept = () => {};
  const accepted = new Promise<void>((resolve) => (accept = resolve));
  const spy = vi.spyOn(local, "connect").mockImplementation((...given) => {
    const client = connect(...given);
    async function run() {
      await accepted;
      throw new TypeError("A detail for the log");
    }
    return { ...client, driver: (...of) => ({ ...client.driver(...of), run }) };
  });

  const { id } = await succeeds(
    bucket.with({ prefer: "wait=0" }).patch("", { tags }),
  );
  accept();
  const change = () => succeeds(workspace.get(`/changes/${id}`));
  await vi.waitUntil(async () => (await change()).state === "failed", 30_000);
  spy.mockRestore();

  expect((await change()).failure).toEqual({
    code: "internal",
    message: expect.stringContaining("The server's log has the cause"),
  });
  await succeeds(bucket.patch("", { tags }));
});
