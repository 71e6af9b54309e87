import { describe, expect, onTestFinished, test } from "vitest";
import { startFakeUpcloud } from "@/e2e/fakes/upcloud";
import { startS3Endpoint } from "@/e2e/fakes/upcloud/object-storage/s3-endpoint";
import {
  addMember,
  addResource,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";

const { instance, workspace } = await startFormwork();

const KEYS = "/users/app/access-keys";
const creation = { method: "POST", path: /access-keys$/ };

const allowing = (action) => ({
  Version: "2012-10-17",
  Statement: [{ Effect: "Allow", Action: [action], Resource: ["*"] }],
});

/** An adopted service with a user, a bucket and a policy, on servers of its own. */
async function adoptService() {
  const fake = await startFakeUpcloud();
  const storage = fake.objectStorage;
  const live = storage.addService("shop");
  const user = storage.addUser(live, "app");
  const policy = storage.addPolicy(live, "read", allowing("s3:GetObject"));
  storage.addBucket(live, "assets");
  const s3 = await startS3Endpoint(live);
  onTestFinished(() => Promise.all([fake.close(), s3.close()]));

  const connection = unique("upcloud");
  const request = { provider: "upcloud", settings: fake.settings };
  await succeeds(
    workspace.post("/connections", { name: connection, ...request }),
  );
  const service = await addResource(workspace, {
    kind: "object-storage",
    connection,
    adopt: "shop",
  });

  return {
    ...{ fake, storage, live, user, policy, s3, service },
    listed: async () => (await succeeds(service.get("/access-keys"))).users[0],
    /** What happened outside its spec, oldest first. */
    async audited() {
      const log = await succeeds(
        workspace.get(`/audit?subject=${service.name}`),
      );
      return log.items
        .filter(({ action }) => !/^change/.test(action))
        .reverse();
    },
  };
}

const actionsOf = (entries) => entries.map(({ action }) => action);

describe("access keys", () => {
  test("a key's secret is in the answer to its creation, and nowhere else", async () => {
    const { service, user, listed, audited } = await adoptService();
    const pair = await succeeds(service.post(KEYS));
    const [key] = user.access_keys;
    expect(pair).toEqual({
      accessKeyId: key.access_key_id,
      secretAccessKey: key.secret_access_key,
    });

    expect((await listed()).keys).toEqual([
      {
        accessKeyId: pair.accessKeyId,
        status: "Active",
        createdAt: key.created_at,
        lastUsedAt: null,
        connections: [],
      },
    ]);
    expect(await audited()).toMatchObject([
      {
        action: "access-key.created",
        details: { user: "app", accessKeyId: pair.accessKeyId },
      },
    ]);
    expect((await succeeds(service.post("/drift"))).state).toBe("none");
    const stored = await instance.storedText();
    expect(stored).toContain(pair.accessKeyId);
    expect(stored).not.toContain(pair.secretAccessKey);
  });

  test("an old key gets advice, and its last use shows", async () => {
    const { storage, live, listed } = await adoptService();
    Object.assign(storage.addKey(live, "app"), {
      created_at: "2020-01-01T00:00:00Z",
      last_used_at: "2021-01-01T00:00:00Z",
    });
    expect(await listed()).toMatchObject({
      keys: [{ lastUsedAt: "2021-01-01T00:00:00Z" }],
      advice: [expect.stringContaining("days old")],
    });
  });

  test("a third key can be neither created nor reactivated", async () => {
    const { service } = await adoptService();
    const { accessKeyId } = await succeeds(service.post(KEYS));
    const first = service.at(`${KEYS}/${accessKeyId}`);
    await succeeds(service.post(KEYS));
    const { detail } = await fails(service.post(KEYS), 409, "conflict");
    expect(detail).toContain("Deactivate one first");

    await succeeds(first.patch("", { status: "Inactive" }));
    await succeeds(service.post(KEYS));
    await fails(first.patch("", { status: "Active" }), 409, "conflict");
  });

  test("an unknown user or key is named, and nothing is written", async () => {
    const { fake, service } = await adoptService();
    await fails(service.post("/users/nobody/access-keys"), 404);
    await fails(service.delete(`${KEYS}/AKIA0?confirm=AKIA0`), 404);
    expect(fake.writes).toEqual([]);
  });

  test.each([
    { type: "reset" },
    { type: "error", status: 503 },
    { type: "garbage" },
  ])(
    "a creation that ends in $type is not repeated, and its key is named",
    async (fault) => {
      const { fake, service, user, audited } = await adoptService();
      fake.fail(creation, { ...fault, afterWriting: true });
      const problem = await fails(service.post(KEYS), 502);

      const appeared = user.access_keys.map((key) => key.access_key_id);
      expect(appeared).toHaveLength(1);
      expect(problem).toMatchObject({ unclear: true, appeared });
      expect(problem.detail).toContain(appeared[0]);
      expect(await audited()).toMatchObject([
        { action: "write.unclear", details: { appeared } },
      ]);
    },
  );

  test("an unclear creation without a new key says what to check", async () => {
    const { fake, service, user } = await adoptService();
    fake.fail(creation, { type: "reset" });
    const { detail } = await fails(service.post(KEYS), 502);
    expect(detail).toContain("check the keys of `app`");
    expect(user.access_keys).toEqual([]);
  });

  test("a deletion whose answer is lost is finished, and audited once", async () => {
    const { fake, storage, live, service, audited } = await adoptService();
    const id = storage.addKey(live, "app").access_key_id;
    fake.fail({ method: "DELETE" }, { type: "reset", afterWriting: true });
    await succeeds(service.delete(`${KEYS}/${id}?confirm=${id}`));
    expect(actionsOf(await audited())).toEqual(["access-key.deleted"]);
  });

  test("a deactivation that stays unclear says so, also in the log", async () => {
    const { fake, storage, live, service, audited } = await adoptService();
    const id = storage.addKey(live, "app").access_key_id;
    fake.fail(
      { method: "PATCH" },
      { type: "error", status: 503, retryAfter: 3600, afterWriting: true },
    );
    const patch = service.patch(`${KEYS}/${id}`, { status: "Inactive" });
    expect((await fails(patch, 502)).unclear).toBe(true);
    expect(await audited()).toMatchObject([
      { details: { attempted: "access-key.deactivated", accessKeyId: id } },
    ]);
  });

  test("a rotation takes Formwork's own connection along", async () => {
    const { service, listed, audited } = await adoptService();
    const name = unique("s3");
    const connection = workspace.at(`/connections/${name}`);
    const { settings } = await succeeds(
      service.post("/s3-connection", { name, user: "app" }),
    );
    const oldKey = settings.accessKeyId;
    const old = service.at(`${KEYS}/${oldKey}`);
    expect((await listed()).rotation).toEqual({ stage: "create", oldKey });

    const pair = await succeeds(service.post(KEYS));
    expect(await listed()).toMatchObject({
      rotation: { stage: "switch", oldKey, newKey: pair.accessKeyId },
      keys: [{ connections: [name] }, { connections: [] }],
    });
    const early = old.patch("", { status: "Inactive" });
    const refusal = await fails(early, 409, "confirmation-required");
    expect(refusal.connections).toEqual([name]);

    await succeeds(connection.patch("?verify=true", { settings: pair }));
    await succeeds(old.patch("", { status: "Inactive" }));
    expect((await listed()).rotation.stage).toBe("delete");
    await fails(old.delete(), 409, "confirmation-required");
    await succeeds(old.delete(`?confirm=${oldKey}`));

    expect((await succeeds(connection.post("/test", {}))).ok).toBe(true);
    expect(actionsOf(await audited())).toEqual([
      "access-key.created",
      "access-key.created",
      "access-key.deactivated",
      "access-key.deleted",
    ]);
  });

  test("the review names a connection whose key would go with its user or service", async () => {
    const { service } = await adoptService();
    const name = unique("s3");
    await succeeds(service.post("/s3-connection", { name, user: "app" }));
    const warns = async (call) =>
      JSON.stringify((await succeeds(call)).consequences).includes(name);

    expect(await warns(service.patch("?dryRun=true", { users: [] }))).toBe(
      true,
    );
    expect(await warns(service.delete("?dryRun=true&destroy=true"))).toBe(true);
    expect(await warns(service.patch("?dryRun=true", { buckets: [] }))).toBe(
      false,
    );
  });

  test.each([
    ["its own", (service) => service],
    ["the workspace's", () => workspace],
  ])("under %s approval rule, only owners write", async (_, holderOf) => {
    const { fake, service } = await adoptService();
    const editor = (await addMember(workspace, "editor")).workspace.at(
      `/resources/${service.name}`,
    );
    const { accessKeyId } = await succeeds(editor.post(KEYS));
    const key = `${KEYS}/${accessKeyId}?confirm=${accessKeyId}`;

    const setRule = (approvals) =>
      holderOf(service).put("/approval-rule", { approvals, scope: "risky" });
    await succeeds(setRule(1));
    onTestFinished(() => setRule(0));
    const { detail } = await fails(editor.post(KEYS), 403);
    await fails(editor.patch(key, { status: "Inactive" }), 403);
    await fails(editor.delete(key), 403);
    await fails(editor.delete("/policies/read/versions/v1?confirm=v1"), 403);
    expect(fake.writes).toHaveLength(1);

    expect(await succeeds(editor.get("/access-keys"))).toMatchObject({
      locked: detail,
      mayConnect: false,
    });
    await succeeds(service.delete(key));
  });
});

describe("an S3 connection", () => {
  const connect = (service, more = {}) =>
    service.post("/s3-connection", {
      name: unique("s3"),
      user: "app",
      ...more,
    });

  test("comes with a key that nobody sees, and its buckets can be adopted", async () => {
    const { service, s3, user } = await adoptService();
    // A new key may be unknown to the S3 servers at first.
    s3.fail({}, { type: "error", status: 403, code: "InvalidAccessKeyId" });
    const { body, text } = await connect(service);
    const [key] = user.access_keys;
    expect(body.settings).toMatchObject({
      endpoint: s3.settings.endpoint,
      region: "europe-1",
      accessKeyId: key.access_key_id,
    });
    expect(text + (await instance.storedText())).not.toContain(
      key.secret_access_key,
    );

    const bucket = await addResource(workspace, {
      connection: body.name,
      adopt: "assets",
    });
    const cors = [{ AllowedOrigins: ["*"], AllowedMethods: ["GET"] }];
    await succeeds(bucket.patch("", { cors }));
    expect(s3.configuration("assets").cors).toMatchObject(cors);
  });

  test("takes a key that was just created, and keeps it if that fails", async () => {
    const { service, user } = await adoptService();
    const key = await succeeds(service.post(KEYS));
    const wrong = { ...key, secretAccessKey: "wrong" };
    const problem = await fails(connect(service, { key: wrong }), 502);
    expect(problem.cause).toBe("credentials");
    await succeeds(connect(service, { key }));
    expect(user.access_keys).toHaveLength(1);
  });

  test("is refused before any key is made, where that can be known", async () => {
    const { fake, live, service } = await adoptService();
    const taken = await fails(connect(service, { name: "local" }), 409);
    expect(pointers(taken)).toEqual(["/name"]);
    await fails(connect(service, { endpoint: fake.url }), 422);

    // The endpoint is on loopback, and this owner is no administrator.
    const owner = await addMember(workspace, "owner");
    await fails(connect(owner.workspace.at(`/resources/${service.name}`)), 403);

    live.configured_status = "stopped";
    expect((await fails(connect(service), 409)).detail).toContain("running");
    expect(fake.writes).toEqual([]);
  });

  test("leaves no key behind if it does not work, or its name is taken meanwhile", async () => {
    const { fake, s3, service, user } = await adoptService();
    const name = unique("s3");
    s3.fail({}, { type: "error", status: 500, code: "InternalError" });
    const { detail } = await fails(connect(service, { name }), 502);
    expect(detail).toContain("has been deleted");
    await fails(workspace.get(`/connections/${name}`), 404);

    fake.before(creation, () =>
      workspace.post("/connections", { name, provider: "local" }),
    );
    await fails(connect(service, { name }), 409, "already-exists");
    expect(user.access_keys).toEqual([]);
  });

  test("names the key that it could not take back", async () => {
    const { fake, s3, service, user } = await adoptService();
    s3.fail({}, { type: "error", status: 500, code: "InternalError" });
    fake.fail({ method: "DELETE" }, { type: "error", status: 403 });
    const { detail } = await fails(connect(service), 502);
    expect(detail).toContain(`Delete \`${user.access_keys[0].access_key_id}\``);
  });
});

test("client settings use the service's own endpoint before a custom domain", async () => {
  const { live, s3, service } = await adoptService();
  live.custom_domains.push(
    { domain_name: "s3.example.com", type: "public", mode: "api" },
    { domain_name: "www.example.com", type: "public", mode: "static-website" },
  );
  const ask = (query) => service.get(`/client-configuration?${query}`);

  const { endpoints, clients } = await succeeds(ask("accessKeyId=AKIA1"));
  expect(endpoints).toMatchObject([
    { url: s3.settings.endpoint, type: "public" },
    { url: "https://s3.example.com", type: "custom" },
  ]);
  const [config, credentials] = clients[0].files;
  expect(config.text).toContain(`endpoint_url = ${s3.settings.endpoint}\n`);
  expect(credentials.text).toContain("aws_access_key_id = AKIA1\n");

  const custom = await succeeds(ask("endpoint=https://s3.example.com"));
  expect(custom.clients[1].files[0].text).toContain("base = s3.example.com\n");
  await fails(ask("accessKeyId=a%0Ab"), 400);
});

test("a year of usage is read to its end, with totals and advice", async () => {
  const { storage, live, service } = await adoptService();
  const thumbnails = { total_objects: 5000, total_size_bytes: 5000 * 1024 };
  storage.addBucket(live, "thumbnails", thumbnails);
  storage.addBucket(live, "erased", { ...thumbnails, deleted: true });
  const now = Date.now();
  live.hours = Array.from({ length: 250 }, (_, day) => ({
    start_at: new Date(now - (250 - day) * 86_400_000).toISOString(),
    bytes_total: day,
    bytes_transmitted: 7,
    bytes_received: 3,
  }));

  const usage = await succeeds(service.get("/usage?range=365d"));
  expect(usage.series.map(({ bytes }) => bytes)).toEqual([
    ...live.hours.keys(),
  ]);
  expect(usage.series[0]).toMatchObject({ bytesSent: 7, bytesReceived: 3 });
  expect(usage).toMatchObject({
    total: { objects: 5000, bytes: 5000 * 1024 },
    buckets: [{ name: "thumbnails" }, { name: "assets" }],
    advice: [
      expect.stringContaining("`thumbnails` average 1 KiB"),
      expect.stringContaining("in 250 days"),
    ],
  });
  await fails(service.get("/usage?range=ever"), 400);
});

test("a policy's earlier version can be read and deleted, but not its default", async () => {
  const { storage, policy, service, audited } = await adoptService();
  storage.addVersion(policy, allowing("s3:*"));
  const versions = service.at("/policies/read/versions");
  expect((await succeeds(versions.get())).versions).toMatchObject([
    { id: "v2", isDefault: true, document: allowing("s3:*") },
    { id: "v1", isDefault: false, document: allowing("s3:GetObject") },
  ]);

  await fails(versions.delete("/v2?confirm=v2"), 409, "in-use");
  await fails(versions.delete("/v1"), 409, "confirmation-required");
  await fails(service.get("/policies/none/versions"), 404);
  await succeeds(versions.delete("/v1?confirm=v1"));
  expect(policy.versions).toMatchObject([{ version_id: "v2" }]);
  expect(await audited()).toMatchObject([
    { action: "policy-version.deleted", details: { version: "v1" } },
  ]);
});
