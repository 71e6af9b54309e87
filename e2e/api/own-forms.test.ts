import { expect, test } from "vitest";
import { EXAMPLES } from "@/forms/custom/sources/examples";
import { toEdit } from "@/lib/schema/edits";
import { db } from "@/lib/server/db/database";
import { replay } from "@/lib/server/drafts/log";
import { resourceById } from "@/lib/server/resources/resources";
import {
  addMember,
  addResource,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";

const { admin, workspace } = await startFormwork();
const editor = await addMember(workspace, "editor");

const REFERENCE = expect.stringMatching(/^secret:\/\//);

const schemaWith = (properties = {}) => ({
  type: "object",
  properties: {
    port: { type: "integer" },
    note: { type: "string" },
    ...properties,
  },
});
const SECRET_NOTE = { note: { type: "string", writeOnly: true } };

/** A form with one resource. */
async function scene(spec = { port: 80 }, properties = {}) {
  const kind = unique("form");
  const form = workspace.at(`/forms/${kind}`);
  const save = (properties, query = "") =>
    form.put(query, { schema: schemaWith(properties) });
  await succeeds(save(properties));
  const resource = await addResource(workspace, { kind, spec });
  const draft = () => succeeds(resource.get("/draft"));

  return {
    kind,
    form,
    save,
    resource,
    draft,
    spec: async () => (await succeeds(resource.get())).spec,
    /** Returns the draft's position afterwards. */
    async type(key, value, id) {
      id ??= (await draft()).id;
      const edits = [toEdit({ op: "set", at: [key], value })];
      const saved = await succeeds(
        resource.post("/draft/edits", { draft: id, after: 0, edits }),
      );
      return `${id}.${saved.edits.length}`;
    },
    /** What the open draft would submit. */
    async drafted() {
      const row = await db()
        .selectFrom("drafts")
        .selectAll()
        .where("id", "=", (await draft()).id)
        .executeTakeFirst();
      const { value, submitted } = await replay(
        db(),
        await resourceById(row.resourceId),
        row,
      );
      return submitted(value);
    },
    needApproval: () =>
      succeeds(resource.put("/approval-rule", { approvals: 1, scope: "all" })),
  };
}

const approve = ({ id }) => editor.workspace.post(`/changes/${id}/approve`);

test("a form is versioned, restored, audited and removed", async () => {
  const form = workspace.at("/forms/life");
  const first = await form.put("", { schema: schemaWith(), title: "Life" });
  expect([first.status, first.headers.get("etag")]).toEqual([201, '"1"']);
  const { source } = await succeeds(form.get());
  expect((await succeeds(form.put("", source))).version).toBe(1);

  await succeeds(form.put("", { files: { "a.yaml": "type: object" } }));
  await succeeds(form.post("/versions/1/restore"));
  expect(await succeeds(form.get())).toMatchObject({
    version: 3,
    title: "Life",
    source,
  });
  const page = await succeeds(form.get("/versions?limit=2"));
  expect(page.items.map(({ version }) => version)).toEqual([3, 2]);
  expect(
    (await succeeds(form.get(`/versions?cursor=${page.next}`))).items,
  ).toHaveLength(1);
  await fails(form.get("/versions/x"), 404);

  await succeeds(form.delete());
  await fails(form.get(), 404);
  expect((await form.post("/versions/2/restore")).status).toBe(201);
  const { items } = await succeeds(workspace.get("/audit"));
  expect(
    items
      .filter(({ subject }) => subject === "life")
      .map(({ action }) => action),
  ).toEqual([
    "form.created",
    "form.deleted",
    "form.updated",
    "form.updated",
    "form.created",
  ]);
});

test("two owners never overwrite each other", async () => {
  const { form } = await scene();
  const attempt = (headers, title) =>
    form.with(headers).put("", { schema: schemaWith(), title });
  const replies = await Promise.all(
    ["A", "B"].map((title) => attempt({ "if-match": '"1"' }, title)),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 412]);
  await fails(attempt({ "if-none-match": "*" }, "C"), 412, "stale");
  await fails(form.with({ "if-match": '"1"' }).delete(), 412);
});

test("a bad name or source is refused with its place, and nothing is stored", async () => {
  for (const name of ["bucket", "Bucket", "a%20b"]) {
    const problem = await fails(
      workspace.put(`/forms/${name}`, { schema: schemaWith() }),
      422,
    );
    expect(pointers(problem)).toEqual(["/kind"]);
  }
  const body = { files: { "a.yaml": "type: object\nproperties: 5" } };
  const problems = [{ file: "a.yaml", line: 2, column: 1, severity: "error" }];
  expect(await fails(workspace.put("/forms/bad", body), 422)).toMatchObject({
    problems,
  });
  expect(
    await succeeds(workspace.put("/forms/bad?dryRun=true", body)),
  ).toMatchObject({ valid: false, problems });
  expect(await succeeds(workspace.post("/form-preview", body))).toMatchObject({
    problems,
  });
  await fails(workspace.put("/forms/bad", {}), 422);
  await fails(workspace.put("/forms/bad", { files: {} }), 422);
  await fails(workspace.get("/forms/bad"), 404);
});

test("only its workspace knows a form, and validates and exports with it", async () => {
  const form = workspace.at("/forms/share");
  await succeeds(form.put("", { files: EXAMPLES.typedialog.files }));
  const spec = { path: "/srv", use_kerberos: true };
  expect(
    (await succeeds(form.post("/validate", { spec }))).issues,
  ).toMatchObject([{ pointer: "/realm" }]);
  const { text } = await succeeds(
    form.post("/export?format=nested-toml", { spec: { ...spec, realm: "R" } }),
  );
  expect(text).toBe('[share]\npath = "/srv"\n\n[share.auth]\nrealm = "R"\n');
  expect((await succeeds(form.post("/import", "path: /a"))).spec).toEqual({
    path: "/a",
  });
  expect((await succeeds(form.get("/schema"))).title).toBe("File share");

  await fails(admin.api.get("/forms/share/schema"), 404);
  await fails((await addWorkspace(admin.api)).get("/forms/share/schema"), 404);
});

test("its resources have validation, history and grants, and keep it from being removed", async () => {
  const { kind, form, resource, spec } = await scene();
  expect(pointers(await fails(resource.patch("", { port: "x" }), 422))).toEqual(
    ["/port"],
  );

  const limited = await addMember(workspace, "editor", { editAll: false });
  const patch = () =>
    limited.workspace.patch(`/resources/${resource.name}`, { port: 81 });
  await fails(patch(), 403);
  await succeeds(
    workspace.post(`/members/${limited.email}/grants`, { type: "kind", kind }),
  );
  await succeeds(patch());
  await succeeds(resource.post("/revisions/1/restore"));
  expect(await spec()).toEqual({ port: 80 });

  expect((await fails(form.delete(), 409, "in-use")).detail).toContain(
    resource.name,
  );
  await succeeds(resource.delete());
  await succeeds(form.delete());
  const { items } = await succeeds(workspace.get("/members"));
  expect(items.find(({ email }) => email === limited.email).grants).toEqual([]);
});

test("a stricter version names the resources that it makes invalid, which stay editable", async () => {
  const { form, save, resource } = await scene();
  const strict = { port: { type: "integer", minimum: 1024 } };
  const invalidated = [{ name: resource.name, errors: [{ pointer: "/port" }] }];
  expect(await succeeds(save(strict, "?dryRun=true"))).toMatchObject({
    version: null,
    invalidated,
  });
  expect((await succeeds(form.get())).version).toBe(1);

  expect(await succeeds(save(strict))).toMatchObject({
    version: 2,
    invalidated,
  });
  expect((await succeeds(resource.get())).status.warnings).toBe(1);
  await succeeds(resource.patch("", { note: "Still editable" }));
  await fails(resource.patch("", { port: 81 }), 422);
});

test("a new version keeps what was typed, even late, or into a field that it drops", async () => {
  const { form, draft, type, drafted } = await scene();
  const { id } = await draft();
  await type("note", "typed");
  const port = { oneOf: [{ type: "integer" }, { type: "string" }] };
  await succeeds(
    form.put("", { schema: { type: "object", properties: { port } } }),
  );
  await type("port", 8080, id);
  expect((await draft()).id).not.toBe(id);
  expect(await drafted()).toEqual({ port: 8080, note: "typed" });
});

test("a review that was opened before a new version still spends its draft", async () => {
  const { save, resource, type, draft } = await scene();
  const position = await type("port", 81);
  await succeeds(save({ more: { type: "string" } }));
  await succeeds(resource.patch(`?draft=${position}`, { port: 81 }));
  expect(await draft()).toMatchObject({ baseRevision: 2, edits: [] });
});

test("a change that awaits approval outlives a new version, and later edits stay", async () => {
  const { save, resource, type, draft, drafted, spec, needApproval } =
    await scene();
  await needApproval();
  const change = await succeeds(
    resource.patch(`?draft=${await type("port", 81)}`, { port: 81 }),
  );
  await succeeds(save({ more: { type: "string" } }));
  await type("port", 82);
  await succeeds(approve(change));
  expect(await spec()).toEqual({ port: 81 });
  expect((await draft()).baseRevision).toBe(2);
  expect(await drafted()).toEqual({ port: 82 });
});

test("a change that the new version forbids cannot be approved", async () => {
  const { save, resource, spec, needApproval } = await scene();
  await needApproval();
  const change = await succeeds(resource.patch("", { port: 81 }));
  await succeeds(save({ port: { type: "integer", maximum: 80 } }));
  await fails(approve(change), 409, "conflict");
  expect(await spec()).toEqual({ port: 80 });
});

test("a running change holds a new version back", async () => {
  const { form, save, resource } = await scene();
  const { change } = (await succeeds(resource.get())).status;
  const setState = (state) =>
    db()
      .updateTable("changes")
      .set({ state })
      .where("id", "=", change)
      .execute();
  await setState("running");
  await fails(save(SECRET_NOTE), 503, "busy");
  await setState("applied");
  expect((await succeeds(form.get())).version).toBe(1);
});

test("a field that becomes secret is encrypted in revisions, the draft and requests", async () => {
  const { save, resource, type, draft, drafted, spec, needApproval } =
    await scene({ note: "first-value" });
  await succeeds(resource.patch("", { note: "second-value" }));
  await needApproval();
  const change = await succeeds(resource.patch("", { note: "third-value" }));
  await type("note", "fourth-value");

  const { concealed } = await succeeds(save(SECRET_NOTE));
  expect(concealed).toEqual([{ name: resource.name, pointers: ["/note"] }]);
  const before = await spec();
  expect([before, await drafted()]).toEqual([
    { note: REFERENCE },
    { note: REFERENCE },
  ]);
  expect(await drafted()).not.toEqual(before);
  await succeeds(resource.post("/drift"));
  expect((await succeeds(resource.get())).status.drift).toBe("none");

  await fails(approve(change), 409, "plan-changed");
  await succeeds(approve(change));
  expect(await spec()).not.toEqual(before);
  expect(
    JSON.stringify([await succeeds(resource.get("/revisions")), await draft()]),
  ).not.toContain("-value");
});

test("a field stays secret for as long as a resource or its draft holds one", async () => {
  const { save, resource, type } = await scene(
    { note: "hunter2" },
    SECRET_NOTE,
  );
  expect((await fails(save({}), 409, "in-use")).detail).toContain("`/note`");
  await succeeds(resource.patch("", { note: null }));
  await type("note", "hunter3");
  await fails(save({}, "?dryRun=true"), 409, "in-use");
  await succeeds(resource.delete("/draft"));
  await succeeds(save({}));
});
