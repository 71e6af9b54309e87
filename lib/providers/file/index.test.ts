import { execFileSync } from "node:child_process";
import fs from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { VALUES, VALUES_SCHEMA } from "@/e2e/values-file";
import { customForm } from "@/forms/custom";
import { file } from ".";

const form = customForm({
  kind: "values",
  title: "Values",
  description: "",
  schema: VALUES_SCHEMA,
  format: "yaml",
});

let top, folder, driver;

const connect = (folder, fileRoots = [join(top, "root")]) =>
  file.connect(
    { folder },
    { host: { fileRoots, dataFolder: join(top, "root/app/data") } },
  );

async function put(path, text) {
  await fs.mkdir(dirname(join(folder, path)), { recursive: true });
  await fs.writeFile(join(folder, path), text);
}

const textOf = (path) => fs.readFile(join(folder, path), "utf8");

async function planned(id, edit, upload?) {
  const live = await driver.read(id);
  const file = upload && { format: "yaml", text: upload };
  return driver.plan(id, live, { ...live, ...edit }, file)[0];
}

beforeEach(async () => {
  top = await fs.mkdtemp(join(tmpdir(), "formwork-file-"));
  folder = join(top, "root/app");
  await put("values.yaml", VALUES);
  await put("data/state.json", "{}");
  await put("../../outside/other.yaml", "a: 1\n");
  driver = connect(folder).driver("values", form);
});

afterEach(() => fs.rm(top, { recursive: true }));

describe("the folder", () => {
  test("is refused until the operator allows one, with how to do so", async () => {
    await expect(connect(folder, []).test()).rejects.toThrow(
      "set `FORMWORK_FILE_ROOTS`",
    );
    expect(await connect(folder).test()).toContain("1 YAML, TOML or JSON file");
  });

  test.each([
    ["outside", "not under an allowed folder"],
    ["root-2", "not under an allowed folder"],
    ["root/../outside", "not under an allowed folder"],
    ["root/link", "not under an allowed folder"],
    ["root/app/data", "data folder"],
    ["root/missing", "There is no folder"],
  ])("cannot be %s", async (path, message) => {
    await fs.mkdir(join(top, "root-2"));
    await fs.symlink(join(top, "outside"), join(top, "root/link"));
    await expect(connect(`${top}/${path}`).test()).rejects.toThrow(message);
  });

  test("is refused as soon as it becomes a link that leads out", async () => {
    await driver.read("values.yaml");
    await fs.rename(folder, `${folder}-old`);
    await fs.symlink(join(top, "outside"), folder);
    await expect(driver.read("other.yaml")).rejects.toThrow("allowed folder");
  });
});

describe("a path", () => {
  beforeEach(async () => {
    await fs.symlink(join(top, "outside"), join(folder, "linked"));
    await fs.symlink(
      join(top, "outside/other.yaml"),
      join(folder, "link.yaml"),
    );
    await fs.symlink(join(top, "outside/new.yaml"), join(folder, "loose.yaml"));
  });

  test("is listed if it is a plain YAML, TOML or JSON file", async () => {
    for (const path of ["a/b.toml", ".c.yml", "d.txt", ".git/e.json"]) {
      await put(path, "");
    }
    expect((await driver.list()).map(({ value }) => value)).toEqual([
      ".c.yml",
      "a/b.toml",
      "values.yaml",
    ]);
  });

  test.each([
    ["../../outside/other.yaml", "within the connection's folder"],
    ["/values.yaml", "within the connection's folder"],
    ["./values.yaml", "within the connection's folder"],
    ["notes.txt", "must end in"],
    ["link.yaml", "symbolic link"],
    ["loose.yaml", "symbolic link"],
    ["linked/other.yaml", "symbolic link"],
    ["linked/new.yaml", "symbolic link"],
    ["data/state.json", "data folder"],
  ])("such as %s is neither read nor written", async (id, message) => {
    await expect(driver.read(id)).rejects.toThrow(message);
    const [step] = driver.plan(id, undefined, { a: 2 });
    await expect(driver.run(id, step)).rejects.toThrow(message);
    expect(await fs.readdir(join(top, "outside"))).toEqual(["other.yaml"]);
  });
});

describe("a write", () => {
  test("keeps the file's mode and owner, and leaves nothing beside it", async () => {
    const path = join(folder, "values.yaml");
    if (process.getuid() === 0) await fs.chown(path, 1234, 5678);
    await fs.chmod(path, 0o640);
    const { uid, gid, mode } = await fs.stat(path);

    await driver.run(
      "values.yaml",
      await planned("values.yaml", { replicaCount: 3 }),
    );
    expect(await textOf("values.yaml")).toBe(VALUES.replace(": 2", ": 3"));
    expect(await fs.stat(path)).toMatchObject({ uid, gid, mode });
    expect(await fs.readdir(folder)).toEqual(["data", "values.yaml"]);
  });

  test("makes a new file private if its form has secrets", async () => {
    await driver.run(
      "new.toml",
      await planned("new.toml", { replicaCount: 1 }),
    );
    expect(await textOf("new.toml")).toBe("replicaCount = 1\n");
    expect((await fs.stat(join(folder, "new.toml"))).mode & 0o777).toBe(0o600);
  });

  test.each(["one per zone", "Pinned"])(
    "keeps an edit to the comment %j that was made since the plan",
    async (words) => {
      const step = await planned("values.yaml", { replicaCount: 3 });
      const theirs = VALUES.replace(words, "Reworded");
      await put("values.yaml", theirs);
      await driver.run("values.yaml", step);
      expect(await textOf("values.yaml")).toBe(theirs.replace(": 2", ": 3"));
    },
  );

  test("is stale after an edit to a value, or once a new file's name is taken", async () => {
    for (const id of ["values.yaml", "new.yaml"]) {
      const step = await planned(id, { replicaCount: 3 });
      await put(id, "theirs: 1\n");
      await expect(driver.run(id, step)).rejects.toMatchObject({
        reason: "stale",
      });
      expect(await textOf(id)).toBe("theirs: 1\n");
    }
  });

  test("of an upload merges other lines, and refuses an edit to the same one", async () => {
    const mine = VALUES.replace("Pinned", "Held");
    const step = await planned("values.yaml", {}, mine);
    await put("values.yaml", VALUES.replace("Pinned", "Fixed"));
    await expect(driver.run("values.yaml", step)).rejects.toThrow(
      "Review it again",
    );

    await put("values.yaml", `${VALUES}# The end.\n`);
    await driver.run("values.yaml", step);
    expect(await textOf("values.yaml")).toBe(`${mine}# The end.\n`);
  });
});

test.each([
  ["does not parse", "a: 1\nb: 2\n  c: 3\n", /Line [23]/],
  ["is Latin-1", Buffer.from("a: 1\nb: café\n", "latin1"), "Line 2, column 7"],
  ["is UTF-16", Buffer.from("\ufeffa: 1\n", "utf16le"), "UTF-16"],
  ["is too large", `a: 1\n${"#\n".repeat(600_000)}`, "limit of 1 MB"],
])(
  "a file that %s is unreadable, and is not overwritten",
  async (_, content, cause) => {
    const step = await planned("values.yaml", { replicaCount: 3 });
    await put("values.yaml", content);
    await expect(driver.read("values.yaml")).rejects.toThrow(cause);
    await expect(driver.run("values.yaml", step)).rejects.toThrow("unreadable");
    const left = await fs.readFile(join(folder, "values.yaml"));
    expect(left.equals(Buffer.from(content))).toBe(true);
  },
);

test("a pipe is not waited for", async () => {
  execFileSync("mkfifo", [join(folder, "pipe.yaml")]);
  await expect(driver.read("pipe.yaml")).rejects.toThrow("not a plain file");
});
