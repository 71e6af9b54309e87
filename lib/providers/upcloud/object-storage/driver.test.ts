import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import { objectStorageForm } from "@/forms/object-storage";
import { documentOf } from "@/forms/object-storage/policy/grid";
import type { JsonObject } from "@/lib/patch/json";
import { same } from "@/lib/patch/shape";
import { describeChanges } from "@/lib/schema/describe";
import { isError } from "@/lib/schema/issue";
import { validate } from "@/lib/schema/validate";
import { existsOnItsOwn, shapeAt, valueIn } from "@/lib/server/changes/place";
import { upcloud } from "..";
import type { Driver, Step } from "../../provider";
import { decodeDocument, encodeDocument } from "./documents";

const { root } = objectStorageForm;

let fake: FakeUpcloud;
let driver: Driver;
const client = () =>
  upcloud.connect(fake.settings, { folder: "", allowPrivate: true });

beforeEach(async () => {
  fake = await startFakeUpcloud();
  driver = client().driver("object-storage");
});
afterEach(() => fake.close());

const basics = {
  name: "shop",
  region: "europe-1",
  configured_status: "started",
};
const open = { name: "public", type: "public", family: "IPv4" };
const attachment = (name: string, zone = "fi-hel2") => ({
  name,
  type: "private",
  family: "IPv4",
  uuid: fake.addNetwork({ name, zone }).uuid,
});
const named = (...names: string[]) => names.map((name) => ({ name }));
const reading = documentOf({ bucket: "assets", access: "read" });
const writing = documentOf({ bucket: "assets", access: "write" });
const reversed = (step: Step) => ({ ...step, from: step.to, to: step.from });

/** Runs steps as the write path does: each starts and ends where it says. */
async function perform(id: string, steps: Step[]) {
  async function expectAt(step: Step, end: "from" | "to") {
    const found = valueIn(await driver.read(id, step.part), step);
    const alike =
      same(shapeAt(root.shape, step), found, step[end]) &&
      (!existsOnItsOwn(step) || !found === !step[end]);
    expect(alike, `${step.title}: ${end} ${JSON.stringify(found)}`).toBe(true);
  }
  for (const step of JSON.parse(JSON.stringify(steps))) {
    await expectAt(step, "from");
    await driver.run(id, step);
    await expectAt(step, "to");
  }
}

async function stepsTo(id: string, patch: JsonObject) {
  const live = await driver.read(id);
  return driver.plan(id, live, { ...live, ...patch });
}

const edit = async (id: string, patch: JsonObject) =>
  perform(id, await stepsTo(id, patch));

const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("any spec", () => {
  function specs(pool: ReturnType<typeof attachment>[]) {
    const own = ["read", "a+b=c,d@e"];
    const document = fc.constantFrom<JsonObject>(reading, writing, {
      Statement: {
        Sid: "100% é + (x)",
        Effect: "Deny",
        Action: "s3:*",
        Resource: "*",
      },
    });
    const holders = (names: string[]) =>
      fc.uniqueArray(
        fc.tuple(
          fc.constantFrom(...names),
          fc.subarray([...own, "ECSDenyAll"]),
        ),
        { selector: ([name]) => name },
      );
    return fc
      .record({
        name: fc.constantFrom("shop", "store"),
        configured_status: fc.constantFrom("started", "stopped"),
        termination_protection: fc.boolean(),
        labels: fc.subarray([{ key: "team", value: "a b" }]),
        open: fc.constantFrom([], [open], [{ ...open, name: "internet" }]),
        closed: fc.subarray(pool),
        suffix: fc.constantFrom("", "-2"),
        domains: fc.subarray(["a.example.com", "b.example.com"]),
        buckets: fc.subarray(named("assets", "Old_logs.1")),
        policies: fc.uniqueArray(
          fc.record({ name: fc.constantFrom(...own), document }),
          { selector: ({ name }) => name },
        ),
        users: holders(["app", "ci+1@example.com"]),
        groups: holders(["dev", "ops/é 100%"]),
      })
      .map(({ open, closed, suffix, domains, users, groups, ...rest }) => {
        const known = ["ECSDenyAll", ...rest.policies.map(({ name }) => name)];
        const rows = (key: string, holders: [string, string[]][]) =>
          holders.map(([name, policies]) => ({
            [key]: name,
            policies: named(...policies.filter((p) => known.includes(p))),
          }));
        return {
          ...rest,
          region: "europe-1",
          networks: [
            ...open,
            ...closed.map((row) => ({ ...row, name: row.name + suffix })),
          ],
          custom_domains: (open.length > 0 ? domains : []).map(
            (domain_name) => ({ domain_name, type: "public" }),
          ),
          users: rows("username", users),
          groups: rows("name", groups),
        };
      });
  }

  it("is reached from any other, and undoing leads back", async () => {
    const spec = specs([attachment("one"), attachment("two")]);
    const expectLive = async (id: string, wanted: JsonObject) => {
      const live = await driver.read(id);
      const differences = describeChanges(root, live, wanted);
      expect(differences.filter((d) => d.action !== "reorder")).toEqual([]);
      expect(driver.plan(id, live, wanted)).toEqual([]);
    };

    const property = fc.asyncProperty(spec, spec, async (first, second) => {
      const guarded =
        first.termination_protection && second.termination_protection;
      fc.pre(!guarded || first.configured_status === second.configured_status);
      expect(validate(root, second, {}).filter(isError)).toEqual([]);
      fake.objectStorage.services.length = 0;

      await perform(first.name, driver.plan(first.name, undefined, first));
      const id = (await driver.identify?.(first.name)) ?? expect.unreachable();
      await expectLive(id, first);

      const steps = await stepsTo(id, second);
      const undoable = steps.filter(({ irreversible }) => !irreversible);
      expect(steps.slice(0, undoable.length)).toEqual(undoable);
      for (const step of undoable) await driver.run(id, step);
      for (const step of undoable.toReversed()) {
        await driver.run(id, reversed(step));
      }
      await expectLive(id, first);

      fake.objectStorage.settle();
      await perform(id, steps);
      await expectLive(id, second);
    });
    await fc.assert(property, { numRuns: 8 });
  });
});

describe("a plan", () => {
  const live = {
    ...basics,
    networks: [open],
    custom_domains: [{ domain_name: "s3.example.com", type: "public" }],
    buckets: named("old"),
    policies: [
      { name: "gone", document: reading },
      { name: "kept", description: "Reads", document: reading },
    ],
    users: [
      { username: "app", policies: named("gone", "kept") },
      { username: "left", policies: named("gone") },
    ],
  };
  const titles = (wanted?: JsonObject, from: JsonObject = live) =>
    driver.plan("shop", from, wanted).map(({ title }) => title);

  it("creates before it attaches, detaches before it deletes, and erases last", () => {
    const wanted = {
      ...basics,
      configured_status: "stopped",
      buckets: named("new"),
      policies: [
        { name: "kept", description: "Reads", document: writing },
        { name: "fresh", document: reading },
      ],
      users: [{ username: "app", policies: named("fresh") }],
      groups: [{ name: "dev", policies: named("kept") }],
    };
    expect(titles(wanted)).toEqual([
      "Remove the custom domain `s3.example.com`",
      "Write the networks",
      "Create the bucket `new`",
      "Create the policy `fresh`",
      "Detach `kept` from the user `app`",
      "Add a new default version to the policy `kept`",
      "Attach `fresh` to the user `app`, and detach `gone`",
      "Create the group `dev`",
      "Attach `kept` to the group `dev`",
      "Detach `gone` from the user `left`",
      "Stop the service",
      "Delete the policy `gone` and its versions",
      "Delete the user `left` and its access keys",
      "Delete the bucket `old` and every object in it",
    ]);
  });

  it.each([
    [{ region: "us-1" }, "cannot move"],
    [{ buckets: [{ name: "old", public: true }] }, "`/buckets/0/public`"],
    [{ policies: [live.policies[1]] }, "while the user `app` has it"],
    [
      { policies: [live.policies[0], { name: "kept", document: reading }] },
      "cannot change the description of the policy `kept`",
    ],
    [
      {
        custom_domains: [{ ...live.custom_domains[0], mode: "static-website" }],
      },
      "remove the domain",
    ],
  ])("refuses what no call can do: case %#", (patch, message) => {
    expect(() => titles({ ...live, ...patch })).toThrow(message);
  });

  it("does not delete a protected service", () => {
    const guarded = { ...live, termination_protection: true };
    expect(() => titles(undefined, guarded)).toThrow("Turn that off");
  });
});

describe("reading", () => {
  it("follows paging to the end", async () => {
    const { objectStorage } = fake;
    const first = objectStorage.addService("s-0");
    for (let i = 1; i < 105; i++) objectStorage.addService(`s-${i}`);
    for (let i = 0; i < 205; i++) objectStorage.addBucket(first, `b-${i}`);
    expect(await driver.list()).toHaveLength(105);
    expect((await driver.read("s-0"))?.buckets).toHaveLength(205);
  });

  it("asks only for the part that is wanted, and for each document once", async () => {
    const service = fake.objectStorage.addService("shop");
    const policy = fake.objectStorage.addPolicy(service, "p", reading);
    async function calls(part: string) {
      fake.requests.length = 0;
      await driver.read(service.uuid, part);
      return fake.requests.map(({ path }) => path.split(service.uuid)[1]);
    }
    expect(await calls("labels")).toEqual([""]);
    expect(await calls("users")).toEqual(["", "/users"]);
    expect(await calls("policies")).toEqual(["", "/policies", "/policies/p"]);
    expect(await calls("policies")).toEqual(["", "/policies"]);

    fake.objectStorage.addVersion(policy, writing);
    expect((await driver.read(service.uuid))?.policies).toEqual([
      { name: "p", document: writing },
    ]);
  });

  it("keeps unknown settings, and leaves out state and keys", async () => {
    const service = fake.objectStorage.addService("shop");
    service.extra = { tier: "cold" };
    fake.objectStorage.addUser(service, "app");
    fake.objectStorage.addKey(service, "app");
    const labels = [{ key: "team", value: "web" }];
    await edit(service.uuid, { labels });

    expect(fake.requests.find((r) => r.method === "PATCH")?.body).toEqual({
      labels,
    });
    expect(await driver.read("shop")).toEqual({
      ...basics,
      tier: "cold",
      labels,
      networks: [open],
      users: [{ username: "app", policies: [] }],
      ...{ custom_domains: [], buckets: [], groups: [], policies: [] },
    });
  });

  it("does not take a service that is losing a network for a deleted one", async () => {
    fake.objectStorage.addService("shop").operational_state = "delete-network";
    expect(await driver.read("shop")).toMatchObject(basics);
  });
});

describe("a policy document", () => {
  it("survives encoding", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (Sid) => {
        const encoded = encodeDocument({ Sid });
        expect(encoded).toMatch(/^[\w.~%-]+$/);
        expect(decodeDocument(encoded)).toEqual({ Sid });
      }),
    );
  });

  it("may have `+` for a space, or be unreadable", () => {
    expect(decodeDocument("%7B%22a%22%3A+%22b+c%2Bd%22%7D")).toEqual({
      a: "b c+d",
    });
    expect(decodeDocument("%7B%zz")).toBe("%7B%zz");
  });

  it("is edited by adding a default version, once however often it is tried", async () => {
    const service = fake.objectStorage.addService("shop");
    const policy = fake.objectStorage.addPolicy(service, "p", reading);
    const policies = [{ name: "p", document: writing }];
    const [step] = await stepsTo("shop", { policies });
    await driver.run("shop", step);
    await driver.run("shop", step);
    expect(policy.versions).toHaveLength(2);
    expect(policy.default_version_id).toBe("v2");

    fake.objectStorage.behaviour.maxPolicyVersions = 2;
    await expect(driver.run("shop", reversed(step))).rejects.toThrow(
      "delete an old one",
    );
  });
});

describe("a service that is busy", () => {
  /** Holds its state until it has been read this often. */
  function releaseAfter(reads: number) {
    const { behaviour } = fake.objectStorage;
    behaviour.holdsStates = true;
    fake.before({ method: "GET", skip: reads }, () => {
      behaviour.holdsStates = false;
    });
  }
  const contents = { buckets: named("a"), users: [{ username: "app" }] };

  it("is not waited for while it takes writes", async () => {
    fake.objectStorage.behaviour.holdsStates = true;
    const steps = driver.plan("shop", undefined, { ...basics, ...contents });
    await perform("shop", steps);
    expect(fake.objectStorage.service("shop")).toMatchObject({
      operational_state: "pending",
      ...contents,
    });
  });

  it("gets its buckets and users once it runs, if it refuses them before", async () => {
    fake.objectStorage.behaviour.needsRunning = true;
    releaseAfter(9);
    const steps = driver.plan("shop", undefined, { ...basics, ...contents });
    await perform("shop", steps);
    const tries = fake.requests.filter(
      ({ method, path }) => method === "POST" && path.endsWith("/buckets"),
    );
    expect(tries).toHaveLength(2);
    expect(fake.objectStorage.service("shop")).toMatchObject(contents);
  });

  it("swaps a private network by detaching, waiting and attaching", async () => {
    const networks = [attachment("one")];
    const { uuid } = fake.objectStorage.addService("shop", { networks });
    const next = [attachment("two")];
    const steps = await stepsTo(uuid, { networks: next });
    releaseAfter(7);
    await perform(uuid, steps);
    const patches = fake.requests.filter(({ method }) => method === "PATCH");
    expect(patches.map(({ body }) => body)).toEqual([
      { networks: [] },
      { networks: next },
    ]);
  });

  it("is named as stopped if it then refuses", async () => {
    fake.objectStorage.behaviour.needsRunning = true;
    fake.objectStorage.addService("shop", { configured_status: "stopped" });
    await expect(edit("shop", contents)).rejects.toThrow(
      "The service is stopped",
    );
  });
});

describe("a refusal", () => {
  it("says that a bucket of that name is still being erased", async () => {
    const service = fake.objectStorage.addService("shop");
    fake.objectStorage.addBucket(service, "logs", { deleted: true });
    const error = await failureOf(edit("shop", { buckets: named("logs") }));
    expect(error.message).toContain("still erasing");
    expect(error.details.errors).toMatchObject([{ path: ["name"] }]);
  });

  it("lands on the network or the policy that it is about", async () => {
    fake.objectStorage.addService("shop");
    const networks = [open, attachment("far", "us-chi1")];
    expect(
      (await failureOf(edit("shop", { networks }))).details.errors,
    ).toEqual([
      { path: [1, "uuid"], message: expect.stringContaining("outside") },
    ]);
    const users = [{ username: "a", policies: named("ECSDenyAll", "typo") }];
    expect((await failureOf(edit("shop", { users }))).details.errors).toEqual([
      {
        path: ["policies", 1, "name"],
        message: expect.stringContaining("no policy `typo`"),
      },
    ]);
  });

  it("keeps an undo from erasing objects that were stored meanwhile", async () => {
    const spec = { ...basics, buckets: named("a") };
    const steps = driver.plan("shop", undefined, spec);
    await perform("shop", steps);
    const [bucket] = fake.objectStorage.service("shop").buckets;
    bucket.total_objects = 3;
    for (const step of steps) {
      await expect(driver.run("shop", reversed(step))).rejects.toThrow(
        "already holds objects",
      );
    }

    const live = await driver.read("shop");
    await perform("shop", driver.plan("shop", live, undefined));
    expect(await driver.list()).toEqual([]);
  });
});

describe("the status", () => {
  const custom_domains = [{ domain_name: "s3.example.com", type: "public" }];
  const rowsOf = async (id: string) =>
    (await driver.observe?.("shop"))?.tables.find((t) => t.id === id)?.rows;

  it("gives each domain's three records, and each bucket's size", async () => {
    const service = fake.objectStorage.addService("shop", { custom_domains });
    const usage = { total_objects: 1200, total_size_bytes: 3 * 1024 ** 3 };
    fake.objectStorage.addBucket(service, "assets", usage);
    fake.objectStorage.addBucket(service, "old", { deleted: true });

    const host = { copy: `${service.host}.upcloudobjects.com` };
    expect(await rowsOf("dns-s3.example.com")).toEqual([
      [{ copy: "s3.example.com" }, "CNAME", host],
      [{ copy: "*.s3.example.com" }, "CNAME", host],
      [
        { copy: "_acme-challenge.s3.example.com" },
        "CNAME",
        { copy: fake.objectStorage.challengeDomain },
      ],
    ]);
    expect(await rowsOf("endpoints")).toContainEqual(["public", "S3", host]);
    expect(await rowsOf("buckets")).toMatchObject([
      ["`assets`", "1,200", "3 GiB", { phase: "ready" }],
      ["`old`", "0", "0 bytes", { label: "being erased" }],
    ]);
  });

  it("still shows when the challenge domain cannot be had", async () => {
    fake.objectStorage.addService("shop", { custom_domains });
    fake.fail({ path: /load-balancer/ }, { type: "error", status: 403 });
    expect(await driver.observe?.("shop")).toMatchObject({
      state: { phase: "ready" },
      messages: [expect.stringContaining("`_acme-challenge`")],
    });
  });

  it.each([
    ["setup-iam", "working"],
    ["cleanup-deleted-buckets", "working"],
    ["stopped", "working"],
    ["hibernating", "unknown"],
  ])("takes `%s` of a started service as %s", async (label, phase) => {
    const service = fake.objectStorage.addService("shop");
    service.operational_state = label;
    service.state_messages.push({
      operational_state: label,
      code: "waiting",
      message: "Not yet.",
    });
    expect(await driver.observe?.("shop")).toMatchObject({
      state: { phase, label },
      messages: ["Not yet. (`waiting`)"],
    });
  });
});

it("offers open regions, the region's networks and the built-in policies", async () => {
  const values = async (list: string, query = {}) =>
    (await client().options?.(list, query))?.map(({ value }) => value);
  fake.objectStorage.regions[0].allow_new = false;
  expect(await values("regions")).not.toContain("apac-1");

  const near = attachment("near", "de-fra1");
  attachment("far", "us-chi1");
  expect(await values("region-networks", { region: "europe-1" })).toEqual([
    near.uuid,
  ]);

  const service = fake.objectStorage.addService("shop");
  fake.objectStorage.addPolicy(service, "own", reading);
  const builtIn = await values("built-in-policies", { service: service.uuid });
  expect(builtIn).toHaveLength(5);
  expect((await values("built-in-policies"))?.sort()).toEqual(builtIn);
});
