import { afterAll, expect, test } from "vitest";
import { startFakeUpcloud } from "@/e2e/fakes/upcloud";
import { documentOf } from "@/forms/object-storage/policy/grid";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";

const { workspace } = await startFormwork();
const fake = await startFakeUpcloud();
afterAll(() => fake.close());
const { objectStorage, settings } = fake;
await succeeds(
  workspace.post("/connections", { name: "up", provider: "upcloud", settings }),
);

const where = { kind: "object-storage", connection: "up" };
const named = (...names: string[]) => names.map((name) => ({ name }));
const reading = documentOf({ bucket: "assets", access: "read" });

async function adopt() {
  const service = objectStorage.addService(unique("shop"));
  objectStorage.addBucket(service, "assets");
  objectStorage.addPolicy(service, "read", reading);
  objectStorage.addUser(service, "app", ["read"]);
  const group = objectStorage.addGroup(service, "dev team");
  const request = { ...where, adopt: service.name };
  return { service, group, resource: await addResource(workspace, request) };
}

test("a service is created whole, kept as it was written, and deleted", async () => {
  const Statement = [{ Effect: "Allow", Action: "s3:Get*", Resource: "*" }];
  const spec = {
    name: "whole",
    region: "europe-1",
    configured_status: "started",
    networks: [{ name: "public", type: "public", family: "IPv4" }],
    custom_domains: [{ domain_name: "s3.example.com", type: "public" }],
    buckets: named("assets"),
    policies: [{ name: "get", document: { Statement } }],
    users: [{ username: "app", policies: named("get") }, { username: "ci" }],
  };
  const resource = await addResource(workspace, { ...where, spec });
  expect((await succeeds(resource.get(""))).spec).toEqual(spec);
  expect(objectStorage.service("whole").users[0]?.policies).toEqual(["get"]);
  const { tables } = await succeeds(resource.get("/observation"));
  expect(tables.map(({ id }) => id)).toContain("dns-s3.example.com");

  await succeeds(resource.delete(`?destroy=true&confirm=${resource.name}`));
  objectStorage.settle();
  expect(objectStorage.services.map(({ name }) => name)).not.toContain("whole");
});

test("erasing a bucket needs confirming, and spares one made elsewhere", async () => {
  const { service, resource } = await adopt();
  objectStorage.addBucket(service, "theirs");
  const patch = {
    buckets: named("new"),
    users: [{ username: "app", policies: named("ECSS3FullAccess") }],
  };

  const plan = await succeeds(resource.patch("?dryRun=true", patch));
  expect(plan.steps).toMatchObject([
    { destroys: false, widens: false },
    { destroys: false, widens: true },
    { destroys: true, irreversible: true },
  ]);
  await fails(resource.patch("", patch), 409, "confirmation-required");
  await succeeds(resource.patch(`?confirm=${resource.name}`, patch));
  objectStorage.settle();
  expect(service.buckets).toMatchObject(named("theirs", "new"));
});

test("a refused attachment lands on its field, and nothing stays or is erased", async () => {
  const { service, resource } = await adopt();
  const users = [{ username: "ci", policies: named("read", "typo") }];
  const reply = await resource.patch(`?confirm=${resource.name}`, {
    buckets: named("new"),
    users,
  });
  expect(pointers(reply.body), reply.text).toEqual([
    "/users/0/policies/1/name",
  ]);
  objectStorage.settle();
  expect(service).toMatchObject({
    buckets: named("assets"),
    users: [{ username: "app", policies: ["read"] }],
  });
});

test("members are added and removed outside the spec, and audited", async () => {
  const { group, resource } = await adopt();
  expect(await succeeds(resource.get("/groups"))).toEqual({
    groups: ["dev team"],
    users: ["app"],
    locked: null,
  });

  const path = "/groups/dev%20team/members";
  await succeeds(resource.put(`${path}/app`));
  await succeeds(resource.put(`${path}/app`));
  expect(group.members).toEqual(["app"]);
  await fails(resource.delete(`${path}/ap`), 404);
  await fails(resource.delete("/groups/dev/members/app"), 404);
  await succeeds(resource.delete(`${path}/app`));
  await succeeds(resource.delete(`${path}/app`));
  expect(group.members).toEqual([]);

  expect((await succeeds(resource.get(""))).revision).toBe(1);
  const { items } = await succeeds(workspace.get("/audit"));
  expect(items[0]).toMatchObject({
    action: "group-member.removed",
    details: { group: "dev team", user: "app" },
  });
});
