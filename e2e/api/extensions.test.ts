import {
  mkdir,
  readdir,
  readFile,
  rm,
  symlink,
  writeFile,
} from "node:fs/promises";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { starterFor } from "@/lib/extensions/starters";
import {
  addMember,
  addResource,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";

const { instance, admin } = await startFormwork();

async function newTeam() {
  const team = await addWorkspace(admin.api);
  const editor = await addMember(team, "editor");
  return { team, editor: editor.workspace, email: editor.email };
}

async function inFolder(file, text) {
  const place = path.join(instance.dataDir, "extensions", file);
  await mkdir(path.dirname(place), { recursive: true });
  await writeFile(place, text);
  onTestFinished(() => rm(place, { force: true }));
  return place;
}

const save = (who, address, text) =>
  who.put(`/extensions/${address}`, { files: { "source.yaml": text } });

const listed = async (who, name) =>
  (await succeeds(who.get("/extensions"))).items.filter(
    (item) => item.name === name,
  );

const form = (title, maximum = 10) => `title: ${title}
type: object
properties:
  size: { type: integer, maximum: ${maximum} }
`;

const blueprint = (name, title = name, part = "part") => `name: ${name}
title: ${title}
components:
  - use: ${part}
    version: ^1
`;

const component = (version = "1.0.0", size = 1) => `name: part
title: Part
version: ${version}
resources:
  - id: thing
    name: "{{deployment.name}}"
    kind: thing
    spec: { size: ${size} }
`;

async function saveKit(who, source) {
  await succeeds(save(who, `${source}/form/thing`, form("Thing")));
  await succeeds(save(who, `${source}/component/part`, component()));
  await succeeds(save(who, `${source}/blueprint/kit`, blueprint("kit")));
}

const reaches = (who, name, state) =>
  vi.waitFor(
    async () =>
      expect((await succeeds(who.get(`/deployments/${name}`))).state).toBe(
        state,
      ),
    { timeout: 30_000, interval: 20 },
  );

const packageOf = (...extensions) => ({
  format: "formwork-extensions/1",
  extensions,
});

test("a name leads to your own, then the workspace's, the folder's and the built-in one", async () => {
  const { team, editor } = await newTeam();
  const [text] = Object.values(
    starterFor({ type: "blueprint", name: "backups" }).files,
  );
  const titled = (title) => text.replace("Team bucket", title);
  const titleFor = async (who) =>
    (await succeeds(who.get("/blueprints/backups"))).title;
  const builtIn = await titleFor(editor);

  const file = await inFolder("blueprints/backups.yaml", titled("Folder"));
  expect(await titleFor(editor)).toBe("Folder");
  await succeeds(save(team, "workspace/blueprint/backups", titled("Team")));
  await succeeds(save(editor, "user/blueprint/backups", titled("Mine")));
  expect([await titleFor(editor), await titleFor(team)]).toEqual([
    "Mine",
    "Team",
  ]);
  expect(await listed(editor, "backups")).toMatchObject([
    {
      source: "user",
      state: "in-use",
      shadows: ["workspace", "instance", "built-in"],
    },
    { source: "workspace", state: "shadowed", used: "user" },
    { source: "instance", path: "blueprints/backups.yaml" },
    { source: "built-in", shadows: [] },
  ]);
  await fails(team.get("/extensions/user/blueprint/backups"), 404);

  await succeeds(editor.delete("/extensions/user/blueprint/backups"));
  await succeeds(team.delete("/extensions/workspace/blueprint/backups"));
  await rm(file);
  expect(await titleFor(editor)).toBe(builtIn);
  const { items } = await succeeds(team.get("/audit"));
  expect(items.slice(0, 2)).toMatchObject([
    { action: "blueprint.deleted", details: { source: "workspace" } },
    { action: "blueprint.deleted", details: { source: "user" } },
  ]);
});

test("everything that is built in works, and so does each starter", async () => {
  const { team } = await newTeam();
  const { items } = await succeeds(team.get("/extensions"));
  expect(items.filter(({ state }) => state !== "in-use")).toEqual([]);
  for (const type of ["blueprint", "component", "form", "template"]) {
    const body = { type, ...starterFor({ type, name: "new" }) };
    expect(
      await succeeds(team.post("/extensions/validate", body)),
    ).toMatchObject({ valid: true, problems: [] });
  }
});

test("a broken file is listed with its line, and the next source is used", async () => {
  const { team } = await newTeam();
  await inFolder(
    "blueprints/backups/blueprint.yaml",
    "name: backups\ntitle: a: b\n",
  );
  await inFolder("forms/bucket.yaml", form("Not a bucket"));
  await inFolder("forms/Bad Name.yaml", form("Bad"));
  await inFolder("forms/huge.json", " ".repeat(2_000_001));
  const template = await inFolder("templates/motd.tera", "a\n{% if %}");
  const link = path.join(path.dirname(template), "gone.tera");
  await symlink("nowhere", link);
  onTestFinished(() => rm(link));

  const reply = await team.get("/extensions");
  expect(reply.text).not.toContain(instance.dataDir);
  expect(
    reply.body.items
      .filter(({ state }) => state === "broken")
      .map(({ path, used, problems }) => [path, problems[0].line, used]),
  ).toEqual([
    ["blueprints/backups", 2, "built-in"],
    ["forms/Bad Name.yaml", undefined, null],
    ["forms/bucket.yaml", undefined, "built-in"],
    ["forms/huge.json", undefined, null],
    ["templates/gone.tera", undefined, null],
    ["templates/motd.tera", 2, null],
  ]);
  await succeeds(team.get("/blueprints/backups"));
  await addResource(team, { spec: { versioning: "Enabled" } });

  const render = () => team.post("/templates/motd/render", { spec: { a: 1 } });
  expect((await fails(render(), 422)).detail).toContain("motd.tera, line 2");
  await writeFile(template, "a={{ spec.a }}");
  expect((await succeeds(render())).text).toBe("a=1");
});

test("a new version of a form moves only the resources that were made from its source", async () => {
  const { team, editor } = await newTeam();
  const make = (who) => addResource(who, { kind: "box", spec: { size: 1 } });
  const file = await inFolder("forms/box.yaml", form("Folder", 10));
  const fromFolder = await make(team);
  await succeeds(save(team, "workspace/form/box", form("Team", 20)));
  const shared = await make(team);
  await succeeds(save(editor, "user/form/box", form("Mine", 30)));
  const own = await make(editor);
  const limits = () =>
    Promise.all(
      [fromFolder, shared, own].map(async ({ name }) => {
        const schema = team.get(`/forms/box/schema?resource=${name}`);
        return (await succeeds(schema)).properties.size.maximum;
      }),
    );
  expect(await limits()).toEqual([10, 20, 30]);

  await succeeds(
    team.put("/forms/box", { files: { "a.yaml": form("Team", 21) } }),
  );
  await succeeds(save(editor, "user/form/box", form("Mine", 31)));
  await writeFile(file, form("Folder", 11));
  expect(await limits()).toEqual([10, 21, 31]);
  const inTheFolder = team.at("/extensions/instance/form/box");
  expect((await succeeds(inTheFolder.get())).behind).toEqual([fromFolder.name]);
  await succeeds(inTheFolder.post("/move-resources"));

  await rm(file);
  await succeeds(editor.delete("/extensions/user/form/box"));
  expect(await limits()).toEqual([11, 21, 31]);
  await succeeds(team.patch(`/resources/${own.name}`, { size: 31 }));
  await fails(fromFolder.patch("", { size: 12 }), 422);
});

test("an editor's own form gives them no right that they lack", async () => {
  const { team, editor, email } = await newTeam();
  await fails(save(editor, "user/form/bucket", form("Mine")), 422);
  await succeeds(save(editor, "user/form/box", form("Mine", 10)));
  const request = { name: "other", kind: "box", connection: "local" };
  await fails(editor.post("/resources", { ...request, adopt: "other" }), 403);
  const own = await addResource(editor, { kind: "box", spec: { size: 1 } });

  const { items } = await succeeds(team.get("/members"));
  for (const { id } of items.find((one) => one.email === email).grants) {
    await succeeds(team.delete(`/members/${email}/grants/${id}`));
  }
  await succeeds(save(editor, "user/form/box", form("Mine", 99)));
  await fails(team.patch(`/resources/${own.name}`, { size: 50 }), 422);
});

test("a colleague reopens a deployment of someone's own blueprint as it was last run", async () => {
  const { team, editor } = await newTeam();
  await saveKit(editor, "user");
  const request = { name: "mine", blueprint: "kit", connection: "local" };
  await fails(team.post("/deployments", { ...request, answers: {} }), 422);
  await succeeds(editor.post("/deployments", { ...request, answers: {} }));
  await reaches(team, "mine", "succeeded");
  async function sizeAfterRunBy(who) {
    await succeeds(who.post("/deployments/mine/runs", { answers: {} }));
    await reaches(who, "mine", "succeeded");
    return (await succeeds(who.get("/resources/mine"))).spec.size;
  }

  await succeeds(save(editor, "user/component/part", component("1.1.0", 2)));
  expect(await sizeAfterRunBy(team)).toBe(1);
  expect(await sizeAfterRunBy(editor)).toBe(2);

  await succeeds(editor.delete("/extensions/user/blueprint/kit"));
  expect(await sizeAfterRunBy(editor)).toBe(2);
  await succeeds(team.post("/deployments/mine/teardown?confirm=mine"));
  await reaches(team, "mine", "torn-down");
});

test("a colleague can approve a deployment whose blueprint and form they do not have", async () => {
  const { team, editor } = await newTeam();
  await saveKit(editor, "user");
  await succeeds(team.put("/approval-rule", { approvals: 1, scope: "all" }));
  const request = { name: "mine", blueprint: "kit", connection: "local" };
  await succeeds(editor.post("/deployments", { ...request, answers: {} }));
  await succeeds(team.get("/deployments/mine/draft"));
  await succeeds(team.post("/deployments/mine/approve"));
  await reaches(team, "mine", "succeeded");
});

test("a copy for the workspace takes along what only its copier has", async () => {
  const { team, editor } = await newTeam();
  await saveKit(team, "user");
  await fails(save(team, "workspace/blueprint/kit", blueprint("kit")), 422);
  await succeeds(team.post("/extensions/user/blueprint/kit/copy?to=workspace"));
  await succeeds(editor.get("/blueprints/kit"));
  expect((await succeeds(team.get("/forms/thing"))).title).toBe("Thing");
});

test("saving refuses a stale revision, and says which blueprints it breaks", async () => {
  const { team } = await newTeam();
  await saveKit(team, "workspace");
  const part = "workspace/component/part";
  const atFirst = team.with({ "If-Match": '"1"' });
  const saved = await succeeds(save(atFirst, part, component("2.0.0")));
  expect(saved.breaks).toEqual(["kit"]);
  await fails(save(atFirst, part, component()), 412);
  expect(await listed(team, "kit")).toMatchObject([
    { state: "broken", used: null, problems: [{ file: "blueprint.yaml" }] },
  ]);
  const renamed = await fails(
    save(team, "workspace/component/other", component()),
    422,
  );
  expect(renamed.problems).toMatchObject([{ line: 1 }]);
});

test("a package carries what a blueprint needs, and is imported whole or not at all", async () => {
  const { editor } = await newTeam();
  await saveKit(editor, "user");
  const packed = await succeeds(
    editor.post("/extensions/export", {
      extensions: [{ type: "blueprint", name: "kit" }],
    }),
  );
  const other = await addWorkspace(admin.api);
  await succeeds(save(other, "workspace/form/thing", form("Older")));
  const actions = async (query) =>
    (
      await succeeds(other.post(`/extensions/import${query}`, packed))
    ).items.map(({ action, name }) => `${action} ${name}`);
  const first = ["add kit", "add part", "replace thing"];
  expect(await actions("?dryRun=true")).toEqual(first);

  const bad = { type: "template", name: "bad", files: { a: "{% if %}" } };
  await fails(
    other.post("/extensions/import", packageOf(...packed.extensions, bad)),
    422,
  );
  expect(await actions("")).toEqual(first);
  expect(await actions("")).toEqual([
    "unchanged kit",
    "unchanged part",
    "unchanged thing",
  ]);
});

test("an import that fails at its last form leaves nothing behind", async () => {
  const { team } = await newTeam();
  const vault = (writeOnly) =>
    JSON.stringify({ properties: { key: { type: "string", writeOnly } } });
  await succeeds(save(team, "workspace/form/vault", vault(true)));
  await addResource(team, { kind: "vault", spec: { key: "hunter2" } });
  const exposing = packageOf(
    { type: "template", name: "first", files: { a: "" } },
    { type: "form", name: "vault", files: { "a.json": vault(false) } },
  );
  await fails(team.post("/extensions/import", exposing), 409, "in-use");
  expect(await listed(team, "first")).toEqual([]);
});

test("hostile names and sizes in a package are refused", async () => {
  const team = await addWorkspace(admin.api);
  const one = { type: "form", name: "a", files: { "a.yaml": form("A") } };
  const refused = async (...extensions) =>
    pointers(
      await fails(
        team.post("/extensions/import", packageOf(...extensions)),
        422,
      ),
    );

  for (const name of ["../a", "a/b", "", "a\0", "__proto__", "a".repeat(64)]) {
    expect(await refused({ ...one, name })).toEqual(["/extensions/0/name"]);
  }
  for (const file of [
    "../a",
    "/etc/a",
    "a\\b",
    "C:a",
    "a//b",
    ".git/a",
    "a\n",
  ]) {
    const [pointer] = await refused({ ...one, files: { [file]: form("A") } });
    expect(pointer).toContain("/extensions/0/files/");
  }
  expect(await refused(one, one)).toEqual(["/extensions/1/name"]);
  expect(await refused(...Array(101).fill(one))).toEqual(["/extensions"]);
  expect(
    await refused({ ...one, files: { a: " ".repeat(4_000_001) } }),
  ).toEqual(["/extensions"]);
});

test("the guide to adding a form works as it is written", async () => {
  const { team, editor } = await newTeam();
  const guide = await readFile("docs/guides/add-a-form.md", "utf8");
  const block = (language) =>
    guide.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const [put, create, copy] = [...guide.matchAll(/"\$W(\S+)"/g)].map(
    ([, route]) => route,
  );
  const request = JSON.parse(/--json '([^']+)'/.exec(guide)[1]);

  await succeeds(team.put(put, { files: { "worker.yaml": block("yaml") } }));
  await succeeds(team.post(create, request));
  const files = await readdir(instance.dataDir, { recursive: true });
  const written = files.find((file) => file.endsWith("mailer/spec.toml"));
  expect(await readFile(path.join(instance.dataDir, written), "utf8")).toBe(
    block("toml"),
  );
  const tooMany = team.patch("/resources/mailer", { concurrency: 100 });
  expect(pointers(await fails(tooMany, 422))).toEqual(["/concurrency"]);
  const { spec } = await succeeds(
    team.patch("/resources/mailer", { token: "hunter2" }),
  );
  expect(spec.token).toMatch(/^secret:/);
  await succeeds(editor.get("/resources/mailer/draft"));

  await fails(editor.get("/forms/worker/definition"), 404);
  await succeeds(team.post(copy));
  await succeeds(editor.get("/forms/worker/definition"));
  await inFolder("forms/worker.yaml", block("yaml"));
  expect((await listed(editor, "worker")).at(-1)).toMatchObject({
    source: "instance",
    problems: [],
  });
});
