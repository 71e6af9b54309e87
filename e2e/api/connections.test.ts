import { describe, expect, test } from "vitest";
import {
  addResource,
  addUser,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { addConnection, adoptBucket, DENIED, put, startS3 } from "./harness/s3";

const { instance, workspace } = await startFormwork();
const sessionToken = "a-temporary-session-token";

async function connected(wrong = {}) {
  const s3 = await startS3({ sessionToken });
  const name = await addConnection(workspace, { ...s3.settings, ...wrong });
  return { s3, name, connection: workspace.at(`/connections/${name}`) };
}

test("secrets appear in no answer, and nowhere in the database", async () => {
  const { s3, bucket, connection } = await adoptBucket(
    workspace,
    {},
    { sessionToken },
  );
  const { settings } = s3;
  const secrets = [settings.secretAccessKey, sessionToken];
  const add = (more = {}) =>
    workspace.post("/connections", {
      name: unique("s3"),
      provider: "s3",
      settings: { ...settings, ...more },
    });
  s3.fail(put("tags"), { ...DENIED, code: "Odd", message: secrets.join(" ") });
  const failed = await bucket.patch("", { tags: { a: "1" } });

  const replies = [
    failed,
    await workspace.get(`/changes/${failed.body.change}`),
    await add(),
    await add({ secretAccessKey: `${settings.secretAccessKey} ` }),
    await add({ secretAccessKey: secrets }),
    await add({ secretKey: settings.secretAccessKey }),
    await workspace.get("/connections"),
    await workspace.patch(`/connections/${connection}`, { settings }),
    await workspace.post(`/connections/${connection}/test`),
  ];
  expect(replies.map(({ status }) => status)).toEqual([
    502, 200, 201, 422, 422, 422, 200, 200, 200,
  ]);
  expect(replies[2].body.secrets).toEqual(["secretAccessKey", "sessionToken"]);

  const visible =
    replies.map(({ text }) => text).join() + (await instance.storedText());
  expect(visible).toContain(settings.accessKeyId);
  for (const secret of secrets) expect(visible).not.toContain(secret);
});

test.each([
  ["/name", { name: "../local" }],
  ["/provider", { provider: "ftp" }],
  ["/settings", { settings: [] }],
  ["/settings", { settings: JSON.parse('{"__proto__": {}}') }],
  [
    "/settings/secretAccessKey",
    { settings: { region: "auto", accessKeyId: "A" } },
  ],
])("a connection is refused at %s for %j", async (pointer, fault) => {
  const request = { name: "new", provider: "s3", ...fault };
  const problem = await fails(workspace.post("/connections", request), 422);
  expect(pointers(problem)).toEqual([pointer]);
});

test("testing tells a wrong key from a wrong host from a wrong clock", async () => {
  const s3 = await startS3();
  const check = (more = {}) =>
    succeeds(
      workspace.post("/connection-test", {
        provider: "s3",
        settings: { ...s3.settings, ...more },
      }),
    );

  expect((await check()).ok).toBe(true);
  expect(await check({ secretAccessKey: "wrong" })).toMatchObject({
    ok: false,
    cause: "credentials",
  });
  s3.fail({}, { type: "garbage" });
  expect((await check()).cause).toBe("host");
  s3.options.clockOffset = 3_600_000;
  expect((await check()).cause).toBe("clock");
});

test("only an administrator may connect to a private address", async () => {
  const s3 = await startS3();
  const own = await addWorkspace((await addUser()).api);
  const byName = s3.settings.endpoint.replace("127.0.0.1", "localhost");

  for (const endpoint of [s3.settings.endpoint, byName]) {
    const request = {
      name: "s3",
      provider: "s3",
      settings: { ...s3.settings, endpoint },
    };
    for (const path of ["/connections", "/connection-test"]) {
      const problem = await fails(own.post(path, request), 403);
      expect(pointers(problem)).toEqual(["/settings/endpoint"]);
    }
  }

  // Without an endpoint it would lead to AWS; it is saved, and never used.
  const name = await addConnection(own, {
    ...s3.settings,
    endpoint: undefined,
  });
  const { settings } = s3;
  await fails(own.patch(`/connections/${name}`, { settings }), 403);
  await fails(own.post(`/connections/${name}/test`, { settings }), 403);
  expect(s3.requests).toEqual([]);
});

test("stored secrets are never sent to a new endpoint", async () => {
  const { connection } = await connected();
  const other = await startS3({ sessionToken });
  const settings = { endpoint: other.settings.endpoint };

  for (const call of [
    connection.patch("?verify=true", { settings }),
    connection.post("/test", { settings }),
  ]) {
    expect(pointers(await fails(call, 422))).toEqual([
      "/settings/secretAccessKey",
      "/settings/sessionToken",
    ]);
  }
  expect(other.requests).toEqual([]);

  await succeeds(
    connection.patch("?verify=true", { settings: other.settings }),
  );
  expect(other.requests).not.toEqual([]);
});

test("a redirect is not followed", async () => {
  const { s3, connection } = await connected();
  const other = await startS3();
  const headers = { location: other.settings.endpoint };
  s3.fail(
    {},
    { type: "error", status: 307, code: "TemporaryRedirect", headers },
  );

  expect((await succeeds(connection.post("/test"))).ok).toBe(false);
  expect(other.requests).toEqual([]);
});

describe("rotation", () => {
  test("keeps working credentials when the new ones fail", async () => {
    const { connection } = await connected();
    const before = await succeeds(connection.get());
    const settings = { secretAccessKey: "wrong" };

    const problem = await fails(
      connection.patch("?verify=true", { settings }),
      422,
    );
    expect(problem.cause).toBe("credentials");
    expect(await succeeds(connection.get())).toEqual(before);
    expect((await succeeds(connection.post("/test"))).ok).toBe(true);
  });

  test("replaces one secret, keeps the other and notes when", async () => {
    const { s3, connection } = await connected({ secretAccessKey: "old" });
    const { secretsChangedAt } = await succeeds(connection.get());
    const save = (settings: object) =>
      succeeds(connection.patch("", { settings }));

    expect(await save({ forcePathStyle: true })).toMatchObject({
      secretsChangedAt,
    });
    const { secretAccessKey } = s3.settings;
    expect(await save({ secretAccessKey })).not.toMatchObject({
      secretsChangedAt,
    });
    expect((await succeeds(connection.post("/test"))).ok).toBe(true);
    expect((await save({ sessionToken: null })).secrets).toEqual([
      "secretAccessKey",
    ]);
  });

  test("does not overwrite what someone saved during the check", async () => {
    const { s3, connection } = await connected();
    s3.before({}, () =>
      connection.patch("", { settings: { service: "ceph" } }),
    );
    const settings = { service: "minio" };

    await fails(connection.patch("?verify=true", { settings }), 409);
    expect((await succeeds(connection.get())).settings.service).toBe("ceph");
  });
});

test("discovery lists what is not managed yet", async () => {
  const { s3, name, connection } = await connected();
  for (const bucket of ["one", "two", "three"]) s3.addBucket(bucket);
  await addResource(workspace, { connection: name, adopt: "two" });

  expect(await succeeds(connection.get("/discover/bucket"))).toEqual({
    items: [{ value: "one" }, { value: "three" }],
    next: null,
  });
  await fails(connection.get("/discover/file-storage"), 422);
  s3.fail({}, DENIED);
  expect((await fails(connection.get("/discover/bucket"), 502)).cause).toBe(
    "denied",
  );
});

describe("removing a connection", () => {
  test("waits until no resource uses it, and keeps their changes", async () => {
    const { bucket, connection } = await adoptBucket(workspace);
    const { status } = await succeeds(bucket.get());
    const remove = () => workspace.delete(`/connections/${connection}`);

    expect((await fails(remove(), 409, "in-use")).detail).toContain(
      bucket.name,
    );
    await succeeds(bucket.delete());
    await succeeds(remove());
    await fails(remove(), 404);
    await succeeds(workspace.get(`/changes/${status.change}`));
  });

  test("during an adoption leaves the resource's name free", async () => {
    const { s3, name, connection } = await connected();
    s3.addBucket("late");
    s3.before({ part: "cors" }, () => connection.delete());
    const request = {
      name: "late",
      kind: "bucket",
      connection: name,
      adopt: "late",
    };

    await fails(workspace.post("/resources", request), 404);
    await addResource(workspace, { name: "late", spec: {} });
  });

  test("never applies to the built-in one, whose name is taken", async () => {
    await fails(workspace.delete("/connections/local"), 409, "in-use");
    const request = { name: "local", provider: "local" };
    await fails(workspace.post("/connections", request), 409, "already-exists");
  });
});
