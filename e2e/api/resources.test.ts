import { existsSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { describe, expect, test } from "vitest";
import {
  addResource,
  fails,
  ON_POSTGRES,
  pointers,
  startFormwork,
  succeeds,
  unique,
} from "./harness";
import { corsRule, expiry, share } from "./harness/specs";

const { instance, admin, workspace } = await startFormwork();

const addBucket = (spec = {}) => addResource(workspace, { spec });
const addStorage = (spec = {}) =>
  addResource(workspace, { kind: "file-storage", spec });
const newBucket = (more = {}) => ({
  name: unique("new"),
  kind: "bucket",
  connection: "local",
  spec: {},
  ...more,
});
const fileOf = (bucket: string, file = "") =>
  path.join(instance.dataDir, "files/team/local/bucket", bucket, file);

describe("creating a resource", () => {
  test("answers with it, its address and its ETag, and writes its files", async () => {
    const request = newBucket({ spec: { cors: [corsRule("a")] } });
    const { status, headers, body } = await workspace.post(
      "/resources",
      request,
    );

    expect(status).toBe(201);
    expect(body).toMatchObject({
      ...request,
      revision: 1,
      status: { state: "applied" },
    });
    expect(headers.get("etag")).toBe('"1"');
    expect(headers.get("location")).toBe(
      `/api/v1/workspaces/team/resources/${request.name}`,
    );
    expect(await succeeds(workspace.get(`/resources/${request.name}`))).toEqual(
      body,
    );
    const file = await readFile(fileOf(request.name, "cors.json"), "utf8");
    expect(JSON.parse(file)).toEqual({ CORSRules: [corsRule("a")] });
  });

  test.each([
    ["/name", { name: "../up" }],
    ["/kind", { kind: "constructor" }],
    ["/connection", { connection: "missing" }],
    ["", { adopt: "as-well" }],
    ["", { spec: undefined }],
    ["/adopt", { spec: undefined, adopt: "../../../team" }],
    [
      "/cors/0/AllowedMethods",
      { spec: { cors: [corsRule("a", { AllowedMethods: [] })] } },
    ],
  ])("is refused at %j for %j", async (pointer, fault) => {
    const problem = await fails(
      workspace.post("/resources", newBucket(fault)),
      422,
    );
    expect(pointers(problem)).toEqual([pointer]);
  });

  test("can be rehearsed, which also finds a name that is taken", async () => {
    const request = newBucket();
    const rehearse = () => workspace.post("/resources?dryRun=true", request);
    expect((await succeeds(rehearse())).steps).toHaveLength(1);
    expect(existsSync(fileOf(request.name))).toBe(false);

    await addResource(workspace, {
      name: request.name,
      kind: "file-storage",
      spec: {},
    });
    await fails(rehearse(), 409, "already-exists");
  });

  test("twice at once gives one resource", async () => {
    const request = newBucket();
    const replies = await Promise.all(
      [1, 2, 3].map(() => workspace.post("/resources", request)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
  });
});

describe("a PATCH", () => {
  test("merges objects, replaces lists and removes with null", async () => {
    const bucket = await addBucket({
      versioning: "Enabled",
      cors: [corsRule("a")],
      tags: { a: "1", b: "2" },
    });
    const patch = { cors: [corsRule("b")], tags: { a: null, c: "" } };
    const spec = {
      versioning: "Enabled",
      cors: patch.cors,
      tags: { b: "2", c: "" },
    };

    const { body, headers } = await bucket.patch("?note=Tidy+up", patch);
    expect([body.spec, headers.get("etag")]).toEqual([spec, '"2"']);
    const { items } = await succeeds(bucket.get("/revisions"));
    expect(items).toMatchObject([
      { revision: 2, author: admin.email, note: "Tidy up", patch, spec },
      { revision: 1 },
    ]);
    expect(await succeeds(bucket.get("/revisions/2"))).toEqual(items[0]);
    await fails(bucket.get("/revisions/3"), 404);
  });

  test("that is repeated or empty changes nothing", async () => {
    const storage = await addStorage({ shares: [share("a")] });
    const patch = { shares: [share("a"), share("b", "rw")] };
    const once = await succeeds(storage.patch("", patch));

    expect(await succeeds(storage.patch("", patch))).toEqual(once);
    expect(await succeeds(storage.patch("", {}))).toEqual(once);
  });

  test("with an invalid result names every field at fault", async () => {
    const storage = await addStorage({ zone: "fi-hel2", size_gib: 500 });
    const patch = {
      zone: "de-fra1",
      size_gib: 300,
      shares: [share("a", "all")],
    };

    const problem = await fails(storage.patch("", patch), 422, "invalid");
    expect(pointers(problem)?.sort()).toEqual([
      "/shares/0/acl/0/permission",
      "/size_gib",
      "/zone",
    ]);
    expect((await succeeds(storage.get())).revision).toBe(1);
  });

  test("keeps unknown fields, with __proto__ as plain data", async () => {
    const odd =
      '{"__proto__":{"polluted":true},"a.b/c":{"constructor":[null,0]}}';
    const spec = { ...JSON.parse(odd), cors: [corsRule("a", JSON.parse(odd))] };
    const bucket = await addBucket(spec);

    await succeeds(bucket.patch("", '{"tags":{"__proto__":"x"}}'));
    expect(JSON.stringify((await succeeds(bucket.get())).spec)).toBe(
      `${JSON.stringify(spec).slice(0, -1)},"tags":{"__proto__":"x"}}`,
    );
    expect({}).not.toHaveProperty("polluted");
  });

  test.each(["a\0b", "a\ud800b", "\u2028😀'\"\\"])(
    "stores the text %j exactly",
    async (text) => {
      for (const resource of [await addBucket(), await addStorage()]) {
        await succeeds(resource.patch("", { [text]: text }));
        expect((await succeeds(resource.get())).spec).toEqual({ [text]: text });
      }
    },
  );

  test("refuses a note that would be cut short", async () => {
    await fails((await addBucket()).patch("?note=a%00b", { a: 1 }), 400);
  });

  test("as a dry run gives the plan in words, and changes nothing", async () => {
    const bucket = await addBucket();
    const before = await succeeds(bucket.get());
    const plan = await succeeds(
      bucket.patch("?dryRun=true", { lifecycle: [expiry("logs")] }),
    );

    expect(plan).toMatchObject({
      destructive: true,
      steps: [{ destroys: true }],
      differences: [
        {
          action: "add",
          pointer: "/lifecycle/0",
          after: expect.stringContaining("logs/"),
        },
      ],
    });
    expect(await succeeds(bucket.get())).toEqual(before);
    expect(existsSync(fileOf(bucket.name, "lifecycle.json"))).toBe(false);
  });

  test("that expires the whole bucket needs the bucket's name", async () => {
    const bucket = await addBucket();
    const patch = { lifecycle: [expiry("all", { Filter: { Prefix: "" } })] };

    for (const query of ["", "?confirm=true"]) {
      const problem = await fails(
        bucket.patch(query, patch),
        409,
        "confirmation-required",
      );
      expect(problem.detail).toMatch(/(all|every) object/i);
    }
    await succeeds(bucket.patch(`?confirm=${bucket.name}`, patch));
  });

  test("warns of a prefix that matches nothing, and of wider access", async () => {
    const lifecycle = [expiry("logs", { Filter: { Prefix: "/logs" } })];
    const plan = await succeeds(
      (await addBucket()).patch("?dryRun=true", { lifecycle }),
    );
    expect(plan.warnings).toMatchObject([
      { pointer: "/lifecycle/0/Filter/Prefix" },
      { pointer: "/lifecycle", message: expect.stringContaining("uploads") },
    ]);

    const storage = await addStorage({ shares: [share("a")] });
    const { steps } = await succeeds(
      storage.patch("?dryRun=true", { shares: [share("a", "rw")] }),
    );
    expect(steps).toMatchObject([{ widens: true, destroys: false }]);
  });

  test.skipIf(ON_POSTGRES)(
    "keeps an edit made to the files, and writes missing files again",
    async () => {
      const bucket = await addBucket({ cors: [corsRule("a")] });
      const cors = [corsRule("a"), corsRule("by-hand")];
      await writeFile(
        fileOf(bucket.name, "cors.json"),
        JSON.stringify({ CORSRules: cors }),
      );
      expect(
        (await succeeds(bucket.patch("", { tags: { a: "1" } }))).spec.cors,
      ).toEqual(cors);

      await rm(fileOf(bucket.name), { recursive: true });
      await succeeds(bucket.patch("", {}));
      expect(
        await readFile(fileOf(bucket.name, "cors.json"), "utf8"),
      ).toContain("by-hand");
    },
  );
});

describe("restoring a revision", () => {
  test("returns exactly the old document, through the same review", async () => {
    const spec = {
      shares: [share("b", "rw"), share("a")],
      extra: { kept: [null] },
    };
    const storage = await addStorage(spec);
    await succeeds(
      storage.patch("", {
        shares: [share("a"), share("b"), share("c")],
        extra: null,
      }),
    );

    await fails(
      storage.post("/revisions/1/restore"),
      409,
      "confirmation-required",
    );
    const restored = await succeeds(
      storage.post(`/revisions/1/restore?confirm=${storage.name}`),
    );
    expect(restored.spec).toEqual(spec);
    expect(await succeeds(storage.get("/revisions/3"))).toMatchObject({
      note: "Restored revision 1",
    });
    await fails(storage.post("/revisions/9/restore"), 404);
  });

  test("keeps what cannot go back, and says so once", async () => {
    const storage = await addStorage({ size_gib: 250, shares: [share("a")] });
    const grown = { size_gib: 500, zone: "fi-hel2" };
    await succeeds(storage.patch("", { ...grown, shares: [share("a", "rw")] }));

    const { warnings } = await succeeds(
      storage.post("/revisions/1/restore?dryRun=true"),
    );
    expect(warnings.map(({ pointer }) => pointer)).toEqual([
      "/zone",
      "/size_gib",
    ]);
    const { spec } = await succeeds(storage.post("/revisions/1/restore"));
    expect(spec).toEqual({ ...grown, shares: [share("a")] });
  });

  test("does not move a share whose name has been reused", async () => {
    const storage = await addStorage({ shares: [share("a")] });
    const confirm = `?confirm=${storage.name}`;
    const shares = [{ ...share("a"), path: "/elsewhere" }];
    await succeeds(storage.patch(confirm, { shares: [] }));
    await succeeds(storage.patch("", { shares }));

    const { warnings } = await succeeds(
      storage.post("/revisions/1/restore?dryRun=true"),
    );
    expect(warnings).toMatchObject([{ pointer: "/shares/0/path" }]);
    expect((await succeeds(storage.post("/revisions/1/restore"))).spec).toEqual(
      { shares },
    );
  });
});

describe("removing a resource", () => {
  test("only stops managing it, so it can be adopted again", async () => {
    const spec = { cors: [corsRule("a")] };
    const bucket = await addBucket(spec);
    const { name } = bucket;
    const adoption = newBucket({ spec: undefined, adopt: name });
    const taken = await fails(workspace.post("/resources", adoption), 409);
    expect(pointers(taken)).toEqual(["/adopt"]);

    expect((await bucket.delete()).status).toBe(204);
    await fails(bucket.get(), 404);
    const { detail } = await fails(
      workspace.post("/resources", newBucket({ name })),
      409,
    );
    expect(detail).toContain("Adopt it");
    expect(
      await succeeds(workspace.post("/resources", adoption)),
    ).toMatchObject({ spec, remoteId: name, revision: 1 });
  });

  test("with destroy deletes it, once its name is confirmed", async () => {
    const bucket = await addBucket({ tags: { a: "1" } });
    await fails(bucket.delete("?destroy=true"), 409, "confirmation-required");
    expect(
      (await succeeds(bucket.delete("?destroy=true&dryRun=true"))).destructive,
    ).toBe(true);
    expect(existsSync(fileOf(bucket.name))).toBe(true);

    await succeeds(bucket.delete(`?destroy=true&confirm=${bucket.name}`));
    expect(existsSync(fileOf(bucket.name))).toBe(false);
    const { items } = await succeeds(workspace.get("/changes?limit=1"));
    expect(items).toMatchObject([
      { resource: bucket.name, action: "delete", state: "applied" },
    ]);
  });
});
