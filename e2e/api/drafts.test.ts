import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toEdit, type Edit } from "@/lib/schema/edits";
import { submitFromForm } from "@/lib/server/api/from-form";
import { draftPatch } from "@/lib/server/drafts/drafts";
import { enterWorkspace } from "@/lib/server/workspaces/access";
import { sample } from "@/forms/bucket/sample";
import {
  addResource,
  addUser,
  addWorkspace,
  client,
  fails,
  startFormwork,
  succeeds,
  type Client,
} from "./harness";
import { adoptBucket, DENIED, put } from "./harness/s3";
import { corsRule } from "./harness/specs";

const { admin, workspace } = await startFormwork();
const access = await enterWorkspace(admin, "team");
const [a, b] = [corsRule("a"), corsRule("b")];

const addBucket = () => addResource(workspace, { spec: { cors: [a, b] } });
const maxAge = (row: string, value: number | string) =>
  toEdit({ op: "set", at: ["cors", row, "MaxAgeSeconds"], value });

/** Does what the editor does with the draft that is open now. */
async function openEditor(resource: Client & { name: string }) {
  const draft = await succeeds(resource.get("/draft"));
  let through = draft.edits.length;
  const patch = () =>
    draftPatch(access, resource.name, { id: draft.id, through });

  return {
    draft,
    patch,
    async save(...edits: Edit[]) {
      const request = { draft: draft.id, after: through, edits };
      const update = await succeeds(resource.post("/draft/edits", request));
      through += update.edits.length;
      return update;
    },
    async apply() {
      const position = `${draft.id}.${through}`;
      const { base, patch: body } = await patch();
      return resource.patch(`?base=${base}&draft=${position}`, body);
    },
    discard: () =>
      succeeds(resource.delete(`/draft?draft=${draft.id}.${through}`)),
  };
}

const pending = async (resource: Client & { name: string }) =>
  (await (await openEditor(resource)).patch()).patch;

describe("a draft", () => {
  test("with no edits is an empty patch", async () => {
    expect(await pending(await addResource(workspace, sample))).toEqual({});
  });

  test("keeps edits without applying them, and shares them in one order", async () => {
    const bucket = await addBucket();
    const [one, two] = [await openEditor(bucket), await openEditor(bucket)];
    const edits = [maxAge("0", 1), maxAge("1", 2)];
    await one.save(edits[0]);

    const expected = edits.map((edit, i) => ({
      sequence: i + 1,
      author: admin.email,
      edit,
    }));
    expect((await two.save(edits[1])).edits).toEqual(expected);
    expect((await one.save()).edits).toEqual(expected.slice(1));
    expect(await succeeds(bucket.get())).toMatchObject({
      revision: 1,
      status: { draft: true },
    });
  });

  test("takes each edit once, however often it is sent", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    const edits = Array.from({ length: 600 }, (_, i) => maxAge("0", i));
    await Promise.all([
      editor.save(...edits.slice(0, 5), edits[0]),
      editor.save(...edits),
      editor.save(...edits),
    ]);

    const { draft } = await openEditor(bucket);
    expect(draft.edits.map(({ edit }) => edit)).toEqual(edits);
  });

  test("holds half-typed text, which cannot be applied", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    const edit = maxAge("1", "1,\0\ud800");
    await editor.save(edit);

    expect((await openEditor(bucket)).draft.edits).toMatchObject([{ edit }]);
    await expect(editor.patch()).rejects.toMatchObject({
      body: { errors: [{ pointer: "/cors/1/MaxAgeSeconds" }] },
    });
  });

  test.each([
    { op: "copy" },
    { id: "a\0b" },
    { at: [] },
    { at: [0] },
    { op: "insert", value: undefined },
  ])("refuses an edit with %j", async (fault) => {
    const bucket = await addBucket();
    const { draft } = await openEditor(bucket);
    const edits = [{ ...maxAge("0", 1), ...fault }];
    await fails(
      bucket.post("/draft/edits", { draft: draft.id, after: 0, edits }),
      422,
    );
  });

  test("keeps its base while others apply changes, and merges with them", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    await editor.save(maxAge("1", 5));
    await succeeds(bucket.patch("", { cors: [b] }));

    expect((await editor.save()).closed).toBe(false);
    const { spec } = await succeeds(editor.apply());
    expect(spec.cors).toEqual([{ ...b, MaxAgeSeconds: 5 }]);
  });
});

describe("applying a draft", () => {
  test("closes it, and opens an empty one on the new revision", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    await editor.save(maxAge("0", 1));

    const { spec, status } = await succeeds(editor.apply());
    expect(status.draft).toBe(false);
    expect((await editor.save()).closed).toBe(true);
    expect((await openEditor(bucket)).draft).toMatchObject({
      baseRevision: 2,
      base: spec,
      edits: [],
    });
  });

  test("whose edits cancel out closes it without a revision", async () => {
    const editor = await openEditor(await addBucket());
    await editor.save(
      maxAge("0", 1),
      toEdit({ op: "set", at: ["cors", "0", "MaxAgeSeconds"] }),
    );
    expect(await succeeds(editor.apply())).toMatchObject({
      revision: 1,
      status: { draft: false },
    });
  });

  test("without a base keeps what was applied since the draft began", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    await editor.save(maxAge("0", 1));
    await succeeds(bucket.patch("", { cors: [a, b, corsRule("c")] }));

    const { patch } = await editor.patch();
    const { spec } = await succeeds(
      bucket.patch(`?draft=${editor.draft.id}.1`, patch),
    );
    expect(spec.cors).toEqual([{ ...a, MaxAgeSeconds: 1 }, b, corsRule("c")]);
  });

  test("refuses a position that would spend edits not yet made, or that is in no draft", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    await editor.save(maxAge("0", 1));

    for (const position of [`${editor.draft.id}.2`, "other.1"])
      await fails(bucket.patch(`?draft=${position}`, {}), 404);
    expect((await openEditor(bucket)).draft.edits).toHaveLength(1);
  });

  test("loses nothing when the provider fails", async () => {
    const { s3, bucket } = await adoptBucket(workspace, { cors: [a] });
    const editor = await openEditor(bucket);
    await editor.save(maxAge("0", 1));
    s3.fail(put("cors"), DENIED);

    await fails(editor.apply(), 502);
    expect(await pending(bucket)).toEqual({
      cors: [{ ...a, MaxAgeSeconds: 1 }],
    });
  });

  test("carries over what was typed meanwhile, on the right row", async () => {
    const { s3, bucket } = await adoptBucket(workspace, { cors: [a, b] });
    const editor = await openEditor(bucket);
    await editor.save(toEdit({ op: "remove", at: ["cors", "0"] }));
    s3.before(put("cors"), () => editor.save(maxAge("1", 7)));

    expect((await succeeds(editor.apply())).spec.cors).toEqual([b]);
    expect(await pending(bucket)).toEqual({
      cors: [{ ...b, MaxAgeSeconds: 7 }],
    });
  });

  test("carries over edits that arrive late, once", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    const insert = toEdit({
      op: "insert",
      at: ["cors"],
      value: corsRule("c"),
      before: "0",
    });
    await editor.save(insert);
    await succeeds(editor.apply());

    const late = maxAge(insert.id, 7);
    expect((await editor.save(late)).closed).toBe(true);
    expect(await pending(bucket)).toEqual({
      cors: [corsRule("c", { MaxAgeSeconds: 7 }), a, b],
    });

    await (await openEditor(bucket)).save(maxAge("0", 8));
    await editor.save(late);
    expect(await pending(bucket)).toEqual({
      cors: [corsRule("c", { MaxAgeSeconds: 8 }), a, b],
    });
  });

  test("is not broken by whatever else the draft holds", async () => {
    const key = fc.constantFrom(
      ...["cors", "lifecycle", "policy", "tags", "0", "1", "view", "source"],
      ...[
        "Filter",
        "Expiration",
        "choice",
        "branches",
        "grants",
        "key",
        "__proto__",
      ],
    );
    const operation = fc.record({
      op: fc.constantFrom("set", "insert", "move", "remove"),
      at: fc.array(key, { minLength: 1, maxLength: 4 }),
      value: fc.jsonValue({ maxDepth: 2 }),
    });
    const bucket = await addResource(workspace, { ...sample, name: "garbled" });

    const property = fc.asyncProperty(
      fc.array(operation, { minLength: 1 }),
      async (operations) => {
        const editor = await openEditor(bucket);
        await editor.save(maxAge("0", 3600), ...operations.map(toEdit));
        await succeeds(bucket.patch(`?draft=${editor.draft.id}.1`, {}));
        await pending(bucket).catch((error) =>
          expect(error.code, error.stack).toBe("invalid"),
        );
        await succeeds(bucket.delete("/draft"));
      },
    );
    await fc.assert(property, { numRuns: 30 });
  });
});

describe("discarding a draft", () => {
  test("drops all its edits, and catches up with the resource", async () => {
    const bucket = await addBucket();
    await (await openEditor(bucket)).save(maxAge("0", 1));
    await succeeds(bucket.patch("", { tags: { a: "1" } }));

    await succeeds(bucket.delete("/draft"));
    expect((await openEditor(bucket)).draft).toMatchObject({
      baseRevision: 2,
      edits: [],
    });
  });

  test("keeps the edits that one had not seen, even when repeated", async () => {
    const bucket = await addBucket();
    const editor = await openEditor(bucket);
    await editor.save(maxAge("0", 1));
    await (await openEditor(bucket)).save(maxAge("1", 2));

    await editor.discard();
    await editor.discard();
    expect(await pending(bucket)).toEqual({
      cors: [a, { ...b, MaxAgeSeconds: 2 }],
    });
  });
});

test("the form's own way in checks the session, the origin and membership", async () => {
  const password = "correct horse battery";
  const { email, api } = await addUser({ password });
  const { headers } = await client().post("/session", { email, password });
  const cookie = headers.getSetCookie()[0].split(";")[0];
  const own = await addWorkspace(api, "own");
  const bucket = await addResource(own, { spec: { cors: [a] } });
  const { id } = await succeeds(bucket.get("/draft"));
  await bucket.post("/draft/edits", {
    draft: id,
    after: 0,
    edits: [maxAge("0", 1)],
  });

  const host = "localhost:3000";
  const review = (more = {}, workspace = "own") =>
    submitFromForm(
      new Headers({ cookie, host, origin: `http://${host}`, ...more }),
      {
        workspace,
        name: bucket.name,
        source: { draft: `${id}.1` },
        options: { dryRun: "true" },
      },
    );

  expect(await review()).toMatchObject({
    base: "1",
    body: { patch: { cors: [{ ...a, MaxAgeSeconds: 1 }] } },
  });
  expect((await review({ cookie: "" })).problem?.status).toBe(401);
  expect(
    (await review({ origin: "https://other.example.com" })).problem?.status,
  ).toBe(403);
  expect((await review({}, "team")).problem?.detail).toContain("no workspace");
});
