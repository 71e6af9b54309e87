import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { startFakeNine } from "@/e2e/fakes/nine";
import { toEdit } from "@/lib/schema/edits";
import { API_ROOT, handleApi } from "@/lib/server/api/handle";
import { settings } from "@/lib/server/settings";
import {
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
} from "./harness";

const { instance, admin, workspace } = await startFormwork();
const fake = await startFakeNine({ readsUntilReady: 0 });
afterAll(fake.close);
await succeeds(
  workspace.post("/connections", {
    name: "nine",
    provider: "nine",
    settings: fake.settings,
  }),
);

const MARKER = "c4nary";
const REFERENCE = expect.stringMatching(/^secret:\/\//);
const git = { url: "https://git.test/shop.git", revision: "main" };
const secret = (label) => `${MARKER}-${label}`;
const variable = (label) => [
  { name: "KEY", value: secret(label), sensitive: true },
];
const login = (label) => ({
  username: secret(`${label}-user`),
  password: secret(`${label}-password`),
});
const keyOf = (label) =>
  `-----BEGIN PRIVATE KEY-----\n${MARKER}${label.padEnd(10, "A")}\n-----END PRIVATE KEY-----`;

/** A value in every secret field but the key. */
const secrets = (label) => ({
  git: { ...git, auth: login(label) },
  config: { env: variable(`${label}-env`) },
  buildEnv: variable(`${label}-build`),
});

const addApplication = (spec, connection = "nine") =>
  addResource(workspace, { kind: "application", connection, spec });

function expectAtNine({ name }, label) {
  const { config, buildEnv } = secrets(label);
  expect(fake.forProvider("applications", name)).toMatchObject({
    config,
    buildEnv,
  });
  expect(fake.secret(name)).toEqual(login(label));
}

/** The answers of a test's calls, and the events that they cause. */
async function startTranscript() {
  const texts = [];
  const response = await call("/events");
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  onTestFinished(() => reader.cancel());
  void (async () => {
    for (let chunk; (chunk = (await reader.read()).value);) texts.push(chunk);
  })();

  return {
    texts,
    async note(request, status = 200) {
      const reply = await request;
      expect(reply.status, reply.text).toBe(status);
      texts.push(reply.text);
      return reply.body;
    },
  };
}

function call(route) {
  const headers = { authorization: `Bearer ${admin.token}` };
  return handleApi(
    new Request(settings().origin + API_ROOT + route, { headers }),
  );
}

async function expectNoSecrets({ texts, note }, resource) {
  const { kind, spec } = await note(resource.get());
  await note(resource.get("/draft"));
  for (const { revision } of (await note(resource.get("/revisions"))).items) {
    await note(resource.get(`/revisions/${revision}`));
  }
  for (const { id } of (await note(workspace.get("/changes"))).items) {
    await note(workspace.get(`/changes/${id}`));
  }
  const form = admin.api.at(`/forms/${kind}`);
  for (const { id } of (await note(form.get("/export"))).items) {
    await note(form.post(`/export?format=${id}`, { spec }));
  }
  const audit = await call("/workspaces/team/audit/export?format=csv");
  texts.push(await audit.text());
  expect(texts.at(-1)).toContain(resource.name);

  const event = new RegExp(`^data: .*"${resource.name}"`, "m");
  await vi.waitFor(() => expect(texts.join("\n")).toMatch(event), 20_000);
  expect(texts.filter((text) => text.includes(MARKER))).toEqual([]);
  expect((await instance.storedText()).includes(MARKER)).toBe(false);
}

describe("secrets", () => {
  test("reach Nine and nothing else, through edits, an undo, drift and a restore", async () => {
    const transcript = await startTranscript();
    const { note } = transcript;
    const request = {
      name: "shop",
      kind: "application",
      connection: "nine",
      spec: secrets("a"),
    };
    await note(workspace.post("/resources?dryRun=true", request));
    await note(workspace.post("/resources", request), 201);
    const shop = { ...workspace.at("/resources/shop"), name: "shop" };
    expectAtNine(shop, "a");

    await note(shop.patch("?dryRun=true", secrets("b")));
    await note(shop.patch("", secrets("b")));
    expectAtNine(shop, "b");

    // Nine stores another port than it was given, so the change is undone.
    fake.before({ method: "GET", name: "shop", times: Infinity }, () => {
      if (fake.forProvider("applications", "shop").config.port !== 4000) return;
      fake.edit("applications", "shop", { config: { port: 4001 } });
    });
    const garbled = {
      ...secrets("c"),
      config: { ...secrets("c").config, port: 4000 },
    };
    expect(stepStates(await note(shop.patch("", garbled), 502))).toEqual([
      "undone",
    ]);
    expectAtNine(shop, "b");

    const message = `"${secret("d-env")}" and ${secret("d-password")} are weak`;
    fake.fail(
      { method: "PATCH", plural: "applications" },
      { type: "error", status: 400, message },
    );
    await note(shop.patch("", secrets("d")), 502);
    expectAtNine(shop, "b");

    fake.edit("applications", "shop", { config: secrets("e").config });
    fake.setSecret("shop", login("e"));
    await note(shop.patch("", { config: secrets("f").config }), 409);
    await note(shop.post("/drift"));
    await note(shop.post("/drift/accept"));

    await note(shop.post("/revisions/1/restore"));
    expectAtNine(shop, "a");

    const auth = {
      username: null,
      password: null,
      privatekey: `${keyOf("g")}\n`,
    };
    await note(shop.patch("", { git: { url: "git@git.test:shop.git", auth } }));
    expect(fake.secret("shop")).toEqual({ privatekey: keyOf("g") });

    const { id } = await note(shop.get("/draft"));
    const at = ["config", "env", "0", "value"];
    const edits = [toEdit({ op: "set", at, value: secret("h") })];
    await note(shop.post("/draft/edits", { draft: id, after: 0, edits }));

    fake.settle();
    const observation = await note(shop.get("/observation"));
    expect(JSON.stringify(observation)).toContain("`KEY` is a secret");
    await expectNoSecrets(transcript, shop);
  });

  test("of an adopted project configuration are hidden too", async () => {
    const transcript = await startTranscript();
    fake.add("projectconfigs", "acme", {
      config: { env: variable("project") },
    });
    const defaults = await addResource(workspace, {
      kind: "project-config",
      connection: "nine",
      adopt: "acme",
    });

    await transcript.note(defaults.patch("", { config: { size: "mini" } }));
    expect(fake.forProvider("projectconfigs", "acme").config).toMatchObject({
      size: "mini",
      env: variable("project"),
    });
    await expectNoSecrets(transcript, defaults);
    await succeeds(defaults.delete(`?destroy=true&confirm=${defaults.name}`));
    fake.settle();
  });

  test("stay out of local's files", async () => {
    const transcript = await startTranscript();
    const files = await addApplication(secrets("local"), "local");
    await transcript.note(files.patch("", { paused: true }));

    const names = await readdir(instance.dataDir, { recursive: true });
    const written = names.filter((name) => name.includes(`${files.name}/`));
    expect(written).toHaveLength(1);
    const text = await readFile(
      path.join(instance.dataDir, written[0]),
      "utf8",
    );
    expect(JSON.parse(text).git.auth.password).toEqual(REFERENCE);
    transcript.texts.push(text);
    await expectNoSecrets(transcript, files);
  });

  test("cannot be revealed by turning `sensitive` off", async () => {
    const shop = await addApplication(secrets("a"));
    const [row] = (await succeeds(shop.get())).spec.config.env;
    const env = [{ ...row, sensitive: false }];
    const problem = await fails(shop.patch("", { config: { env } }), 422);
    expect(pointers(problem)).toEqual(["/config/env/0/value"]);
  });
});

describe("git credentials", () => {
  const url = "https://other.test/shop.git";

  test("go to another host only if they are entered again", async () => {
    const shop = await addApplication(secrets("a"));
    const problem = await fails(shop.patch("", { git: { url } }), 422);
    expect(pointers(problem)).toEqual([
      "/git/auth/username",
      "/git/auth/password",
    ]);

    await succeeds(shop.patch("", { git: { url, auth: login("a") } }));
    expect(fake.forProvider("applications", shop.name).git.url).toBe(url);
    expectAtNine(shop, "a");
  });

  test("from the history do not work for another host, or as a variable", async () => {
    const shop = await addApplication(secrets("a"));
    const { auth } = (await succeeds(shop.get())).spec.git;
    await succeeds(shop.patch("", { git: { url, auth: null } }));

    await fails(shop.patch("", { git: { auth } }), 422);
    const env = [{ name: "COPY", value: auth.password, sensitive: true }];
    await fails(shop.patch("", { config: { env } }), 422);
    expect(fake.secret(shop.name)).toBeUndefined();
  });

  test("a key that is not PEM is refused at its field", async () => {
    const shop = await addApplication({ git });
    const patch = {
      git: { url: "git@git.test:a.git", auth: { privatekey: secret("key") } },
    };
    const problem = await fails(shop.patch("", patch), 422);
    expect(pointers(problem)).toEqual(["/git/auth/privatekey"]);
    expect(JSON.stringify(problem)).not.toContain(MARKER);
  });
});

test("an outside edit at the last moment is merged, variable by variable", async () => {
  const shop = await addApplication(secrets("a"));
  const [mine, theirs] = ["MINE", "THEIRS"].map((name) => ({
    name,
    value: "1",
  }));
  fake.before({ method: "PATCH", plural: "applications" }, () =>
    fake.edit("applications", shop.name, {
      config: { env: [...variable("a-env"), theirs] },
    }),
  );
  const { env } = (await succeeds(shop.get())).spec.config;
  const patch = { config: { env: [...env, mine] }, git: { auth: login("b") } };
  await succeeds(shop.patch("", patch));

  expect(fake.forProvider("applications", shop.name).config.env).toEqual(
    expect.arrayContaining([...variable("a-env"), mine, theirs]),
  );
  expect(fake.secret(shop.name)).toEqual(login("b"));
});

test("a project has one configuration, whatever it is called in Formwork", async () => {
  const request = {
    kind: "project-config",
    connection: "nine",
    spec: { config: { port: 3000 } },
  };
  await addResource(workspace, request);
  expect(fake.forProvider("projectconfigs", "acme").config.port).toBe(3000);
  await fails(
    workspace.post("/resources", { ...request, name: "second" }),
    409,
  );
});
