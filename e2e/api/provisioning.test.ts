import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { toEdit } from "@/lib/schema/edits";
import { settings } from "@/lib/server/settings";
import {
  addResource,
  fails,
  ON_POSTGRES,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";

const { workspace } = await startFormwork();

const defaults = {
  paths: { base: "{{env.ROOT}}", cache: "{{paths.base}}/cache" },
  http: { timeout: 30 },
};
const add = (spec = {}) =>
  addResource(workspace, {
    kind: "provisioning",
    connection: "local",
    spec: { defaults, ...spec },
  });
const fileOf = ({ name }, file) =>
  path.join(settings().dataDir, "files/team/local/provisioning", name, file);

await succeeds(workspace.patch("/variables", { env: { ROOT: "/srv" } }));

test("an environment's keys come resolved, with their origins", async () => {
  const resource = await add({
    prod: { http: { timeout: 60 }, paths: { base: "/data" } },
    variables: { PROVISIONING_HTTP_TIMEOUT: "90" },
  });
  const get = (rest) => resource.get(`/provisioning${rest}`);

  expect(await succeeds(get("?environment=dev"))).toMatchObject({
    valid: true,
    effective: { paths: defaults.paths },
    resolved: { paths: { cache: "/srv/cache" }, http: { timeout: 90 } },
  });
  expect(
    await succeeds(get("/trace?environment=prod&key=http.timeout")),
  ).toMatchObject({
    value: 90,
    layer: "variables",
    overrides: [
      { file: "config.prod.toml", value: 60 },
      { file: "config.defaults.toml", value: 30 },
    ],
  });
  const { keys } = await succeeds(get("/comparison"));
  expect(keys.filter((key) => key.differs).map(({ key }) => key)).toEqual([
    "paths.base",
    "paths.cache",
  ]);
  await fails(get("/trace?environment=dev&key=http.proxy"), 404);
  await fails(get("/trace?environment=dev&key=a..b"), 400);
  await fails(get("?environment=staging"), 400);
});

test("placeholders never read the server's own environment", async () => {
  vi.stubEnv("ONLY_HERE", "c4nary");
  const spec = {
    defaults,
    dev: { a: "{{env.ONLY_HERE}}", b: "{{system.hostname}}" },
  };
  const report = await succeeds(
    workspace.post("/provisioning", { spec, environment: "dev" }),
  );
  expect(report.valid).toBe(false);
  expect(report.issues.map(({ message }) => message)).toEqual([
    expect.stringContaining("`env.ONLY_HERE` is not defined"),
    expect.stringContaining("`system.hostname` is not defined"),
  ]);
});

test("a change that breaks one environment is refused", async () => {
  const resource = await add();
  const patch = { prod: { http: { timeout: 0 } } };
  const problem = await fails(resource.patch("", patch), 422);
  expect(pointers(problem)).toEqual(["/prod/http/timeout"]);
});

// With PostgreSQL, the files on disk are only a copy.
test.skipIf(ON_POSTGRES)(
  "a file keeps its comments and an outside edit, and gets no secret",
  async () => {
    const resource = await add({ dev: { db: { port: 1 } } });
    const file = fileOf(resource, "config.dev.toml");
    await writeFile(file, "# Ours\n[db]\nport = 1 # usual\nhost = 'db'\n");
    const db = { port: 2, password: "c4nary" };
    const { spec } = await succeeds(resource.patch("", { dev: { db } }));

    expect(spec.dev.db.password).toMatch(/^secret:/);
    const text = await readFile(file, "utf8");
    expect(text).toContain("# Ours\n[db]\nport = 2 # usual\n");
    expect(text).toContain("host = 'db'\n");
    expect(text).not.toContain("c4nary");
  },
);

test("a draft hides a password, but not the user name that equals it", async () => {
  const resource = await add();
  const { id } = await succeeds(resource.get("/draft"));
  const value = { user: "postgres", password: "postgres" };
  const edits = [toEdit({ op: "set", at: ["dev", "db"], value })];
  await succeeds(resource.post("/draft/edits", { draft: id, after: 0, edits }));

  const draft = await succeeds(resource.get("/draft"));
  expect(draft.edits[0].edit.value).toEqual({
    user: "postgres",
    password: expect.stringMatching(/^secret:/),
  });
});
