import * as fs from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { formFor } from "@/forms";
import { temporaryPath } from "../files/atomic-write";
import { local } from ".";

let root, folder, client, driver;
beforeEach(async () => {
  root = await fs.mkdtemp(join(tmpdir(), "formwork-local-"));
  folder = join(root, "connection");
  client = local.connect({}, { folder, allowPrivate: false });
  driver = client.driver("file-storage", formFor("file-storage"));
});
afterEach(() => fs.rm(root, { recursive: true }));

const { spec } = formFor("file-storage").sample;
const inResource = (...names) => join(folder, "file-storage", "one", ...names);

/** Plans and runs a change, and returns the titles of its steps. */
async function apply(wanted, using = driver) {
  const steps = using.plan("one", await using.read("one"), wanted);
  for (const step of steps) await using.run("one", step);
  return steps.map((step) => step.title);
}

async function refusal(work) {
  const error = await work.then(
    () => expect.unreachable(),
    (error) => error,
  );
  expect(error).toMatchObject({ name: "ProviderError", reason: "refused" });
  expect(error.message).not.toContain(root);
  return error.message;
}

describe.each(["file-storage", "bucket"])("a local %s", (kind) => {
  const form = formFor(kind);

  it("is created, listed, read back exactly and deleted", async () => {
    const driver = client.driver(kind, formFor(kind));
    expect(await driver.list()).toEqual([]);

    for (const wanted of [form.initial("one"), form.sample.spec, {}]) {
      await apply(wanted, driver);
      expect(await driver.read("one")).toEqual(wanted);
      expect(await apply(structuredClone(wanted), driver)).toEqual([]);
    }
    expect(await driver.list()).toEqual([{ value: "one" }]);

    await apply(undefined, driver);
    expect(await driver.read("one")).toBeUndefined();
    expect(await fs.readdir(join(folder, kind))).toEqual([]);
  });

  it("has steps that can be repeated, and undone by swapping", async () => {
    const driver = client.driver(kind, formFor(kind));
    const [step] = driver.plan("one", undefined, form.sample.spec);
    expect(step.part).toBeUndefined();
    for (const each of [step, { ...step, from: step.to, to: step.from }]) {
      await driver.run("one", each);
      await driver.run("one", each);
      expect(await driver.read("one")).toEqual(each.to);
    }
  });
});

describe("writing", () => {
  it("names and touches only the files that change", async () => {
    expect(await apply(spec)).toEqual(["Write exports and service.json"]);
    const { ino } = await fs.stat(inResource("exports"));
    expect(await apply({ ...spec, size_gib: 2000 })).toEqual([
      "Write service.json",
    ]);
    expect((await fs.stat(inResource("exports"))).ino).toBe(ino);
    expect(await apply(undefined)).toEqual([
      "Remove exports, service.json and the folder",
    ]);
  });

  it("removes the file of a part that is gone", async () => {
    const buckets = client.driver("bucket", formFor("bucket"));
    await apply({ versioning: "Enabled" }, buckets);
    expect(await apply({ tags: { a: "b" } }, buckets)).toEqual([
      expect.stringMatching(/^Write tag\S+; remove versioning\S+$/),
    ]);
    expect(await fs.readdir(join(folder, "bucket", "one"))).toHaveLength(1);
  });

  it("sees a record that was edited by hand, and brings the exports in line", async () => {
    await apply(spec);
    await fs.writeFile(inResource("service.json"), '\ufeff{"size_gib": 300}');
    expect(await driver.read("one")).toEqual({ size_gib: 300 });
    await apply({ size_gib: 400 });
    expect(await fs.readFile(inResource("exports"), "utf8")).not.toContain("/");
  });
});

describe("deleting", () => {
  it("is refused, with nothing removed, while someone else's file is there", async () => {
    await apply(spec);
    await fs.writeFile(inResource("notes.txt"), "mine");
    await apply({ ...spec, size_gib: 2000 });
    expect(await refusal(apply(undefined))).toContain("`notes.txt`");
    expect(await fs.readdir(inResource())).toHaveLength(3);
  });

  it("clears away what a crash left behind", async () => {
    await apply(spec);
    await fs.writeFile(temporaryPath(inResource()), "half");
    await fs.mkdir(temporaryPath(join(folder, "file-storage")));
    await apply(undefined);
    expect(await driver.list()).toEqual([]);
  });
});

describe("the connection's folder", () => {
  it.each([
    "..",
    "../../beside",
    "a/b",
    "a\\b",
    ".",
    "",
    "a\0",
    "a".repeat(256),
  ])("cannot be left by the name %j", async (id) => {
    await apply(spec);
    await fs.cp(inResource(), join(root, "beside"), { recursive: true });

    expect(driver.refuseName(id)).toContain("becomes a folder");
    expect(await driver.read(id)).toBeUndefined();
    for (const to of [{}, undefined]) {
      await refusal(driver.run(id, { title: "", from: spec, to }));
    }
    expect(await fs.readdir(join(root, "beside"))).toHaveLength(2);
  });

  it("cannot be left through a link", async () => {
    await apply(spec);
    await fs.rename(inResource(), join(root, "beside"));
    await fs.symlink(join(root, "beside"), inResource());
    expect(await driver.list()).toEqual([]);
    expect(await refusal(driver.read("one"))).toContain("link");

    await fs.rm(inResource());
    await fs.mkdir(inResource());
    const record = join(root, "beside", "service.json");
    await fs.symlink(record, inResource("service.json"));
    expect(await refusal(driver.read("one"))).toContain("link");
  });

  it("is tested by writing to it, which leaves nothing behind", async () => {
    expect(await client.test()).toContain("can write");
    expect(await fs.readdir(folder)).toEqual([]);
    expect(await local.needsAdministrator({})).toBe(false);
  });

  it("is reported without the host's paths when it cannot be used", async () => {
    await fs.writeFile(folder, "a file");
    const step = { title: "", from: undefined, to: spec };
    for (const work of [
      () => client.test(),
      () => driver.list(),
      () => driver.read("one"),
      () => driver.run("one", step),
    ]) {
      expect(await refusal(work())).toContain("where a folder belongs");
    }
  });
});

it.each([
  ["{", /^In `file-storage\/one`, service\.json cannot be read.*line 1/],
  [Buffer.from([0xff, 0xfe]), /service\.json is not UTF-8/],
])("names a file that it cannot read", async (content, message) => {
  await apply(spec);
  await fs.writeFile(inResource("service.json"), content);
  expect(await refusal(driver.read("one"))).toMatch(message);
});
