import {
  appendFile,
  mkdir,
  readdir,
  readFile,
  symlink,
  writeFile,
} from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  addResource,
  addUser,
  addWorkspace,
  fails,
  startFormwork,
  succeeds,
  unique,
} from "@/e2e/api/harness";
import { nestedShares, PATHS, shareOf } from "@/e2e/nested-shares";
import * as reloading from "@/lib/providers/ganesha/reload";
import { ganesha } from "@/lib/providers/ganesha";
import { startGanesha } from "./ganesha";

const nfs = await startGanesha();
const { settings } = nfs;
const { workspace, admin } = await startFormwork();
const connection = { name: "nfs", provider: "ganesha", settings };
await succeeds(workspace.post("/connections", connection));

afterEach(() => void vi.restoreAllMocks());

const ME = "127.0.0.1";
const newPath = () => `/${unique("top")}`;
const storage = { kind: "file-storage", connection: "nfs" };
const create = (...shares) =>
  addResource(workspace, { ...storage, spec: { shares } });
const attempt = (...shares) =>
  workspace.post("/resources", {
    ...storage,
    name: unique("no"),
    spec: { shares },
  });
const accessAt = (...paths) => Promise.all(paths.map(nfs.access));

async function idOf(path) {
  const pattern = new RegExp(`Export_Id = (\\d+);\\n.*\\n *Pseudo = "${path}"`);
  return Number(pattern.exec(await nfs.exports())[1]);
}

/** Edits a file by hand, until the test ends. */
async function edit(file, change) {
  const before = await readFile(file, "latin1");
  await writeFile(file, change(before), "latin1");
  onTestFinished(() => writeFile(file, before, "latin1"));
}

async function editExports(change) {
  await writeFile(settings.exportsFile, change(await nfs.exports()), "latin1");
}

describe("what the client gets", () => {
  test("is what the matrix says, from one generated set of shares to the next", async () => {
    const top = newPath();
    const paths = PATHS.map((path) => top + path);
    const resource = await create(...paths.map((path) => shareOf(path)));
    const seen = new Set();

    for (const shares of fc.sample(nestedShares(top), 25)) {
      const { spec } = await succeeds(resource.patch("", { shares }));
      const said = [];
      for (const path of paths) {
        const query = { type: "access", client: ME, path };
        const answer = await succeeds(
          admin.api.post("/forms/file-storage/simulate", { spec, query }),
        );
        said.push(answer.permission);
        seen.add(answer.permission);
      }
      expect(await accessAt(...paths), JSON.stringify(shares)).toEqual(said);
    }
    expect(seen.size).toBe(3);
  });

  test.each([
    [[`rw ${ME}`], ["ro *"], "rw", "rw"],
    [[`ro ${ME}`, "rw 127.0.0.0/8"], [], "rw", "rw"],
    [["ro *"], [`rw ${ME}`], "ro", "rw"],
    [["rw 10.0.0.1"], [`ro ${ME}`], "none", "ro"],
    [[], [`rw ${ME}`], "none", "rw"],
    [["ro 0.0.0.0/0"], ["rw 127.0.0.9/24"], "ro", "rw"],
    [["rw 0.0.0.0"], ["rw ::/0", "ro fd00::1/128"], "none", "none"],
    [["ro 2001:DB8:0::5/64"], [`ro ::ffff:${ME}`], "none", "ro"],
  ])("under %j and %j is %s and %s", async (outer, inner, ...expected) => {
    const top = newPath();
    await create(shareOf(top, ...outer), shareOf(`${top}/in`, ...inner));
    expect(await accessAt(top, `${top}/in`)).toEqual(expected);
  });

  test("in a share holds when a parent is added around it, and removed", async () => {
    const top = newPath();
    const child = shareOf(`${top}/in`, `rw ${ME}`);
    const resource = await create(child);
    const id = await idOf(child.path);

    await succeeds(
      resource.patch("", { shares: [child, shareOf(top, "ro *")] }),
    );
    expect(await accessAt(top, child.path)).toEqual(["ro", "rw"]);
    await succeeds(resource.patch("", { shares: [child] }));
    expect(await accessAt(top, child.path)).toEqual(["none", "rw"]);
    expect(await idOf(child.path)).toBe(id);
  });

  test("is nothing while the service is stopped", async () => {
    const top = newPath();
    const resource = await create(shareOf(top, `rw ${ME}`));
    await succeeds(resource.patch("", { configured_status: "stopped" }));
    expect(await nfs.access(top)).toBe("none");
    await succeeds(resource.patch("", { configured_status: "started" }));
    expect(await nfs.access(top)).toBe("rw");
  });
});

describe("changes", () => {
  test("never delete data, and never say that they do", async () => {
    const shares = [newPath(), newPath()].map((p) => shareOf(p, `rw ${ME}`));
    const resource = await create(...shares);
    for (const { path } of shares) await nfs.write(`${path}/kept`);

    const patch = { shares: shares.slice(1) };
    for (const call of [
      resource.patch("?dryRun=true", patch),
      resource.delete("?dryRun=true&destroy=true"),
    ]) {
      expect((await succeeds(call)).destructive).toBe(false);
    }
    await succeeds(resource.patch("", patch));
    await succeeds(resource.delete("?destroy=true"));

    for (const { path } of shares) {
      expect(await nfs.access(path)).toBe("none");
      const kept = join(settings.root, path, "kept");
      expect(await readFile(kept, "utf8")).toBe("sample");
    }
  });

  test("give no export ID to a second path, even after a restart", async () => {
    const [first, second] = [newPath(), newPath()];
    const resource = await create(shareOf(first, "ro *"));
    const id = await idOf(first);
    await succeeds(resource.delete("?destroy=true"));
    await nfs.stop();
    await nfs.start();
    await create(shareOf(second, "ro *"));
    expect(await idOf(second)).toBeGreaterThan(id);
  });

  test("reload twice to take over a path that Ganesha still has", async () => {
    const top = newPath();
    const resource = await create(shareOf(top, "ro *"));
    const section = new RegExp(`# formwork begin ${resource.name}\\n[^]*`);
    await editExports((text) => text.replace(section, ""));
    await create(shareOf(top, "rw *"));
    expect(await nfs.access(top)).toBe("rw");
  });

  test("to several resources at once all arrive", async () => {
    const paths = [newPath(), newPath(), newPath(), newPath()];
    await Promise.all(paths.map((path) => create(shareOf(path, "ro *"))));
    expect(await accessAt(...paths)).toEqual(["ro", "ro", "ro", "ro"]);
  });

  test("keep fields that have no effect, and can be adopted again", async () => {
    const labels = [{ key: "note", value: '"; } é # %include' }];
    const spec = { size_gib: 250, zone: "fi-hel2", labels };
    const resource = await addResource(workspace, { ...storage, spec });
    const plan = await succeeds(resource.patch("?dryRun=true", { zone: null }));
    expect(plan.warnings).toMatchObject([{ pointer: "/size_gib" }]);

    await succeeds(resource.delete());
    const again = await addResource(workspace, {
      ...storage,
      adopt: resource.name,
    });
    expect((await succeeds(again.get())).spec).toEqual(spec);
  });
});

describe("what others wrote", () => {
  test("stays byte for byte, and stays exported", async () => {
    await appendFile(
      settings.exportsFile,
      "# caf\xe9\r\n\t# no line end",
      "latin1",
    );
    const foreign = (text) => text.replace(/^# formwork next.*\n/m, "");
    const before = foreign(await nfs.exports());
    const resource = await create(shareOf(newPath(), "ro *"));
    await succeeds(resource.delete("?destroy=true"));
    expect(foreign(await nfs.exports())).toBe(`${before}\n`);
    expect(await nfs.write("/share/still-there")).toBe(true);
  });

  test("cannot be taken or nested with", async () => {
    const top = newPath();
    const { name } = await create(shareOf(`${top}/in`));
    for (const [share, reason] of [
      [shareOf("/share"), "Formwork does not manage"],
      [shareOf("/share/in"), "would nest with `/share`"],
      [shareOf(`${top}//in/`), `belongs to the file storage \`${name}\``],
      [shareOf(top), "would nest"],
      [shareOf("/"), "Ganesha keeps `/`"],
      [shareOf(newPath(), "ro fd00::/112"), "no IPv6 prefix from 100"],
    ]) {
      expect((await fails(attempt(share), 422)).detail).toContain(reason);
    }
  });

  test("that a share cannot express is not overwritten", async () => {
    const resource = await create(shareOf(newPath(), "ro 127.0.0.0/29"));
    await edit(settings.exportsFile, (text) =>
      text.replace("127.0.0.0/29;", "127.0.0.0/29; Squash = None;"),
    );
    const problem = await fails(resource.patch("", { size_gib: 300 }), 422);
    expect(problem.detail).toContain("sets `squash = None`");
  });

  test("with a syntax error is not reloaded", async () => {
    await edit(settings.exportsFile, (text) => `EXPORT { Path }\n${text}`);
    const problem = await fails(attempt(shareOf(newPath(), "ro *")), 502);
    expect(problem.detail).toContain("syntax error near line 1");
    expect(await nfs.write("/share/not-offline")).toBe(true);
  });
});

describe("a failure", () => {
  test("in the log brings the old file and the old access back", async () => {
    const [top, added, later] = [newPath(), newPath(), newPath()];
    const shares = [shareOf(top, "ro *"), shareOf(`${top}/in`, "rw *")];
    const resource = await create(...shares);
    const broken = `EXPORT { Export_Id = 9; Path = "${nfs.folder}/missing"; Pseudo = /missing; FSAL { Name = VFS; } }\n`;
    await editExports((text) => broken + text);
    const before = await nfs.exports();

    const patch = { shares: [shares[1], shareOf(added, "rw *")] };
    const problem = await fails(resource.patch("", patch), 502);
    expect(problem.detail).toContain("Ganesha refused the exports");
    expect(await nfs.exports()).toBe(before);
    expect(await accessAt(top, `${top}/in`, added)).toEqual([
      "ro",
      "rw",
      "none",
    ]);

    await editExports((text) => text.replace(broken, ""));
    await create(shareOf(later, "ro *"));
    expect(await idOf(later)).toBe((await idOf(`${top}/in`)) + 2);
  });

  test("between writing and reloading leaves the step not done", async () => {
    const top = newPath();
    const from = { shares: [shareOf(top, "rw *")] };
    const step = { title: "", from, to: { shares: [shareOf(top, "ro *")] } };
    const { name } = await create(...from.shares);
    const driver = ganesha.connect(settings).driver("file-storage");

    // Also stops the rollback after its write, as a crash would have stopped both.
    let crashed;
    vi.spyOn(reloading, "reload").mockImplementation(async () => {
      crashed ??= await nfs.exports();
      throw new Error("Killed");
    });
    await expect(driver.run(name, step)).rejects.toThrow("Killed");
    vi.restoreAllMocks();
    await editExports(() => crashed);

    expect(await driver.read(name)).toEqual(from);
    await driver.run(name, step);
    expect(await nfs.access(top)).toBe("ro");
  });

  test("is what a link in a share's path gives, with nothing made behind it", async () => {
    const [top, outside] = [newPath(), join(nfs.folder, "outside")];
    await mkdir(outside);
    await symlink(outside, join(settings.root, top));
    const problem = await fails(attempt(shareOf(`${top}/in`, "rw *")), 502);
    expect(problem.detail).toContain("is a link");
    expect(await readdir(outside)).toEqual([]);
  });

  test("is what a stale PID file gives, with no signal sent", async () => {
    const before = await nfs.exports();
    const kill = vi.spyOn(process, "kill");
    await edit(settings.pidFile, () => `${process.pid}\n`);
    const problem = await fails(attempt(shareOf(newPath(), "ro *")), 502);
    expect(problem.detail).toContain("which is not Ganesha");
    expect(kill).not.toHaveBeenCalled();
    expect(await nfs.exports()).toBe(before);
  });
});

describe("the connection", () => {
  const check = (changed) =>
    succeeds(
      workspace.post("/connection-test", {
        provider: "ganesha",
        settings: { ...settings, ...changed },
      }),
    );

  test("test names the setting that is wrong", async () => {
    expect(await check({})).toMatchObject({ ok: true });
    const [missing, other] = ["missing", "other"].map((n) =>
      join(nfs.folder, n),
    );
    await writeFile(other, "");
    for (const [changed, message] of [
      [{ root: other }, "The root folder"],
      [{ exportsFile: missing }, "The exports file"],
      [{ exportsFile: other }, "does not read the exports file"],
      [{ pidFile: missing }, "The PID file"],
      [{ pidFile: other }, "does not hold a process ID"],
      [{ logFile: missing }, "The log file"],
      [{ logFile: other }, "Ganesha logs to"],
    ]) {
      expect(await check(changed)).toMatchObject({
        ok: false,
        message: expect.stringContaining(message),
      });
    }
  });

  test("creates a root folder that is missing, but only with the first share", async () => {
    const root = join(nfs.folder, "not", "yet");
    expect(await check({ root })).toMatchObject({
      ok: true,
      message: expect.stringContaining("will be created"),
    });
    expect(await readdir(nfs.folder)).not.toContain("not");

    const fresh = { name: "fresh", settings: { ...settings, root } };
    await succeeds(workspace.post("/connections", { ...connection, ...fresh }));
    const path = newPath();
    await addResource(workspace, {
      ...storage,
      connection: "fresh",
      spec: { shares: [shareOf(path, `rw ${ME}`)] },
    });
    expect(await readdir(root)).toEqual([path.slice(1)]);
  });

  test("can be added only by an administrator", async () => {
    const own = await addWorkspace((await addUser()).api);
    await fails(own.post("/connections", connection), 403);
  });
});
