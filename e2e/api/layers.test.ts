import { afterAll, describe, expect, test } from "vitest";
import { startFakeNine } from "@/e2e/fakes/nine";
import { config as configField } from "@/forms/deploio/config";
import { same } from "@/lib/patch/shape";
import { db } from "@/lib/server/db/database";
import {
  addResource,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";

const { admin } = await startFormwork();

const effective = (workspace, environment) =>
  succeeds(workspace.get(`/defaults/effective?environment=${environment}`));

describe("variables", () => {
  test("an edit that was made against an older version is refused", async () => {
    const workspace = await addWorkspace(admin.api);
    const first = await workspace.get("/variables");
    const seen = workspace.with({ "if-match": first.headers.get("etag") });
    await succeeds(seen.patch("/variables", { env: { TEAM: "web" } }));
    await fails(seen.patch("/variables", { env: { TEAM: "db" } }), 412);

    expect(await succeeds(workspace.get("/variables"))).toEqual({
      version: 1,
      values: { env: { TEAM: "web" } },
    });
    const [entry] = (await succeeds(workspace.get("/audit"))).items;
    expect(entry).toMatchObject({
      action: "variables.changed",
      details: { version: 1, changed: ["env.TEAM"] },
    });
  });

  test.for([
    ["/variables", { git: { tag: "v1" } }, "/git/tag"],
    ["/variables", { env: { PORT: 80 } }, "/env/PORT"],
    ["/variables", { env: { "A B": "c" } }, "/env/A B"],
    ["/variables", { workspace: { name: "other" } }, "/workspace/name"],
    ["/defaults", { staging: {} }, "/staging"],
    ["/defaults", { dev: "x" }, "/dev"],
    ["/defaults", { dev: { region: "{{env.X" } }, "/dev/region"],
    ["/defaults", { dev: { origins: "https://a.test" } }, "/dev/origins"],
  ])("%s refuses %j", async ([path, patch, pointer]) => {
    const workspace = await addWorkspace(admin.api);
    const problem = await fails(workspace.patch(path, patch), 422);
    expect(pointers(problem)).toEqual([pointer]);
  });

  test("placeholders take them, and nothing from the server's process", async () => {
    const workspace = await addWorkspace(admin.api, "shop");
    await succeeds(workspace.patch("/variables", { git: { branch: "main" } }));
    const labels = {
      id: "{{workspace.name}}/{{git.branch}}",
      p: "{{env.PATH}}",
    };
    await succeeds(workspace.patch("/defaults", { workspace: { labels } }));

    const { values, faults } = await effective(workspace, "dev");
    expect(values.labels).toEqual({ id: "shop/main", p: "{{env.PATH}}" });
    expect(faults).toMatchObject([{ path: ["labels", "p"] }]);

    const request = { name: "b", kind: "bucket", connection: "local" };
    const create = (spec) =>
      workspace.post("/resources", { ...request, spec, environment: "dev" });
    const problem = await fails(create({}), 422);
    expect(problem.detail).toContain("`env.PATH` is not defined");
    expect((await succeeds(create({ tags: null }))).spec).toEqual({});
  });
});

describe("defaults", async () => {
  await succeeds(
    admin.api.post("/workspaces", { name: "cloud", provider: "upcloud" }),
  );
  const workspace = admin.api.at("/workspaces/cloud");
  await succeeds(
    workspace.patch("/defaults", {
      workspace: {
        labels: { team: "web", tier: "low" },
        origins: ["http://localhost:3000"],
      },
      test: { origins: [] },
      prod: {
        region: "de-fra1",
        labels: { tier: "high" },
        origins: ["https://shop.test"],
      },
    }),
  );
  const created = async (request) =>
    (await succeeds((await addResource(workspace, request)).get())).spec;

  test("each value says where it comes from and what it overrides", async () => {
    const { values, origins } = await effective(workspace, "prod");
    expect(values).toEqual({
      region: "de-fra1",
      labels: { team: "web", tier: "high" },
      origins: ["https://shop.test"],
    });
    expect(origins.slice(0, 2)).toEqual([
      {
        path: ["region"],
        value: "de-fra1",
        origin: "prod",
        overrides: [{ layer: "built-in", value: "fi-hel2" }],
      },
      {
        path: ["labels", "team"],
        value: "web",
        origin: "workspace",
        overrides: [],
      },
    ]);
  });

  test("a resource gets them only if an environment is named", async () => {
    expect(await created({ spec: {} })).toEqual({});
    expect(await created({ spec: {}, environment: "prod" })).toMatchObject({
      tags: { team: "web", tier: "high" },
      cors: [{ AllowedOrigins: ["https://shop.test"] }],
    });
    expect(await created({ spec: {}, environment: "test" })).toEqual({
      tags: { team: "web", tier: "low" },
    });
  });

  test("what the request gives wins, and null declines", async () => {
    const spec = { cors: null, tags: { team: "db", tier: null } };
    expect(await created({ spec, environment: "prod" })).toEqual({
      tags: { team: "db" },
    });
    const labels = [{ key: "tier", value: "own" }];
    expect(
      await created({
        kind: "file-storage",
        spec: { labels },
        environment: "prod",
      }),
    ).toEqual({
      zone: "de-fra1",
      labels: [...labels, { key: "team", value: "web" }],
    });
  });

  test("one provider's region never reaches another's kind", async () => {
    const request = { spec: {}, environment: "prod" };
    expect(await created({ ...request, kind: "nine-bucket" })).toEqual({
      cors: { origins: ["https://shop.test"] },
    });
    expect(
      await created({ ...request, kind: "object-storage" }),
    ).not.toHaveProperty("region");
  });
});

const git = { url: "https://git.test/shop.git", revision: "main" };
const plain = (name, value) => ({ name, value });
const secret = (name) => ({ name, value: "c4nary", sensitive: true });
const job = (name, command) => ({ name, command });

const LAYERS = {
  organization: {
    size: "mini",
    replicas: 3,
    enableBasicAuth: true,
    env: [plain("TZ", "UTC"), plain("LOG", "warn"), secret("KEY")],
    healthProbe: { httpGet: { path: "/up" }, periodSeconds: 30 },
    workerJobs: [job("mail", "bin/mail"), job("sync", "bin/sync")],
  },
  project: {
    size: "",
    replicas: 2,
    env: [plain("LOG", "info")],
    deployJob: job("migrate", "bin/migrate"),
  },
  git: { port: 3000, env: [plain("LOG", "debug"), plain("EMPTY", "")] },
  application: {
    replicas: 0,
    enableBasicAuth: false,
    env: [secret("OWN")],
    healthProbe: { httpGet: { path: "/healthz" } },
    workerJobs: [job("mail", "bin/other")],
  },
};

const originsOf = ({ origins }) =>
  Object.fromEntries(origins.map((one) => [one.path.join("."), one.origin]));

const ORIGINS = {
  size: "organization",
  replicas: "application",
  port: "git",
  enableBasicAuth: "application",
  "env.TZ": "organization",
  "env.LOG": "git",
  "env.KEY": "organization",
  "env.EMPTY": "git",
  "env.OWN": "application",
  healthProbe: "application",
  deployJob: "project",
  "workerJobs.mail": "application",
  "workerJobs.sync": "organization",
};

async function addLayers(workspace, connection) {
  const add = (kind, name, spec) =>
    addResource(workspace, { kind, name, connection, spec });
  const { size, ...config } = LAYERS.project;
  const project = await add("project-config", "shared", { config });
  const shop = await add("application", "shop", {
    git,
    config: LAYERS.application,
  });
  await add("application", "blog", { git });
  await succeeds(shop.put("/git-layer", JSON.stringify(LAYERS.git)));
  return { project, shop, add };
}

async function expectReach(project) {
  const config = {
    ...LAYERS.project,
    size: undefined,
    replicas: 5,
    port: 81,
    env: [plain("LOG", "info"), secret("NEW")],
  };
  const reply = await project.post("/configuration", { spec: { config } });
  expect(reply.text).not.toContain("c4nary");
  const misses = (by) => [{ application: "shop", by }];
  expect(reply.body.reach).toHaveLength(3);
  expect(reply.body.reach).toEqual(
    expect.arrayContaining([
      { path: ["replicas"], reaches: ["blog"], misses: misses("application") },
      { path: ["port"], reaches: ["blog"], misses: misses("git") },
      { path: ["env", "NEW"], reaches: ["blog", "shop"], misses: [] },
    ]),
  );
}

describe("an application at Nine", async () => {
  const fake = await startFakeNine({ project: "acme-web", readsUntilReady: 0 });
  afterAll(fake.close);
  const workspace = await addWorkspace(admin.api);
  const connection = {
    name: "nine",
    provider: "nine",
    settings: fake.settings,
  };
  await succeeds(workspace.post("/connections", connection));
  fake.configureOrganization(LAYERS.organization);
  fake.commit("shop", LAYERS.git);
  const { project, shop } = await addLayers(workspace, "nine");

  test("has the values and origins that its release has", async () => {
    const { body, text } = await shop.get("/configuration");
    expect(originsOf(body)).toEqual(ORIGINS);
    expect(text).not.toMatch(/c4nary|secret:\/\//);

    fake.settle();
    const { latestRelease } = fake.object("applications", "shop").status
      .atProvider;
    const { configuration } = fake.forProvider("releases", latestRelease);
    expect(Object.values(configuration).flat()).toHaveLength(
      body.origins.length,
    );
    for (const { path, value, origin } of body.origins) {
      const [key, name] = path;
      const released = [configuration[key]]
        .flat()
        .find((entry) => !name || entry.value.name === name);
      expect(released.origin, key).toBe(origin);
      const { shape } = configField.fields[key];
      const agree = value.sensitive
        ? released.value.sensitive
        : same(shape.row ?? shape, released.value, value);
      expect(agree, path.join()).toBe(true);
    }
  });

  test("a pending change to the project says whom it reaches and misses", () =>
    expectReach(project));

  test("a layer that may not be read is unknown, not empty", async () => {
    fake.options.organizationAccess = false;
    const { below, origins } = await succeeds(shop.get("/configuration"));
    fake.options.organizationAccess = true;

    expect(below[1]).toMatchObject({ id: "organization", state: "unknown" });
    expect(below[1].note).toContain("may not read");
    expect(origins.slice(0, 2)).toMatchObject([
      { value: "micro", origin: "default", unless: ["organization"] },
      { origin: "application", unless: [] },
    ]);
  });

  test("with a static token, the connection names the organisation", async () => {
    const { baseUrl, project } = fake.settings;
    const states = [];
    for (const organization of [undefined, "acme"]) {
      const other = await addWorkspace(admin.api);
      const settings = {
        baseUrl,
        project,
        organization,
        token: fake.staticToken,
      };
      await succeeds(other.post("/connections", { ...connection, settings }));
      const request = {
        kind: "application",
        connection: "nine",
        adopt: "blog",
      };
      const blog = await addResource(other, request);
      states.push((await succeeds(blog.get("/configuration"))).below[1].state);
    }
    expect(states).toEqual(["unknown", "present"]);
  });
});

describe("an application in local files", async () => {
  const workspace = await addWorkspace(admin.api);
  const { project, shop, add } = await addLayers(workspace, "local");
  const organization = await add("project-config", "organization", {
    config: LAYERS.organization,
  });

  test("inherits from the connection's project configurations", async () => {
    const { body, text } = await shop.get("/configuration");
    expect(originsOf(body)).toEqual(ORIGINS);
    expect(text).not.toMatch(/c4nary|secret:\/\//);
    await expectReach(project);
  });

  test("a change to the organisation misses what the project overrides", async () => {
    const { spec } = await succeeds(organization.get());
    spec.config.replicas = 9;
    const { reach } = await succeeds(
      organization.post("/configuration", { spec }),
    );
    expect(reach).toEqual([
      {
        path: ["replicas"],
        reaches: [],
        misses: [
          { application: "blog", by: "project" },
          { application: "shop", by: "application" },
        ],
      },
    ]);
  });

  test("of several project configurations, the one named so counts", async () => {
    const layer = async () =>
      (await succeeds(shop.get("/configuration"))).below[2];
    await add("project-config", "second", {});
    expect(await layer()).toMatchObject({ id: "project", state: "unknown" });
    await add("project-config", "project", { config: { port: 1 } });
    expect((await layer()).config).toEqual({ port: 1 });
  });

  test("its .deploio.yaml is replaced and removed, and keeps no secret", async () => {
    const faulty = await fails(
      shop.put("/git-layer", "port: 1\nreplicas: x"),
      422,
    );
    expect(faulty.line).toBe(2);
    expect((await succeeds(shop.get("/git-layer"))).config.port).toBe(3000);

    const file =
      "# c4nary\nenv:\n- {name: A, value: c4nary, sensitive: true}\n";
    await succeeds(shop.put("/git-layer", file));
    expect((await succeeds(shop.get("/git-layer"))).config).toEqual({
      env: [{ name: "A", sensitive: true }],
    });
    const stored = await db().selectFrom("gitLayers").selectAll().execute();
    expect(JSON.stringify(stored)).not.toContain("c4nary");

    await succeeds(shop.delete("/git-layer"));
    await fails(shop.get("/git-layer"), 404);
  });
});
