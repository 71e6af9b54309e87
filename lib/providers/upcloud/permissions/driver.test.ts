import { expect, it, onTestFinished } from "vitest";
import { startFakeUpcloud } from "@/e2e/fakes/upcloud";
import { upcloud } from "..";

const SERVER = "00000000-0000-4000-8000-00000000000a";
const grant = (target_type, target_identifier, options?) => ({
  user: "ci",
  target_type,
  target_identifier,
  ...(options && { options }),
});

async function start(...entries) {
  const fake = await startFakeUpcloud();
  onTestFinished(fake.close);
  const { token } = fake.addAccount("ci");
  entries.forEach(fake.permissions.grant);

  const connect = (settings) =>
    upcloud.connect({ ...fake.settings, ...settings }, { allowPrivate: true });
  const client = connect();
  const driver = client.driver("upcloud-permissions");
  const id = fake.main.username;
  const plan = async (...permissions) =>
    driver.plan(id, await driver.read(id), { permissions });
  async function run(steps) {
    for (const step of steps) await driver.run(id, step);
  }
  const asSub = connect({ token }).driver("upcloud-permissions");
  return { fake, client, driver, asSub, id, plan, run };
}

const undoing = (steps) =>
  steps.toReversed().map((step) => ({ ...step, from: step.to, to: step.from }));

it("offers one set to adopt, without the main account's own rows", async () => {
  const { driver, id } = await start();
  expect(await driver.list()).toMatchObject([{ value: id }]);
  expect(await driver.read(id)).toEqual({});
  expect(await driver.read("ci")).toBeUndefined();
  expect(driver.refuseName("anything")).toContain("Adopt it");
});

it("grants before it revokes, and revoking a wildcard leaves the specific grant", async () => {
  const { fake, plan, run } = await start(grant("server", "*"));
  const steps = await plan(grant("server", SERVER));
  expect(steps.map(({ title }) => title)).toEqual([
    `Grant \`ci\` access to the server \`${SERVER}\``,
    "Revoke the access of `ci` to every server",
  ]);
  await run(steps);
  expect(fake.permissions.all()).toEqual([grant("server", SERVER)]);
});

it("turns the storage option off, which leaving it out would not do", async () => {
  const on = grant("tag_access", "web", { storage: "yes" });
  const { fake, plan, run } = await start(on);
  await run(await plan(grant("tag_access", "web")));
  expect(fake.writes).toEqual(["POST /permission/grant"]);
  expect(fake.permissions.all()[0].options).toEqual({ storage: "no" });
  expect(await plan(grant("tag_access", "web"))).toEqual([]);
});

it("removes an unknown option by granting afresh, and can undo adding one", async () => {
  const later = grant("kubernetes", "*", { role: "admin" });
  const bare = grant("kubernetes", "*");
  const { fake, plan, run } = await start(later);
  expect(await plan(later)).toEqual([]);

  await run(await plan(bare));
  expect(fake.permissions.all()).toEqual([bare]);

  const adding = await plan(later);
  await run(adding);
  expect(fake.permissions.all()).toEqual([later]);
  await run(undoing(adding));
  expect(fake.permissions.all()).toEqual([bare]);
});

it("destroys by revoking each sub-account's grants, and undoes that with their options", async () => {
  const entries = [
    grant("server", "*"),
    grant("tag_access", "web", { storage: "yes" }),
  ];
  const { fake, driver, id, run } = await start(...entries);
  const steps = driver.plan(id, await driver.read(id), undefined);
  expect(steps.map(({ from }) => from)).toEqual(entries);

  await run(steps);
  expect(fake.permissions.all()).toEqual([]);
  await run(undoing(steps));
  expect(await driver.read(id)).toEqual({ permissions: entries });
});

it.each([
  ["user", { ...grant("server", "*"), user: "stranger" }],
  ["user", { ...grant("server", "*"), user: "a/b" }],
  ["target_type", grant("toaster", "*")],
  ["target_identifier", grant("server", "web-1")],
  ["options", grant("network", "*", { storage: "yes" })],
])("puts a refusal on the field %s", async (field, entry) => {
  const { plan, run } = await start();
  await expect(run(await plan(entry))).rejects.toMatchObject({
    reason: "refused",
    details: { errors: [{ path: [field] }] },
  });
});

it("tells a sub-account to connect as the main account", async () => {
  const { fake, asSub, id, plan } = await start();
  const refusal = {
    reason: "denied",
    message: expect.stringContaining("the main account's API token"),
  };
  await expect(asSub.read(id)).rejects.toMatchObject(refusal);

  const [step] = await plan(grant("server", "*"));
  await expect(asSub.run(id, step)).rejects.toMatchObject(refusal);

  fake.fail({ path: "/account/list" }, { type: "error", status: 403 });
  await expect(asSub.list()).rejects.toMatchObject(refusal);
});

it("lists sub-accounts, private networks and object storages for the pickers", async () => {
  const { fake, client } = await start();
  const { uuid } = fake.addNetwork({ name: "backend" });
  expect(await client.options("sub-accounts", {})).toEqual([{ value: "ci" }]);
  expect(
    await client.options("permission-targets", { type: "network" }),
  ).toMatchObject([{ value: uuid, label: "backend" }]);

  const service = fake.objectStorage.addService("assets");
  expect(
    await client.options("permission-targets", { type: "object_storage" }),
  ).toMatchObject([{ value: service.uuid, label: "assets" }]);
});
