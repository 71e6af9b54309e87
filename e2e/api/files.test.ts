import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { VALUES, VALUES_SCHEMA } from "@/e2e/values-file";
import { createMergePatch } from "@/lib/patch/merge-patch";
import { ProviderError } from "@/lib/providers/provider-error";
import { toDraft } from "@/lib/schema/draft";
import { editsToward } from "@/lib/schema/edits-toward";
import { resumeInterruptedChanges } from "@/lib/server/changes/run";
import { db } from "@/lib/server/db/database";
import { formOf } from "@/lib/server/forms/form-of";
import * as record from "@/lib/server/resources/record";
import {
  addMember,
  addResource,
  fails,
  pointers,
  startFormwork,
  stepStates,
  succeeds,
  unique,
} from "./harness";

const { instance, workspace } = await startFormwork();
const folder = await fs.mkdtemp(path.join(tmpdir(), "formwork-bound-"));
afterAll(() => fs.rm(folder, { recursive: true }));
vi.stubEnv("FORMWORK_FILE_ROOTS", folder);

const kind = "values";
const HOST = { name: "host", provider: "file", settings: { folder } };
await succeeds(workspace.put(`/forms/${kind}`, { schema: VALUES_SCHEMA }));
await succeeds(workspace.post("/connections", HOST));
const editor = await addMember(workspace, "editor", { editAll: true });

async function upload(connection, text = VALUES, format = "yaml") {
  const name = unique("shop");
  const file = { name: `${name}.${format}`, text };
  const resource = await addResource(workspace, {
    name,
    kind,
    connection,
    file,
  });
  const at =
    connection === "host"
      ? path.join(folder, file.name)
      : path.join(
          instance.dataDir,
          "files/team/local",
          kind,
          name,
          `spec.${format}`,
        );
  return {
    ...resource,
    at,
    stored: () => fs.readFile(at, "utf8"),
    spec: async () => (await succeeds(resource.get())).spec,
    download: async (query = "") => (await resource.get(`/file${query}`)).text,
  };
}

const refusal = (text, name = "values.yaml") =>
  fails(
    workspace.post("/resources", {
      name: unique("bad"),
      kind,
      connection: "local",
      file: { name, text },
    }),
    422,
  );

/** Edits the draft as the editor does, and gives what it would submit. */
async function draft(resource, edit) {
  const { id, base, form: formId } = await succeeds(resource.get("/draft"));
  const { root } = await formOf({ kind, formId });
  const wanted = { ...base, ...edit };
  const edits = editsToward(root, toDraft(root, base, {}), wanted, {});
  await succeeds(resource.post("/draft/edits", { draft: id, after: 0, edits }));
  const query = `?draft=${id}.${edits.length}`;
  return { wanted, query, patch: createMergePatch(base, wanted) };
}

const changedLines = ({ file }) =>
  file.diff.split("\n").filter((line) => /^[+-]/.test(line));

describe.each(["local", "host"])("a file on %s", (connection) => {
  test.each([
    ["yaml", `\ufeff${VALUES.replaceAll("\n", "\r\n")}`],
    ["toml", "# Shop\nreplicaCount = 2 # zones\nid = 9007199254740993\n"],
    ["json", '{\n\t"replicaCount": 2,\n\t"id": 9007199254740993, "a": null\n}'],
  ])("in %s changes only where a value does", async (format, text) => {
    const shop = await upload(connection, text, format);
    expect(await shop.download()).toBe(text);

    const edit = { replicaCount: 3 };
    const plan = await succeeds(shop.patch("?dryRun=true", edit));
    expect(changedLines(plan)).toHaveLength(2);
    await succeeds(shop.patch(`?plan=${plan.fingerprint}`, edit));
    expect(await shop.stored()).toBe(text.replace(/ 2\b/, " 3"));
    expect(await shop.download()).toBe(await shop.stored());
  });

  test("takes new comments, and keeps them when a revision is restored", async () => {
    const shop = await upload(connection);
    await succeeds(shop.patch("", { replicaCount: 3 }));
    const reworded = (await shop.download()).replace("Pinned", "Held");
    await succeeds(shop.put("/file", reworded));
    expect(await shop.stored()).toBe(reworded);
    const idle = await succeeds(shop.put("/file?dryRun=true", reworded));
    expect(idle.steps).toEqual([]);

    const plan = await succeeds(shop.post("/revisions/1/restore?dryRun=true"));
    expect(plan.consequences[0].message).toContain("Only values are restored");
    await succeeds(shop.post("/revisions/1/restore"));
    expect(await shop.stored()).toBe(VALUES.replace("Pinned", "Held"));
  });

  test("takes a new large integer from an upload, and never rounds one", async () => {
    const shop = await upload(connection);
    const text = VALUES.replace("12345678901234567890", "22345678901234567891");
    await succeeds(shop.put("/file", text));
    expect(await shop.stored()).toBe(text);

    const { body } = await shop.post("/revisions/1/restore");
    expect(body.detail).toContain("too many digits");
    expect(await shop.stored()).toBe(text);
  });

  const UPLOADS = [
    ["comments", VALUES.replace("Pinned", "Held")],
    ["values", "# Short.\nreplicaCount: 1\n"],
  ];

  test.each(UPLOADS)(
    "gets its text back when an upload of %s fails",
    async (_, text) => {
      const shop = await upload(connection);
      vi.spyOn(record, "recordRevision").mockRejectedValueOnce(
        new ProviderError("refused", "No."),
      );
      onTestFinished(() => void vi.restoreAllMocks());
      const problem = await fails(shop.put("/file", text), 502);
      expect(stepStates(problem)).toEqual(["undone"]);
      expect(await shop.stored()).toBe(VALUES);
    },
  );

  test("has secrets only where a program reads them", async () => {
    const secrets = `database:
  user: shop
  password: "hun\\x74er-22" # that is hunter-22
  key: |
    first-half
    second-half
`;
    const shop = await upload(connection, VALUES + secrets);
    const plan = await succeeds(
      shop.patch("?dryRun=true", { database: { password: "new: sesame" } }),
    );
    const work = [];
    vi.spyOn(record, "recordRevision").mockImplementationOnce(
      async (trx, ...rest) => {
        work.push(await trx.selectFrom("changes").select("work").execute());
        return record.recordRevision(trx, ...rest);
      },
    );
    onTestFinished(() => void vi.restoreAllMocks());
    await succeeds(shop.patch("", { database: { password: "new: sesame" } }));

    const stored = await shop.stored();
    const seen = [plan, work, await shop.spec(), await shop.download()];
    const hidden = /er-22|-half|sesame/;
    expect(JSON.stringify(work)).toContain("Pinned");
    expect(JSON.stringify(seen)).not.toMatch(hidden);
    expect(await instance.storedText()).not.toMatch(hidden);
    if (connection === "local") return expect(stored).not.toMatch(hidden);
    expect(parse(stored).database).toEqual({
      user: "shop",
      password: "new: sesame",
      key: "first-half\nsecond-half\n",
    });
  });
});

test("a bound file's secrets keep their spelling through an edit and an upload", async () => {
  const text = `${VALUES}database:\n  password: "hun\\x74er-22" # hunter-22\n`;
  await fs.writeFile(path.join(folder, "bound.yml"), text);
  const request = { kind, connection: "host", adopt: "bound.yml" };
  const shop = await addResource(workspace, request);

  await succeeds(shop.patch("", { replicaCount: 3 }));
  const download = await shop.get("/file");
  expect(download.headers.get("content-disposition")).toContain('"bound.yml"');
  await succeeds(shop.put("/file", download.text.replace("Pinned", "Held")));
  expect(await fs.readFile(path.join(folder, "bound.yml"), "utf8")).toBe(
    text.replace(": 2", ": 3").replace("Pinned", "Held"),
  );

  await succeeds(workspace.put("/forms/plain", { schema: { type: "object" } }));
  const twin = { ...request, name: "twin", kind: "plain" };
  await fails(workspace.post("/resources", twin), 409, "already-exists");
});

test("a value and a comment that are saved just before a write are both kept", async () => {
  const shop = await upload("host");
  const theirs = VALUES.replace("1.10", "1.11").replace("per zone", "each");
  const { open } = fs;
  let saved = false;
  vi.spyOn(fs, "open").mockImplementation(async (file, flags, mode) => {
    if (flags === "wx" && !saved) await fs.writeFile(shop.at, theirs);
    saved ||= flags === "wx";
    return open(file, flags, mode);
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });

  const { spec } = await succeeds(shop.patch("", { replicaCount: 3 }));
  expect(await shop.stored()).toBe(theirs.replace(": 2", ": 3"));
  expect(spec).toMatchObject({ replicaCount: 3, image: { tag: "1.11" } });
});

test("a bound file that breaks is unreadable, and its line is named but not quoted", async () => {
  const shop = await upload("host");
  const broken = "database:\n  password: *hunter-22\n";
  await fs.writeFile(shop.at, broken);

  const drift = await succeeds(shop.post("/drift"));
  expect(drift.state).toBe("unreadable");
  expect(drift.message).toContain("Line 2");
  expect(drift.message).not.toContain("hunter");
  await fails(shop.put("/file", VALUES), 502);
  await fails(shop.delete(`?destroy=true&confirm=${shop.name}`), 502);
  expect(await shop.stored()).toBe(broken);
});

test("an upload waits for approval, and again if it would remove a newer comment", async () => {
  const shop = await upload("host");
  await succeeds(shop.put("/approval-rule", { approvals: 1, scope: "all" }));
  const text = VALUES.replace("Pinned", "Held");
  const { id, plan } = await succeeds(shop.put("/file", text));
  expect(plan.differences).toEqual([]);
  expect(await shop.stored()).toBe(VALUES);

  await fs.appendFile(shop.at, "# Newer.\n");
  const approve = () => editor.workspace.post(`/changes/${id}/approve`);
  const changed = await fails(approve(), 409, "plan-changed");
  expect(changedLines(changed.plan)).toContain("-# Newer.");
  await succeeds(approve());
  expect(await shop.stored()).toBe(text);
});

test("an upload of comments is finished after a crash before its write", async () => {
  const shop = await upload("host");
  let running;
  vi.spyOn(record, "recordRevision").mockImplementationOnce(
    async (trx, ...rest) => {
      const changes = trx.selectFrom("changes").selectAll();
      running = await changes.where("state", "=", "running").executeTakeFirst();
      return record.recordRevision(trx, ...rest);
    },
  );
  onTestFinished(() => void vi.restoreAllMocks());
  const text = VALUES.replace("Pinned", "Held");
  await succeeds(shop.put("/file", text));

  // What a process leaves that dies between journalling the step and writing it.
  await fs.writeFile(shop.at, VALUES);
  const { id } = running;
  await db().updateTable("changes").set(running).where("id", "=", id).execute();
  const journal = db().updateTable("journal").where("changeId", "=", id);
  await journal.set({ state: "running" }).execute();
  await resumeInterruptedChanges();
  expect(await shop.stored()).toBe(text);
});

describe("a null", () => {
  test("stays when a patch does not name it, and goes when it does", async () => {
    const shop = await upload("local");
    const { env } = await shop.spec();
    env[0].value = "test";
    await succeeds(shop.patch("", { env }));
    expect(await shop.stored()).toBe(VALUES.replace("production", "test"));

    await succeeds(shop.patch("", { storageClass: null }));
    expect(await shop.stored()).not.toContain("storageClass");
    await succeeds(shop.post("/revisions/1/restore"));
    expect((await shop.spec()).storageClass).toBeNull();
  });

  test("in a draft is downloaded, reviewed and written as one", async () => {
    const shop = await upload("local", VALUES.replace("~", "fast"));
    const { env } = await shop.spec();
    const { wanted, query, patch } = await draft(shop, {
      storageClass: null,
      extra: { limit: null },
      env: [{ ...env[0], value: "test" }, env[1]],
    });
    const preview = await shop.download(query);
    const plan = await succeeds(shop.patch(`${query}&dryRun=true`, patch));
    expect(plan.nulls).toEqual(["/storageClass", "/extra/limit"]);

    await succeeds(shop.patch(query, patch));
    expect(await shop.spec()).toEqual(wanted);
    expect(await shop.stored()).toBe(preview);
  });

  test("is imported, with what the form does not know", async () => {
    const text = "kind: Deployment\nspec: {a: null}\nreplicaCount: 0\n";
    const { spec, warnings } = await succeeds(
      workspace.post(`/forms/${kind}/import`, text),
    );
    expect(spec).toEqual(parse(text));
    expect(warnings).toEqual([expect.stringMatching(/^Line 3: /)]);
  });

  test("is refused for a TOML file, which cannot hold one", async () => {
    const shop = await upload("local", "replicaCount = 1\n", "toml");
    const { detail } = await fails(shop.patch("", { extra: [null] }), 422);
    expect(detail).toMatch(/null/);
  });
});

test.each([
  ["does not parse", "a: 1\nb: *missing\n", 2],
  ["breaks the schema", "env:\n  - name: A\n  - name: B\n    value: 5\n", 4],
  ["has a number for a secret", "database:\n  password: 123456\n", 2],
  [
    "shares a secret with a plain field",
    "a: &p hunter-22\ndatabase:\n  password: *p\n",
    1,
  ],
  ["holds a NUL", "a: 1\n# \0\n", 2],
])("an upload that %s is refused with its line", async (_, text, line) => {
  const problem = await refusal(text);
  expect(problem.detail).toContain(`Line ${line}`);
  expect(problem.errors?.[0].line ?? problem.line).toBe(line);
});

test("an empty upload does not wipe the file", async () => {
  const shop = await upload("local");
  expect((await fails(shop.put("/file", ""), 422)).detail).toContain("empty");
  expect(await shop.stored()).toBe(VALUES);
});

test("a file is refused if its name gives no format, or its kind is not a file", async () => {
  expect(pointers(await refusal("a: 1", "values"))).toEqual(["/file/name"]);
  const file = { name: "../up.yaml", text: "a: 1" };
  const post = (request) =>
    fails(workspace.post("/resources", { name: "x", file, ...request }), 422);
  expect(pointers(await post({ kind, connection: "host" }))).toEqual([
    "/file/name",
  ]);
  expect(pointers(await post({ kind: "bucket", connection: "local" }))).toEqual(
    ["/file"],
  );
});

test("only an administrator connects a folder, and only an allowed one", async () => {
  const owner = await addMember(workspace, "owner");
  await fails(
    owner.workspace.post("/connections", { ...HOST, name: "b" }),
    403,
  );
  const settings = { folder: instance.dataDir };
  const { errors } = await fails(
    workspace.post("/connections", { ...HOST, name: "b", settings }),
    422,
  );
  expect(errors).toEqual([
    {
      pointer: "/settings/folder",
      message: expect.stringContaining("FORMWORK_FILE_ROOTS"),
    },
  ]);
});
