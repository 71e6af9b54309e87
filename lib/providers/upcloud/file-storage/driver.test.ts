import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import { largeFileStorage } from "@/e2e/large-spec";
import { service as root } from "@/forms/file-storage/service";
import { same } from "@/lib/patch/shape";
import { undoSteps } from "@/lib/server/changes/undo";
import { fileStorageDriver } from ".";
import { apiFor } from "..";
import type { Driver, Step } from "@/lib/providers/provider";

let fake: FakeUpcloud;
let driver: Driver;
beforeEach(async () => {
  fake = await startFakeUpcloud();
  driver = fileStorageDriver(apiFor(fake.settings, { allowPrivate: true }));
});
afterEach(() => fake.close());

const entry = (name: string, target = "10.0.0.0/24", permission = "ro") => ({
  name,
  target,
  permission: permission as "ro" | "rw",
});
const share = (name: string, path = `/${name}`, acl = [entry("office")]) => ({
  name,
  path,
  acl,
});

let names = 0;
function existing(given = {}) {
  const service = fake.fileStorage.add({ name: `files-${++names}`, ...given });
  const { uuid } = service;
  const read = async () => (await driver.read(uuid)) ?? {};
  async function plan(changes: object) {
    const live = await read();
    return driver.plan(uuid, live, { ...live, ...changes });
  }
  async function run(steps: Step[]) {
    fake.writes.length = 0;
    for (const step of steps) await driver.run(uuid, step);
    return fake.writes.map((line) =>
      line.replace(`/file-storage/${uuid}`, "~"),
    );
  }
  const edit = async (changes: object) => run(await plan(changes));
  const observe = async () =>
    (await driver.observe?.(uuid)) ?? expect.unreachable();
  return { service, uuid, read, plan, run, edit, observe };
}

describe("finding services", () => {
  it.each([0, 11, 100, 205])("lists all %i of them", async (amount) => {
    for (let i = 0; i < amount; i++) existing();
    const found = await driver.list();
    expect(new Set(found.map(({ value }) => value)).size).toBe(amount);
    expect(found).toHaveLength(amount);
  });

  it("goes by name or by UUID, even for a name that looks like one", async () => {
    const name = "00000000-0000-4000-8000-000000000000";
    const { uuid } = existing({ name });
    expect(await driver.identify?.(name)).toBe(uuid);
    expect(await driver.identify?.(uuid)).toBe(uuid);
    expect(await driver.read("no such/name")).toBeUndefined();
  });

  it("reads settings and unknown members, but no state or deleted share", async () => {
    const { service, read } = existing({ shares: [share("a"), share("b")] });
    Object.assign(service.desired, { tier: "fast", labels: null, used_gib: 3 });
    Object.assign(service.desired.shares[0] ?? {}, {
      quota: 5,
      updated_at: "now",
    });
    Object.assign(service.desired.shares[1] ?? {}, { deleting: true });
    expect(await read()).toEqual({
      name: service.desired.name,
      zone: "fi-hel2",
      configured_status: "started",
      size_gib: 250,
      tier: "fast",
      networks: [],
      shares: [{ ...share("a"), quota: 5 }],
    });
  });
});

describe("an edit", () => {
  it("that changes only spelling plans nothing", async () => {
    const { plan } = existing({ shares: [share("a"), share("b")] });
    const shares = [share("b"), share("a")];
    expect(await plan({ shares, encrypted: false, labels: undefined })).toEqual(
      [],
    );
  });

  it("becomes service, share and ACL calls, with what is for good last", async () => {
    const { uuid: network } = fake.addNetwork({ name: "app" });
    const acl = [entry("a"), entry("b", "10.0.1.1"), entry("c", "10.0.2.1")];
    const { edit } = existing({
      shares: [share("old"), share("media", "/media", acl)],
    });
    const edited = [entry("a2"), entry("b", "10.0.1.1", "rw"), entry("d", "*")];

    expect(
      await edit({
        name: "renamed",
        size_gib: 300,
        networks: [{ name: "app", uuid: network, family: "IPv4" }],
        shares: [share("new"), share("films", "/media", edited)],
      }),
    ).toEqual([
      "PATCH ~",
      "PATCH ~/shares/media",
      "DELETE ~/shares/films/acl/c",
      "PATCH ~/shares/films/acl/a",
      "PATCH ~/shares/films/acl/b",
      "POST ~/shares/films/acl",
      "POST ~/shares",
      "POST ~/networks",
      "PATCH ~",
      "DELETE ~/shares/old",
    ]);
  });

  it("swaps two names without deleting anything", async () => {
    const { edit, read } = existing({ shares: [share("a"), share("b")] });
    const shares = [share("b", "/a"), share("a", "/b")];
    const writes = await edit({ shares });
    expect(writes.filter((line) => !line.startsWith("PATCH"))).toEqual([]);
    expect((await read()).shares).toEqual(shares);
  });

  it("gives a deleted share's name to another, and still deletes last", async () => {
    const { edit } = existing({ shares: [share("a"), share("b")] });
    expect(await edit({ shares: [share("a", "/b")] })).toEqual([
      "PATCH ~/shares/a",
      "PATCH ~/shares/b",
      "DELETE ~/shares/a-old",
    ]);
  });

  it("deletes inner shares before the ones around them", async () => {
    const { edit } = existing({ shares: [share("a"), share("in", "/a/in")] });
    expect(await edit({ shares: [] })).toEqual([
      "DELETE ~/shares/in",
      "DELETE ~/shares/a",
    ]);
  });

  it("never undoes a new share whose directory may hold files already", async () => {
    const old = share("old", "/media/raw");
    const { plan } = existing({ shares: [old] });
    const added = [
      share("in", "/media/raw/x"),
      share("media"),
      share("media2"),
    ];
    const steps = await plan({ shares: [old, ...added] });
    expect(steps.map((step) => [step.row?.value, step.irreversible])).toEqual([
      ["/media2", undefined],
      ["/media", true],
      ["/media/raw/x", true],
    ]);
  });

  it.each([
    [{ zone: "de-fra1" }, "cannot move"],
    [{ encrypted: true }, "Encryption is chosen"],
    [{ size_gib: 299 }, "can only grow"],
    [{ shares: [share("b", "/a/")] }, "which this change deletes"],
  ])("to %j is refused before any write", async (changes, message) => {
    const { plan } = existing({ size_gib: 300, shares: [share("a")] });
    await expect(plan(changes)).rejects.toThrow(message);
  });

  it("is refused if it would delete one of two shares on a path", async () => {
    const twins = [share("a"), share("b", "/a")];
    const { plan } = existing({ shares: twins });
    await expect(plan({ shares: [share("a")] })).rejects.toThrow(
      "files of all",
    );
    expect(await plan({ shares: [...twins, share("c")] })).toHaveLength(1);
  });

  it("explains a clash with a share that is still being deleted", async () => {
    const { service, edit } = existing({ shares: [share("a")] });
    fake.fileStorage.options.paused = true;
    await edit({ shares: [] });
    await expect(edit({ shares: [share("b", "/a")] })).rejects.toMatchObject({
      message: expect.stringContaining("still deleting the share `a`"),
      details: { errors: [{ path: ["path"] }] },
    });
    service.settle();
    expect(await edit({ shares: [share("b", "/a")] })).toEqual([
      "POST ~/shares",
    ]);
  });

  it("that is refused part-way says so, although a share lingers on its path", async () => {
    const { service, edit } = existing({ shares: [share("a")] });
    fake.fileStorage.options.paused = true;
    service.desired.shares.push({ ...share("old", "/a"), deleting: true });
    fake.fail({ method: "POST" }, { type: "error", status: 400 });
    await expect(
      edit({ shares: [share("a", "/a", [entry("all", "*")])] }),
    ).rejects.toMatchObject({ reason: "refused", details: { partial: true } });
  });

  it("does not delete another share that has since taken the name", async () => {
    const { service, plan, run } = existing({ shares: [share("a")] });
    const steps = await plan({ shares: [] });
    service.desired.shares = [share("a", "/other")];
    expect(await run(steps)).toEqual([]);
  });

  it("does not send unknown members back, and so keeps them", async () => {
    const acl = (permission: string) =>
      [..."abcdefg"].map((name) => ({
        ...entry(name, "*", permission),
        id: 1,
      }));
    const { edit, read } = existing({ shares: [share("a", "/a", acl("rw"))] });
    const shares = [share("a", "/a", acl("ro"))];
    await edit({ shares });
    expect((await read()).shares).toEqual(shares);
  });

  it("of the largest service costs one call for each share that changes", async () => {
    const { shares } = largeFileStorage(255, 50);
    const { edit, plan } = existing({ shares });
    const edited = shares.map((row, index) => ({
      ...row,
      acl: row.acl.map((e) => (index < 3 ? { ...e, permission: "ro" } : e)),
    }));
    expect(await edit({ shares: edited })).toHaveLength(3);
    expect(fake.requests).toHaveLength(1 + 3 * 2);
    await expect(
      plan({ shares: [...shares.slice(1), share("x")] }),
    ).rejects.toThrow("briefly have more than the 255");
  });

  it("reaches any shares from any others, may be repeated, and can be undone", async () => {
    const pick = (...values: string[]) => fc.constantFrom(...values);
    const acl = fc.uniqueArray(
      fc
        .tuple(
          pick(..."abcdefgh"),
          pick("*", "10.0.0.1", "10.0.0.2"),
          pick("ro", "rw"),
        )
        .map((parts) => entry(...parts)),
      { selector: ({ name }) => name },
    );
    const shares = fc
      .tuple(
        fc.shuffledSubarray(["a", "b", "c", "a-old"], { minLength: 4 }),
        fc.uniqueArray(fc.tuple(pick("/w", "/x", "/y", "/y/z"), acl), {
          selector: ([path]) => path,
        }),
      )
      .map(([names, rows]) =>
        rows.map((row, i) => share(names[i] ?? "", ...row)),
      );

    await fc.assert(
      fc.asyncProperty(shares, shares, async (before, after) => {
        const { service, plan, run, read } = existing({ shares: before });
        const holds = async (wanted: typeof before) =>
          same(
            root.fields.shares?.shape ?? root.shape,
            (await read()).shares,
            wanted,
          );
        const steps = await plan({ shares: after });

        const undoable = steps.filter((step) => !step.irreversible);
        await run(undoable);
        for (const step of undoable.toReversed()) {
          await run([{ ...step, from: step.to, to: step.from }]);
          service.settle();
        }
        expect(await holds(before)).toBe(true);

        const writes = await run(steps.flatMap((step) => [step, step]));
        expect(await holds(after)).toBe(true);
        const lost = before.filter(
          (a) => !after.some((b) => a.path === b.path),
        );
        const deletions = writes.filter((w) =>
          /^DELETE ~\/shares\/[^/]+$/.test(w),
        );
        expect(deletions).toHaveLength(lost.length);
        expect(writes.slice(writes.length - lost.length)).toEqual(deletions);
      }),
      { numRuns: 25 },
    );
  });
});

describe("deleting a service", () => {
  it("waits until UpCloud is deleting it, and then it reads as gone", async () => {
    const { service, uuid, read, run } = existing();
    const steps = driver.plan(uuid, await read(), undefined);
    fake.fail({ method: "GET", skip: 2 }, { type: "error", status: 503 });

    expect(await run([...steps, ...steps])).toEqual(["DELETE ~"]);
    expect(service.gone).toBe(true);
    expect(await driver.read(uuid)).toBeUndefined();
  });

  it.each([
    ["delete-network", 1],
    ["delete-instance", 1],
    ["deleting", 0],
  ])("in the state %s leaves %i to list", async (state, amount) => {
    existing().service.state = state;
    expect(await driver.list()).toHaveLength(amount);
  });
});

describe("what someone else has just made", () => {
  it("is not taken for a new service of the same name", async () => {
    const { read } = existing({ name: "theirs", size_gib: 500 });
    const theirs = await read();
    const create = (to) =>
      driver.run("theirs", { title: "", from: undefined, to });
    await expect(create({ ...theirs, size_gib: 250 })).rejects.toThrow(
      "Someone else",
    );
    await create(theirs);
    expect(fake.writes).toEqual([]);
  });

  it("is not detached to make room for a network", async () => {
    const [ours, theirs] = ["ours", "theirs"].map((name) => ({
      name,
      uuid: fake.addNetwork({ name }).uuid,
      family: "IPv4" as const,
    }));
    const { service, plan, run } = existing();
    const steps = await plan({ networks: [ours] });
    service.desired.networks = [theirs];
    await expect(run(steps)).rejects.toThrow("Someone else");
    expect(fake.writes).toEqual([]);
  });

  it("is not deleted with a creation that is resumed after a crash", async () => {
    const { service, uuid, read } = existing();
    const step = { title: "", from: undefined, to: await read() };
    service.desired.shares.push(share("in-use"));

    const target = { id: uuid, driver, form: { root }, read, settleTime: 0 };
    const entry = {
      state: "written",
      record: async (state) => void (entry.state = state),
    };
    await undoSteps(target, [step], () => entry, {
      code: "conflict",
      message: "",
    });
    expect(entry.state).toBe("stands");
    expect(fake.writes).toEqual([]);
  });
});

describe("the status", () => {
  it("follows a new service, which has no current state at first", async () => {
    const to = { ...largeFileStorage(1, 1), encrypted: true };
    await driver.run("large", { title: "", from: undefined, to });
    const seen = [];
    for (let i = 0; i < 5; i++) seen.push(await driver.observe?.("large"));
    expect(seen.map((o) => `${o?.state.phase} ${o?.state.label}`)).toEqual([
      "working pending",
      "working setup-network",
      "working setup-instance",
      "working setup-checkup",
      "ready running",
    ]);
    expect(seen[0]?.tables[0]?.rows[0]).toContain("Nothing yet");
  });

  it("goes by content while UpCloud already says running", async () => {
    const { service, edit, observe } = existing({
      shares: [share("same"), share("a"), share("b")],
    });
    fake.fileStorage.options.paused = true;
    const opened = share("a", "/a", [entry("office", "*", "rw")]);
    await edit({ shares: [share("same"), opened, share("c")] });
    service.state = "running";

    const { state, tables } = await observe();
    const office = "Read-only for `10.0.0.0/24`";
    expect(state.phase).toBe("working");
    expect(tables[0]?.rows).toMatchObject([
      [
        "`a` at `/a`",
        { label: "updating" },
        "Read and write for every client",
        office,
      ],
      ["`b` at `/b`", { label: "deleting" }, "Deleted, with its files", office],
      ["`c` at `/c`", { label: "creating" }, office, "Nothing yet"],
      ["`same` at `/same`", { label: "applied" }, office, office],
    ]);
    service.settle();
    expect((await observe()).state.phase).toBe("ready");
  });

  it("has nothing under way for a service that was never started", async () => {
    const { observe } = existing({
      configured_status: "stopped",
      shares: [share("a")],
    });
    const observation = await observe();
    expect(observation.state.phase).toBe("stopped");
    expect(JSON.stringify(observation)).not.toContain("working");
  });

  it("shows a state that it does not know, with UpCloud's messages", async () => {
    const { service, observe } = existing();
    service.state = "migrating";
    service.messages = [
      {
        operational_state: "migrating",
        code: "moving",
        message: "On its way.",
      },
    ];
    expect(await observe()).toMatchObject({
      state: { phase: "unknown", label: "migrating" },
      messages: ["On its way. (`moving`)"],
    });
  });

  it("gives a mount command for each exported share", async () => {
    const { uuid } = fake.addNetwork({ name: "app", address: "10.7.0.0/24" });
    const { observe } = existing({
      networks: [{ name: "app", uuid, family: "IPv4" }],
      shares: [share("media"), share("hidden", "/hidden", [])],
    });
    expect((await observe()).tables.at(-1)?.rows).toEqual([
      [
        {
          copy: "mkdir -p '/mnt/media' && mount -t nfs '10.7.0.2:/media' '/mnt/media'",
        },
      ],
    ]);
  });
});
