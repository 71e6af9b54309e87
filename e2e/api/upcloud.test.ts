import { afterAll, describe, expect, test } from "vitest";
import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
  unique,
} from "./harness";

const { workspace } = await startFormwork();
const fakes: FakeUpcloud[] = [];
afterAll(() => Promise.all(fakes.map((fake) => fake.close())));

const kind = "file-storage";
const office = {
  name: "office",
  target: "10.0.0.0/24",
  permission: "ro",
} as const;
const share = (name: string, path = `/${name}`) => ({
  name,
  path,
  acl: [office],
});
const basics = {
  name: "files",
  zone: "fi-hel2",
  configured_status: "started",
  size_gib: 250,
};

async function connect() {
  const fake = await startFakeUpcloud();
  fakes.push(fake);
  const connection = unique("upcloud");
  const { settings } = fake;
  await succeeds(
    workspace.post("/connections", {
      name: connection,
      provider: "upcloud",
      settings,
    }),
  );
  const attachment = (address: string) => ({
    name: "private",
    uuid: fake.addNetwork({ name: address, address }).uuid,
    family: "IPv4" as const,
  });
  return { fake, connection, attachment };
}

async function adopt(shares = [share("a"), share("b")]) {
  const { fake, connection, attachment } = await connect();
  const network = attachment("10.7.0.0/24");
  const service = fake.fileStorage.add({
    name: "files",
    shares,
    networks: [network],
  });
  const resource = await addResource(workspace, {
    kind,
    connection,
    adopt: "files",
  });
  return {
    fake,
    service,
    resource,
    network,
    attachment,
    confirm: `?confirm=${resource.name}`,
  };
}

describe.concurrent("file storage on UpCloud", () => {
  test("is created, renamed and deleted, and records its allocated address", async () => {
    const { fake, connection, attachment } = await connect();
    const network = attachment("10.7.0.0/24");
    const spec = { ...basics, networks: [network], shares: [] };
    const resource = await addResource(workspace, { kind, connection, spec });
    const recorded = {
      ...spec,
      networks: [{ ...network, ip_address: "10.7.0.2" }],
    };
    expect((await succeeds(resource.get(""))).spec).toEqual(recorded);

    // The same spec again says nothing against the address.
    expect(await succeeds(resource.patch("", spec))).toMatchObject({
      revision: 1,
      spec: recorded,
    });
    expect(fake.writes).toEqual(["POST /file-storage"]);

    await succeeds(resource.patch("", { name: "renamed" }));
    await succeeds(resource.patch("", { shares: [share("a")] }));
    await succeeds(resource.delete(`?destroy=true&confirm=${resource.name}`));
    expect(fake.writes.at(-1)).toMatch(/^DELETE \/file-storage\/[^/]+$/);
  });

  test("deletes a share only once that is confirmed, and marks only that step", async () => {
    const { fake, resource, confirm } = await adopt();
    const patch = {
      size_gib: 300,
      shares: [share("b", "/a"), share("in", "/a/in")],
    };
    const plan = await succeeds(resource.patch("?dryRun=true", patch));
    expect(plan.steps).toMatchObject([
      { title: expect.stringContaining("to free its name"), destroys: false },
      { title: "Rename the share `a` to `b`", destroys: false },
      { title: "Create the share `in` at `/a/in`", destroys: false },
      { title: "Grow the service to 300 GiB", irreversible: true },
      { title: expect.stringContaining("at `/b`"), destroys: true },
    ]);

    await fails(resource.patch("", patch), 409);
    expect(fake.writes).toEqual([]);
    fake.fileStorage.options.paused = true;
    expect((await succeeds(resource.patch(confirm, patch))).spec).toMatchObject(
      patch,
    );
  });

  test("undoes what it can after a refusal, which lands on its field", async () => {
    const { fake, service, resource, confirm } = await adopt([
      share("a"),
      share("b"),
      share("c"),
    ]);
    const before = structuredClone(service.desired);
    const params = [{ name: "target", reason: "Not routable." }];
    fake.fail(
      { method: "POST", path: /acl$/ },
      { type: "error", status: 400, params },
    );

    const acl = [office, { ...office, name: "lab", target: "10.9.9.9" }];
    const shares = [share("a2", "/a"), { ...share("b2", "/b"), acl }];
    const problem = await fails(
      resource.patch(confirm, { labels: [{ key: "env", value: "" }], shares }),
      502,
    );
    expect(pointers(problem)).toEqual(["/shares/1/acl/1/target"]);
    expect(service.desired).toEqual(before);
    expect(stepStates(problem)).toEqual([
      "undone",
      "undone",
      "undone",
      "pending",
    ]);
  });

  test("writes once when an answer is lost, and waits out a rate limit", async () => {
    const { fake, resource } = await adopt();
    fake.fail({ method: "POST" }, { type: "reset", afterWriting: true });
    fake.fail(
      { method: "PATCH" },
      { type: "error", status: 429, retryAfter: 0 },
    );
    const shares = [share("a2", "/a"), share("b"), share("c")];
    expect(
      (await succeeds(resource.patch("", { shares }))).spec.shares,
    ).toEqual(shares);
    expect(fake.writes).toHaveLength(2);
  });

  test("keeps an outsider's entry, and members that it does not know", async () => {
    const { service, resource } = await adopt([
      { ...share("a"), quota: 5 } as never,
    ]);
    const theirs = { ...office, name: "theirs", target: "10.1.1.1" };
    service.desired.shares[0]?.acl.push(theirs);

    const { spec } = await succeeds(
      resource.patch("", { shares: [share("a2", "/a")] }),
    );
    expect(spec.shares).toEqual([
      { ...share("a2", "/a"), acl: [office, theirs], quota: 5 },
    ]);
    expect(service.desired.shares).toEqual(spec.shares);
  });

  test("moves to another network, or back to its old address if that fails", async () => {
    const { service, resource, network, attachment } = await adopt();
    const other = attachment("10.8.0.0/24");
    const stale = { networks: [{ ...other, ip_address: "10.7.0.2" }] };
    const problem = await fails(resource.patch("", stale), 502);
    expect(pointers(problem)).toEqual(["/networks/0/ip_address"]);
    expect(service.desired.networks).toEqual([
      { ...network, ip_address: "10.7.0.2" },
    ]);

    const { spec } = await succeeds(resource.patch("", { networks: [other] }));
    expect(spec.networks).toEqual([{ ...other, ip_address: "10.8.0.2" }]);
  });

  test("stays encrypted although UpCloud does not report that, unless it says otherwise", async () => {
    const { fake, connection } = await connect();
    let reported: false | undefined = undefined;
    fake.before({ method: "GET", times: Infinity }, () => {
      for (const { desired } of fake.fileStorage.services())
        desired.encrypted = reported;
    });
    const request = (name: string) => ({
      name: unique(name),
      kind,
      connection,
      spec: { ...basics, name, encrypted: true },
    });
    const plan = await succeeds(
      workspace.post("/resources?dryRun=true", request("a")),
    );
    expect(JSON.stringify(plan.consequences)).toContain("may not report");

    const resource = await addResource(workspace, request("a"));
    expect((await succeeds(resource.post("/drift"))).state).toBe("none");
    const { spec } = await succeeds(resource.patch("", { size_gib: 300 }));
    expect(spec.encrypted).toBe(true);

    reported = false;
    const problem = await fails(
      workspace.post("/resources", request("b")),
      502,
    );
    expect(pointers(problem)).toEqual(["/encrypted"]);
  });

  test("is not read whole for each share that is edited", async () => {
    const shares = [..."abcdef"].map((name) => share(name));
    const { fake, service, resource } = await adopt(shares);
    fake.requests.length = 0;
    await succeeds(
      resource.patch("", {
        shares: shares.map((row) => ({ ...row, acl: [] })),
      }),
    );
    const whole = `/file-storage/${service.uuid}`;
    expect(fake.requests.filter(({ path }) => path === whole)).toHaveLength(1);
  });

  test("keeps what UpCloud added to an entry that is renamed", async () => {
    const { service, resource } = await adopt([
      { ...share("a"), acl: [{ ...office, id: 7 } as never] },
    ]);
    const acl = [{ ...office, name: "hq" }];
    await succeeds(resource.patch("", { shares: [{ ...share("a"), acl }] }));
    expect(service.desired.shares[0]?.acl).toEqual([{ ...acl[0], id: 7 }]);
  });

  test("cannot be adopted while it is being created", async () => {
    const { fake, connection } = await connect();
    const again = { name: unique("again"), kind, connection, adopt: "files" };
    let status;
    fake.before({ method: "POST" }, () =>
      fake.before({ method: "GET" }, async () => {
        ({ status } = await workspace.post("/resources", again));
      }),
    );
    await addResource(workspace, { kind, connection, spec: basics });
    expect(status).toBe(409);
    expect(fake.writes).toEqual(["POST /file-storage"]);
  });

  test("is created again once it has gone, unless another has its name", async () => {
    const { fake, service, resource } = await adopt();
    service.gone = true;
    const successor = fake.fileStorage.add({ name: "files" });
    const { detail } = await fails(resource.post("/drift/revert"), 409);
    expect(detail).toContain("adopt that one");

    successor.gone = true;
    const { remoteId } = await succeeds(resource.post("/drift/revert"));
    expect(remoteId).toBe(fake.fileStorage.services()[0]?.uuid);
  });

  test("may be gone if its deletion was accepted but cannot be followed", async () => {
    const { fake, resource, confirm } = await adopt();
    fake.before({ method: "DELETE" }, () =>
      fake.fail({ method: "GET" }, { type: "error", status: 403 }),
    );
    const problem = await fails(
      resource.delete(`${confirm}&destroy=true`),
      502,
    );
    expect(stepStates(problem)).toEqual(["unknown"]);
    expect(problem.detail).toContain("accepted the deletion");
  });
});

test("a connection rotates from a token to a password, and keeps neither in sight", async () => {
  const { fake, connection } = await connect();
  const { username, password } = fake.addAccount("ops");
  const path = `/connections/${connection}`;
  const both = { settings: { username, password } };
  expect(pointers(await fails(workspace.patch(path, both), 422))).toEqual([
    "/settings/token",
  ]);

  const settings = { token: null, username, password };
  expect(
    await succeeds(workspace.patch(`${path}?verify=true`, { settings })),
  ).toMatchObject({
    settings: { baseUrl: fake.settings.baseUrl, username },
    secrets: ["password"],
  });
  expect((await succeeds(workspace.post(`${path}/test`))).message).toContain(
    "`ops`",
  );
});

test("a refused grant lands on its row, and destroying says what it revokes", async () => {
  const upcloud = await startFakeUpcloud();
  fakes.push(upcloud);
  const grant = (user: string, target_type: string) => ({
    user,
    target_type,
    target_identifier: "*",
  });
  upcloud.permissions.grant(grant("ci", "server"));
  const { settings, main } = upcloud;
  const connection = { name: "main", provider: "upcloud", settings };
  await succeeds(workspace.post("/connections", connection));
  const set = await addResource(workspace, {
    kind: "upcloud-permissions",
    connection: "main",
    adopt: main.username,
  });

  const permissions = [grant("ci", "storage"), grant("stranger", "server")];
  const { steps } = await succeeds(set.patch("?dryRun=true", { permissions }));
  expect(steps.map(({ widens }) => widens)).toEqual([true, true, false]);
  const problem = await fails(set.patch("", { permissions }), 502);
  expect(pointers(problem)).toEqual(["/permissions/1/user"]);
  expect(upcloud.permissions.all()).toEqual([grant("ci", "server")]);

  expect(await succeeds(set.delete("?destroy=true&dryRun=true"))).toMatchObject(
    {
      destructive: true,
      steps: [{ title: "Revoke the access of `ci` to every server" }],
      consequences: [{ message: expect.stringMatching(/^Revokes every/) }],
    },
  );
});
