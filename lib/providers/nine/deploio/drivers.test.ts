import { describe, expect, onTestFinished, test } from "vitest";
import { startFakeNine } from "@/e2e/fakes/nine";
import { applyMergePatch } from "@/lib/patch/merge-patch";
import { observationSchema } from "@/lib/providers/observation";
import { nine } from "..";

const git = { url: "https://git.test/shop.git", revision: "main" };
const login = { username: "deploy", password: "first-password" };
const own = { fromSecret: { name: "shop" } };
const REFUSED = { type: "error", status: 422 };

async function start(kind = "application") {
  const fake = await startFakeNine({ readsUntilReady: 100 });
  onTestFinished(fake.close);
  const client = nine.connect(fake.settings, {
    folder: "",
    allowPrivate: true,
  });
  const driver = client.driver(kind);
  const name = driver.idOfNew?.("shop", {}) ?? "shop";

  async function move(to) {
    const steps = driver.plan(name, await driver.read(name), to);
    for (const step of steps) await driver.run(name, step);
  }
  return {
    fake,
    driver,
    move,
    edit: async (patch) =>
      move(applyMergePatch(await driver.read(name), patch)),
    auth: async () => (await driver.read(name)).git.auth,
    observe: async () => observationSchema.parse(await driver.observe(name)),
  };
}

async function startWithLogin() {
  const scene = await start();
  await scene.move({ git: { ...git, auth: login } });
  return scene;
}

const rows = ({ tables }, id) => tables.find((table) => table.id === id).rows;
const fact = ({ facts }, label) =>
  facts.find((one) => one.label === label)?.value;

describe("an application's settings", () => {
  test("what is unset is left out, and Nine's defaults plan no step", async () => {
    const { fake, driver, move } = await start();
    const deployJob = { name: "migrate", command: "migrate", timeout: "90s" };
    const spec = {
      git,
      config: { replicas: 0, enableBasicAuth: false, deployJob },
    };
    await move(spec);

    expect(fake.forProvider("applications", "shop").config).toMatchObject({
      size: "",
      port: null,
      replicas: 0,
    });
    const live = await driver.read("shop");
    expect(live.config).toEqual({
      ...spec.config,
      deployJob: { ...deployJob, timeout: "1m30s", retries: 0 },
    });
    expect(driver.plan("shop", live, spec)).toEqual([]);
  });

  test("an edit sends only itself, and keeps what Formwork does not know", async () => {
    const { fake, edit } = await start();
    fake.add("applications", "shop", {
      git,
      config: { size: "mini", gpu: "" },
    });
    await edit({ config: null });

    expect(fake.requests.at(-1).body.spec).toEqual({
      forProvider: { config: { size: null } },
    });
    expect(fake.forProvider("applications", "shop").config).toMatchObject({
      size: "",
      gpu: "",
    });
  });
});

describe("git credentials", () => {
  test("go into the application's Secret, and come back in the spec", async () => {
    const { fake, auth } = await startWithLogin();
    expect(fake.forProvider("applications", "shop").git.auth).toEqual(own);
    expect(fake.secret("shop")).toEqual(login);
    expect(await auth()).toEqual(login);
  });

  test("a key replaces a password, and the Secret's other keys stay", async () => {
    const { fake, edit } = await startWithLogin();
    fake.setSecret("shop", { note: "kept" });
    const auth = { username: null, password: null, privatekey: "key" };
    await edit({ git: { url: "git@git.test:shop.git", auth } });
    expect(fake.secret("shop")).toEqual({ privatekey: "key", note: "kept" });

    await edit({ git: { auth: null } });
    expect(fake.secret("shop")).toEqual({ note: "kept" });
  });

  test("of a password and a key, the one that fits the address is read", async () => {
    const { fake, auth } = await startWithLogin();
    fake.setSecret("shop", { privatekey: "key\n" });
    expect(await auth()).toEqual(login);
    fake.edit("applications", "shop", { git: { url: "git@git.test:a.git" } });
    expect(await auth()).toEqual({ privatekey: "key" });
  });

  test.each([
    ["replacing", { password: "second-password" }],
    ["removing", null],
  ])("stay as they were if Nine refuses %s them", async (_, auth) => {
    const { fake, edit } = await startWithLogin();
    fake.fail({ method: "PATCH", plural: "applications" }, REFUSED);
    await expect(edit({ git: { auth }, paused: true })).rejects.toThrow(
      /refused/,
    );
    expect(fake.secret("shop")).toEqual(login);
  });

  test("that cannot be put back after a refusal are left for the undo", async () => {
    const { fake, edit } = await startWithLogin();
    fake.fail({ method: "PATCH", plural: "applications" }, REFUSED);
    fake.fail({ method: "PATCH", plural: "secrets", skip: 1 }, REFUSED);
    await expect(
      edit({ git: { auth: { password: "second-password" } }, paused: true }),
    ).rejects.toMatchObject({
      message: expect.stringContaining("the application `shop`"),
      details: { partial: true },
    });
  });

  test("inside the address stay at Nine, and out of the spec and the status", async () => {
    const { fake, driver, edit, observe } = await start();
    const url = "https://deploy:hunter2@git.test/shop.git";
    fake.add("applications", "shop", { git: { ...git, url }, config: {} });
    expect((await driver.read("shop")).git).toEqual(git);

    await edit({ git: { revision: "next" } });
    expect(fake.forProvider("applications", "shop").git.url).toBe(url);

    fake.settle();
    const failure = { type: "Synced", status: "False", message: `No ${url}` };
    fake.report("applications", "shop", { conditions: [failure] });
    const status = JSON.stringify(await observe());
    expect(status).toContain("(hidden)@git.test");
    expect(status).toContain("holds credentials");
    expect(status).not.toContain("hunter2");
  });

  test("are not left behind by a refused creation, or by a deletion", async () => {
    const { fake, move } = await start();
    const spec = { git: { ...git, auth: login } };
    fake.fail({ method: "POST", plural: "applications" }, REFUSED);
    await expect(move(spec)).rejects.toThrow(/refused/);
    expect(fake.secret("shop")).toBeUndefined();

    await move(spec);
    await move(undefined);
    expect(fake.secret("shop")).toBeUndefined();
  });

  test("a creation that broke off after the Secret can be repeated", async () => {
    const { fake, move, auth } = await start();
    const spec = { git: { ...git, auth: login } };
    fake.fail(
      { method: "POST", plural: "applications" },
      { type: "error", status: 503 },
    );
    await expect(move(spec)).rejects.toMatchObject({ reason: "unavailable" });
    await move(spec);
    expect(await auth()).toEqual(login);
  });

  test("outlive the application while another one uses them", async () => {
    const { fake, move } = await startWithLogin();
    fake.add("applications", "blog", {
      git: { ...git, auth: own },
      config: {},
    });
    await move(undefined);
    expect(fake.secret("shop")).toEqual(login);
  });

  test("do not overwrite an unrelated Secret with the same name", async () => {
    const { fake, move } = await start();
    const database = { username: "postgres", password: "other" };
    fake.setSecret("shop", database);
    await expect(move({ git: { ...git, auth: login } })).rejects.toThrow(
      /does not overwrite/,
    );
    await expect(move({ git: { ...git, auth: own } })).rejects.toThrow(
      /name another Secret/,
    );
    expect(fake.secret("shop")).toEqual(database);
  });

  test("a Secret with another name is neither read nor changed", async () => {
    const { fake, edit, auth } = await start();
    const shared = { fromSecret: { name: "shared" } };
    fake.setSecret("shared", login);
    fake.add("applications", "shop", {
      git: { ...git, auth: shared },
      config: {},
    });
    expect(await auth()).toEqual(shared);

    await edit({
      git: { auth: { fromSecret: null, ...login, password: "own" } },
    });
    expect(fake.secret("shop").password).toBe("own");
    expect(fake.requests.filter(({ name }) => name === "shared")).toEqual([]);
  });

  test("a Secret that is forbidden or missing stays a reference", async () => {
    const { fake, edit, auth } = await startWithLogin();
    fake.fail(
      { plural: "secrets", times: Infinity },
      { type: "error", status: 403 },
    );
    expect(await auth()).toEqual(own);
    await edit({ paused: true });
    expect(fake.forProvider("applications", "shop")).toMatchObject({
      paused: true,
      git: { auth: own },
    });

    fake.clearFaults();
    fake.remove("secrets", "shop");
    expect(await auth()).toEqual(own);
  });

  test("a Secret that fails to load is not taken for a missing one", async () => {
    const { fake, auth } = await startWithLogin();
    fake.fail({ plural: "secrets" }, { type: "error", status: 503 });
    await expect(auth()).rejects.toMatchObject({ reason: "unavailable" });
  });
});

describe("an application's status", () => {
  test("follows its build and release", async () => {
    const { fake, move, edit, observe } = await start();
    await move({ git });
    expect(fact(await observe(), "Latest release")).toBe("None yet");

    const { cluster } = fake;
    const states = [];
    for (const plural of ["applications", "builds", "releases"]) {
      cluster.reconcile(plural, cluster.all(plural)[0]);
      states.push((await observe()).state.label);
    }
    for (const patch of [{ config: { replicas: 0 } }, { paused: true }]) {
      await edit(patch);
      fake.settle();
      states.push((await observe()).state.label);
    }
    expect(states).toEqual([
      "Building",
      "Releasing",
      "Available",
      "No replicas",
      "Paused",
    ]);
  });

  test("says why a release failed, and survives one that cannot be read", async () => {
    const { fake, move, observe } = await start();
    await move({ git });
    fake.settle();
    const deployJobStatus = {
      name: "migrate",
      status: "failed",
      reason: "timeout",
    };
    fake.report("releases", fake.cluster.all("releases")[0].metadata.name, {
      atProvider: { releaseStatus: "failure", deployJobStatus },
    });
    expect(await observe()).toMatchObject({
      state: { phase: "failing" },
      messages: [expect.stringMatching(/`migrate` timed out/)],
    });

    fake.fail({ plural: "releases" }, { type: "error", status: 403 });
    const partial = await observe();
    expect(partial.messages).toEqual([expect.stringMatching(/may not read/)]);
    expect(fact(partial, "Default URL").copy).toMatch(/deploio\.app$/);
  });

  test("gives DNS records, and has a certificate once all hosts are verified", async () => {
    const { fake, move, observe } = await start();
    await move({ git, hosts: ["a.test", "b.test"] });
    fake.options.verifiedHosts = ["a.test"];
    fake.settle();

    const waiting = await observe();
    expect(rows(waiting, "hosts").map(([, state]) => state.label)).toEqual([
      "Verified",
      "Not verified",
    ]);
    expect(rows(waiting, "dns").slice(2)).toEqual([
      ["`b.test`", "CNAME", { copy: expect.stringMatching(/deploio\.app$/) }],
      ["`b.test`", "TXT", { copy: expect.stringMatching(/^deploio-site-/) }],
    ]);
    const certificate = "Certificate for custom hosts";
    expect(fact(waiting, certificate).label).toMatch(/^Pending until/);

    fake.options.verifiedHosts.push("b.test");
    fake.settle();
    expect(fact(await observe(), certificate).label).toBe("Issued");
  });

  test("shows where each value comes from, and no secret", async () => {
    const { fake, observe } = await start();
    const inherited = { name: "KEY", value: "hidden-1", sensitive: true };
    const later = { name: "LATER", value: "hidden-2" };
    fake.add("projectconfigs", "acme", {
      config: { size: "mini", env: [inherited] },
    });
    fake.add("applications", "shop", {
      git,
      config: { replicas: 2, env: [later] },
    });
    fake.edit("applications", "shop", {
      config: { env: [{ ...later, sensitive: true }] },
    });

    expect(rows(await observe(), "configuration")).toEqual([
      ["Size", "`mini` (0.25 CPU, 512 MiB)", "The project"],
      ["Replicas", "2", "This application"],
      ["Port", "8080", "Deploio's default"],
      ["Basic auth", "off", "Deploio's default"],
      ["Variable", "`KEY` is a secret", "The project"],
      ["Variable", "`LATER` is a secret", "This application"],
    ]);
  });
});

test("a project's configuration has its name, and lists who overrides it", async () => {
  const { fake, move, observe } = await start("project-config");
  const env = [{ name: "TZ", value: "UTC" }];
  await move({ config: { size: "mini", port: 3000, env } });
  expect(fake.forProvider("projectconfigs", "acme").config.size).toBe("mini");

  fake.add("applications", "blog", { git, config: {} });
  fake.add("applications", "shop", { git, config: { size: "micro", env } });
  expect(rows(await observe(), "applications")).toEqual([
    ["`blog`", "Nothing"],
    ["`shop`", "Size, `TZ`"],
  ]);
});
