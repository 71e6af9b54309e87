import * as fs from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it } from "vitest";
import { changeFiles, createFolder } from "./atomic-write";

let folder;
beforeEach(async () => {
  folder = await fs.mkdtemp(join(tmpdir(), "formwork-files-"));
});
afterEach(() => fs.rm(folder, { recursive: true }));

const read = (...path) => fs.readFile(join(folder, ...path), "utf8");

it("writes and removes files, and leaves nothing else behind", async () => {
  await changeFiles(folder, { a: "1", b: "2" });
  await changeFiles(folder, { a: "é", b: undefined, never: undefined });
  expect(await fs.readdir(folder)).toEqual(["a"]);
  expect(await read("a")).toBe("é");
});

it("leaves the whole old text to a reader that has the file open", async () => {
  await changeFiles(folder, { a: "old" });
  const reader = await fs.open(join(folder, "a"));
  await changeFiles(folder, { a: "new" });
  expect(await reader.readFile("utf8")).toBe("old");
  await reader.close();
});

it("keeps the mode of a file that it replaces", async () => {
  await fs.writeFile(join(folder, "a"), "old", { mode: 0o600 });
  await changeFiles(folder, { a: "new" });
  expect((await fs.stat(join(folder, "a"))).mode & 0o777).toBe(0o600);
});

it("changes no file if one of them cannot be prepared", async () => {
  await changeFiles(folder, { a: "old" });
  await expect(changeFiles(folder, { a: "new", "a/b": "" })).rejects.toThrow();
  expect(await fs.readdir(folder)).toEqual(["a"]);
  expect(await read("a")).toBe("old");
});

it("creates a folder with all its files, or not at all", async () => {
  await createFolder(join(folder, "x", "y", "good"), { a: "1" });
  await expect(
    createFolder(join(folder, "x", "y", "bad"), { a: "1", "a/b": "" }),
  ).rejects.toThrow();
  expect(await fs.readdir(join(folder, "x", "y"))).toEqual(["good"]);
  expect(await read("x", "y", "good", "a")).toBe("1");
});
