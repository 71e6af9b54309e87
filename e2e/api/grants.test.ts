import { describe, expect, test } from "vitest";
import {
  addMember,
  addResource,
  addWorkspace,
  fails,
  pointers,
  startFormwork,
  succeeds,
} from "./harness";
import { adoptBucket } from "./harness/s3";

const { admin, workspace } = await startFormwork();
const WEB = { type: "label", key: "team", value: "web" };

const grant = (member, body, where = workspace) =>
  succeeds(where.post(`/members/${member.email}/grants`, body));
const revoke = (member, { id }) =>
  succeeds(workspace.delete(`/members/${member.email}/grants/${id}`));
const setRole = (member, change) =>
  succeeds(workspace.patch(`/members/${member.email}`, change));
const as = (member, { name }) => member.workspace.at(`/resources/${name}`);
const addBucket = (tags = undefined, where = workspace) =>
  addResource(where, { spec: { tags } });
const addStorage = (labels = undefined) =>
  addResource(workspace, { kind: "file-storage", spec: { labels } });

/** For each resource, whether the member may edit it. */
async function edits(member, ...resources) {
  const replies = await Promise.all(
    resources.map((resource) => as(member, resource).patch("?dryRun=true", {})),
  );
  return replies.map(({ status }) => ({ 200: true, 403: false })[status]);
}

describe("a grant", () => {
  test("covers one resource or one kind, and outlasts a wildcard", async () => {
    const all = [await addBucket(), await addBucket(), await addStorage()];
    const viewer = await addMember(workspace, "viewer");
    await grant(viewer, { type: "resource", resource: all[0].name });
    expect(await edits(viewer, ...all)).toEqual([true, false, false]);
    const wildcard = await grant(viewer, { type: "kind", kind: "*" });
    await grant(viewer, { type: "kind", kind: "file-storage" });
    expect(await edits(viewer, ...all)).toEqual([true, true, true]);
    await revoke(viewer, wildcard);
    expect(await edits(viewer, ...all)).toEqual([true, false, true]);
  });

  test("can be given and revoked twice, and holds in its workspace only", async () => {
    const viewer = await addMember(workspace, "viewer");
    const bucket = await addBucket();
    const everything = { type: "kind", kind: "*" };
    const [first, second] = await Promise.all([
      grant(viewer, everything),
      grant(viewer, everything),
    ]);
    expect(second).toEqual(first);
    await revoke(viewer, first);
    await revoke(viewer, first);
    await grant(viewer, everything, await addWorkspace(viewer.api));
    expect(await edits(viewer, bucket)).toEqual([false]);
  });

  test("goes to a creator, and never to a later resource of the same name", async () => {
    const editor = await addMember(workspace, "editor", { editAll: false });
    const mine = await addBucket(undefined, editor.workspace);
    expect(await edits(editor, mine, await addBucket())).toEqual([true, false]);

    const remove = () =>
      mine
        .with({ "idempotency-key": "once" })
        .delete(`?destroy=true&confirm=${mine.name}`);
    await succeeds(remove());
    await succeeds(remove());
    await addResource(workspace, { name: mine.name, spec: {} });
    expect(await edits(editor, mine)).toEqual([false]);
    const { items } = await succeeds(workspace.get("/members"));
    expect(items.at(-1)).toEqual({
      email: editor.email,
      role: "editor",
      grants: [],
    });
  });

  test("on everything comes with becoming an editor, and all go with becoming a viewer", async () => {
    const member = await addMember(workspace, "viewer");
    const label = await grant(member, WEB);
    const { grants } = await setRole(member, { role: "editor" });
    expect(grants).toMatchObject([label, { kind: "*" }]);
    await revoke(member, grants[1]);
    expect((await setRole(member, { role: "editor" })).grants).toEqual([label]);
    const widened = await setRole(member, { role: "editor", editAll: true });
    expect(widened.grants).toMatchObject([label, { kind: "*" }]);
    expect((await setRole(member, { role: "viewer" })).grants).toEqual([]);
    expect(
      (await setRole(member, { role: "editor", editAll: false })).grants,
    ).toEqual([]);
  });

  test.each([
    ["/resource", { type: "resource", resource: "absent" }],
    ["/kind", { type: "kind", kind: "queue" }],
    ["/key", { type: "label", key: "a\0b", value: "c" }],
    ["/type", { kind: "*" }],
  ])("is refused at %s for %j", async (pointer, body) => {
    const problem = await fails(
      workspace.post(`/members/${admin.email}/grants`, body),
      422,
    );
    expect(pointers(problem)).toEqual([pointer]);
  });
});

describe("a label that a grant names", async () => {
  const viewer = await addMember(workspace, "viewer");
  const editor = await addMember(workspace, "editor");
  await grant(viewer, WEB);
  const refusedAt = async (call) =>
    pointers(await fails(call, 403, "forbidden"));

  test("gives the right to edit for as long as a resource has it", async () => {
    const bucket = await addBucket({ team: "web" });
    const others = [
      await addStorage([{ key: "team", value: "web" }]),
      await addBucket({ team: "data" }),
    ];
    expect(await edits(viewer, bucket, ...others)).toEqual([true, true, false]);
    await succeeds(bucket.patch("", { tags: null }));
    expect(await edits(viewer, bucket)).toEqual([false]);
  });

  test.each(["", "?dryRun=true"])(
    "is for owners to add, change or remove (%j)",
    async (query) => {
      const plain = as(editor, await addBucket());
      const labelled = as(editor, await addBucket({ team: "web" }));
      const storage = as(editor, await addStorage());
      const tags = { team: "web" };
      const labels = [
        { key: "cost", value: "low" },
        { key: "team", value: "web" },
      ];
      const create = {
        name: "fresh",
        kind: "bucket",
        connection: "local",
        spec: { tags },
      };

      expect(await refusedAt(plain.patch(query, { tags }))).toEqual([
        "/tags/team",
      ]);
      expect(
        await refusedAt(labelled.patch(query, { tags: { team: "data" } })),
      ).toEqual(["/tags/team"]);
      expect(await refusedAt(labelled.patch(query, { tags: null }))).toEqual([
        "/tags",
      ]);
      expect(await refusedAt(storage.patch(query, { labels }))).toEqual([
        "/labels/1",
      ]);
      expect(
        await refusedAt(editor.workspace.post(`/resources${query}`, create)),
      ).toEqual(["/tags/team"]);
      await succeeds(labelled.patch(query, { tags: { cost: "low" } }));
      await succeeds(plain.patch(query, { tags: { team: "data" } }));
    },
  );

  test("does not come back through a restore", async () => {
    const bucket = await addBucket({ team: "web" });
    await succeeds(bucket.patch("", { tags: null }));
    await refusedAt(as(editor, bucket).post("/revisions/1/restore"));
  });

  test("counts for nothing when it is added outside Formwork, until an owner accepts it", async () => {
    const { bucket, editOutside } = await adoptBucket(workspace);
    editOutside({ tags: { team: "web" } });
    await refusedAt(as(editor, bucket).post("/drift/accept"));
    await succeeds(as(editor, bucket).post("/drift/revert"));

    editOutside({ tags: { team: "web" } });
    expect(await edits(viewer, bucket)).toEqual([false]);
    await succeeds(bucket.post("/drift/accept"));
    expect(await edits(viewer, bucket)).toEqual([true]);
  });

  test("does not slip in while a change awaits approval", async () => {
    const { bucket, editOutside } = await adoptBucket(workspace);
    const approver = await addMember(workspace, "editor");
    await succeeds(
      bucket.put("/approval-rule", { approvals: 1, scope: "all" }),
    );
    const { id } = await succeeds(
      as(editor, bucket).patch("", { versioning: "Enabled" }),
    );
    editOutside({ tags: { team: "web" } });
    const problem = await fails(
      approver.workspace.post(`/changes/${id}/approve`),
      403,
      "forbidden",
    );
    expect(pointers(problem)).toEqual(["/tags/team"]);
  });
});
