import { rm } from "node:fs/promises";
import path from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import {
  addMember,
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
  unique,
} from "@/e2e/api/harness";
import {
  addBlueprint,
  reaches,
  startDeployment,
} from "@/e2e/api/harness/deployments";
import { startFlagpole } from "@/e2e/fakes/flagpole";
import { GUIDE_FILES, GUIDE_MODULE, writeFiles } from "@/e2e/provider-guide";
import { log } from "../log";

/** Its setting `mode` chooses what a read does. It keeps buckets in memory. */
const ERRATIC = `
const buckets = new Map();
const modes = {
  fine: (context, id) => buckets.get(id) ?? null,
  throws({ settings }) { throw new TypeError("Bad key " + settings.key); },
  quotes({ settings: { key }, error }) {
    throw error("denied", [key, encodeURIComponent(key), btoa(key)].join(" "));
  },
  "no-cause"({ error }) { throw error("oops", "A message"); },
  nothing() {},
  map: () => new Map(),
  list: () => [],
  "bad-request": ({ request }) => request("/buckets"),
  waits: () => new Promise(() => {}),
  loops() { for (;;); },
  exits: () => process.exit(1),
  strays: () => new Promise(() => setTimeout(() => { throw new Error("Late"); })),
};
export default {
  apiVersion: 1, name: "erratic", title: "Erratic", description: "For tests.",
  timeout: 1000,
  settings: { type: "object", properties: {
    mode: { type: "string", enum: Object.keys(modes), default: "fine" },
    key: { type: "string", writeOnly: true },
  } },
  test: ({ settings }) => "It is " + settings.mode,
  kinds: { bucket: {
    unsupported: ["policy"],
    list: () => [],
    read: (context, id) => modes[context.settings.mode](context, id),
    write(context, id, spec) {
      buckets.set(id, spec);
      if (spec.tags?.write === "throws") throw new Error("After writing");
    },
    delete: (context, id) => buckets.delete(id),
  } },
};`;
const KEY = "a key/that+must stay hidden";

const { instance, admin, workspace } = await startFormwork();
const owner = (await addMember(workspace, "owner")).workspace;
const folder = path.join(instance.dataDir, "extensions");
const FILES = {
  ...GUIDE_FILES,
  "providers/erratic.mjs": ERRATIC,
  "providers/s3.mjs": GUIDE_MODULE,
};
await writeFiles(folder, FILES);
await instance.start();
const fake = await startFlagpole();
afterAll(fake.close);

async function connect(provider, settings, as = workspace) {
  const name = unique(provider);
  await succeeds(as.post("/connections", { name, provider, settings }));
  return { ...workspace.at(`/connections/${name}`), name };
}

async function deployFlags(connection, name) {
  const blueprint = await addBlueprint(workspace, {
    providers: ["flagpole"],
    components: [
      {
        name: "flags",
        title: "Flags",
        resources: [
          {
            id: "set",
            name,
            kind: "feature-flags",
            spec: { owner: "web" },
          },
        ],
        outputs: {
          url: { label: "URL", value: "{{resources.set.facts.url}}" },
        },
      },
    ],
  });
  const request = { blueprint, connection: connection.name };
  return startDeployment(workspace, request);
}

async function listing(file) {
  const { items } = await succeeds(workspace.get("/providers"));
  return items.find((item) => item.path === `providers/${file}`);
}

test("modules are listed and described, and a broken one harms no other", async () => {
  expect(await listing("flagpole.mjs")).toMatchObject({
    state: "in-use",
    kinds: ["feature-flags"],
  });
  expect(await listing("s3.mjs")).toMatchObject({ state: "broken" });

  const { schemas } = (await succeeds(admin.api.get("/openapi.json")))
    .components;
  expect(schemas["flagpole-settings"]).toMatchObject({
    required: ["endpoint", "token"],
    properties: { token: { writeOnly: true } },
  });
  expect(schemas["s3-settings"].properties).toHaveProperty("accessKeyId");
});

test("neither a route nor a package can add one", async () => {
  const files = { "other.mjs": GUIDE_MODULE };
  const at = "/extensions/workspace/provider/other";
  await fails(workspace.put(at, { files }), 404);
  const extensions = [{ type: "provider", name: "other", files }];
  const format = "formwork-extensions/1";
  await fails(
    workspace.post("/extensions/import", { format, extensions }),
    422,
  );
});

test("its secrets are write-only, stay with their endpoint, and are rotated", async () => {
  const own = await startFlagpole();
  onTestFinished(own.close);
  const connection = await connect("flagpole", own.settings);
  expect(await succeeds(connection.get())).toMatchObject({
    secrets: ["token"],
  });
  expect(await instance.storedText()).not.toContain(own.token);

  const change = (settings) => connection.patch("?verify=true", { settings });
  const moved = await fails(change({ endpoint: fake.settings.endpoint }), 422);
  expect(pointers(moved)).toEqual(["/settings/token"]);
  const token = "the-second-flagpole-token";
  expect((await fails(change({ token }), 422)).cause).toBe("credentials");
  own.token = token;
  await succeeds(change({ token }));
});

test("an owner needs an administrator for a private address, or a module that promises nothing", async () => {
  const add = (provider, settings) =>
    owner.post("/connections", { name: "mine", provider, settings });
  await fails(add("flagpole", fake.settings), 403);
  const { detail } = await fails(add("erratic", {}), 403);
  expect(detail).toContain("a connection to Erratic");
});

test("a resource shows its status, and a blueprint reads its facts", async () => {
  const connection = await connect("flagpole", fake.settings);
  const deployment = await deployFlags(connection, "shop");
  expect(JSON.stringify(await reaches(deployment, "succeeded"))).toContain(
    `${fake.settings.endpoint}/apps/shop`,
  );
  expect(
    await succeeds(workspace.get("/resources/shop/observation")),
  ).toMatchObject({
    state: { phase: "ready" },
    facts: [{ label: "Clients", value: "3" }],
  });
});

test.each([
  ["throws", "threw an unexpected error in `kinds.bucket.read`"],
  ["quotes", "[hidden] [hidden] [hidden]"],
  ["no-cause", "a known cause"],
  ["nothing", "did not return a plain JSON object"],
  ["map", "did not return a plain JSON object"],
  ["list", "did not return a plain JSON object"],
  ["bad-request", "a request that cannot be sent"],
  ["waits", "in time"],
  ["loops", "in time"],
  ["exits", "crashed"],
  ["strays", "crashed"],
])(
  "a read that misbehaves (%s) fails clearly, and the next call works",
  async (mode, words) => {
    const logged = vi.spyOn(log(), "error");
    const connection = await connect("erratic", { mode, key: KEY });
    const request = { name: "logs", kind: "bucket", adopt: "logs" };
    const { detail } = await fails(
      workspace.post("/resources", { ...request, connection: connection.name }),
      502,
    );
    expect(detail).toContain(words);
    expect(JSON.stringify([detail, logged.mock.calls])).not.toContain(KEY);
    expect(await succeeds(connection.post("/test", {}))).toEqual({
      ok: true,
      message: `It is ${mode}`,
    });
    if (mode !== "throws") return;
    expect(JSON.stringify(logged.mock.calls)).toContain("Bad key [hidden]");
    expect((await listing("erratic.mjs")).problems).toMatchObject([
      { severity: "warning", line: 5, message: `It ${words}.` },
    ]);
  },
);

test("it holds a built-in kind, without the fields that it lacks", async () => {
  const { name: connection } = await connect("erratic", {});
  const bucket = await addResource(workspace, { connection, spec: {} });
  await succeeds(bucket.patch("", { tags: { team: "web" } }));
  const policy = { Version: "2012-10-17", Statement: [] };
  const refusal = await fails(bucket.patch("", { policy }), 422);
  expect(refusal.errors[0].pointer).toMatch(/^\/policy/);
  expect((await succeeds(bucket.post("/drift"))).state).toBe("none");
});

test("a write that throws after it has written is undone", async () => {
  const { name: connection } = await connect("erratic", {});
  const spec = { tags: { write: "works" } };
  const bucket = await addResource(workspace, { connection, spec });
  const problem = await fails(
    bucket.patch("", { tags: { write: "throws" } }),
    502,
  );
  expect(stepStates(problem)).toEqual(["undone"]);
  expect((await succeeds(bucket.post("/drift"))).state).toBe("none");
});

test("a module that describes itself differently after a crash needs a restart", async () => {
  const connection = await connect("erratic", { mode: "exits" });
  const exposed = ERRATIC.replace("writeOnly: true", "writeOnly: false");
  await writeFiles(folder, { "providers/erratic.mjs": exposed });
  const request = { name: "new", kind: "bucket", connection: connection.name };
  await fails(workspace.post("/resources", { ...request, spec: {} }), 502);
  const { message } = await succeeds(connection.post("/test", {}));
  expect(message).toContain("needs Formwork to be restarted");
});

test("a changed module cannot reach further than its connections were allowed to", async () => {
  const unmarked = GUIDE_MODULE.replace('format: "uri",', "");
  await writeFiles(folder, { "providers/flagpole.mjs": unmarked });
  await instance.start();
  const connection = await connect("flagpole", fake.settings, owner);
  expect(await succeeds(connection.post("/test", {}))).toMatchObject({
    cause: "forbidden-address",
  });

  const withdrawn = GUIDE_MODULE.replace("onlyUsesRequest: true,", "").replace(
    "writeOnly: true,",
    "",
  );
  await writeFiles(folder, { "providers/flagpole.mjs": withdrawn });
  await instance.start();
  const { message } = await succeeds(connection.post("/test", {}));
  expect(message).toContain("now need an instance administrator");
  // What was a secret is asked for again, and never moved into the clear.
  const saved = await fails(connection.patch("", { settings: {} }), 422);
  expect(pointers(saved)).toEqual(["/settings/token"]);
});

test("what a module leaves behind opens, says why it cannot be used, and can be removed", async () => {
  await writeFiles(folder, FILES);
  await instance.start();
  const connection = await connect("flagpole", fake.settings);
  const deployment = await deployFlags(connection, "left");
  await reaches(deployment, "succeeded");
  const resource = workspace.at("/resources/left");
  await rm(folder, { recursive: true });
  await instance.start();

  for (const list of ["/connections", "/resources"]) {
    await succeeds(workspace.get(list));
  }
  await succeeds(resource.get("/draft"));
  await succeeds(deployment.get());
  const reasons = [
    JSON.stringify(await succeeds(deployment.get("/health"))),
    (await succeeds(connection.post("/test", {}))).message,
    (await succeeds(resource.post("/drift"))).message,
    (await fails(resource.patch("", { owner: "data" }), 502)).detail,
    (await fails(connection.patch("", { settings: {} }), 409)).detail,
    (await fails(connection.get("/discover/bucket"), 422)).detail,
  ];
  for (const reason of reasons) expect(reason).toContain("missing or broken");

  await succeeds(deployment.delete());
  await succeeds(resource.delete());
  await succeeds(connection.delete());
  expect(fake.apps.has("left")).toBe(true);
});
