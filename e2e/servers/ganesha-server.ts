import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const SCRIPT = path.join(import.meta.dirname, "nfs-server");

const run = promisify(execFile);

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A real NFS-Ganesha on loopback. It exports `/share`. */
export async function launchGanesha() {
  const folder = await mkdtemp(path.join(tmpdir(), "formwork-nfs-"));
  const port = await freePort();
  const script = (command: string) => run(SCRIPT, [command, folder, `${port}`]);
  async function remove() {
    await script("stop");
    await rm(folder, { recursive: true });
  }
  await script("start").catch(async (error) => {
    await remove();
    throw error;
  });

  const settings = {
    exportsFile: path.join(folder, "exports.conf"),
    pidFile: path.join(folder, "server.pid"),
    logFile: path.join(folder, "ganesha.log"),
    root: path.join(folder, "root"),
  };
  await mkdir(settings.root);
  const sample = path.join(folder, "sample");
  await writeFile(sample, "sample");

  const url = (file: string) =>
    `nfs://127.0.0.1${file}?version=4&nfsport=${port}`;
  /** What a client prints, or nothing if the server refuses it. */
  const client = (tool: string, ...args: string[]) =>
    run(tool, args, { timeout: 20_000 }).then(
      ({ stdout }) => stdout,
      (error) => {
        if (typeof error.code !== "number") throw error;
        return undefined;
      },
    );
  const read = (file: string) => client("nfs-cat", url(file));
  const write = async (file: string) =>
    (await client("nfs-cp", sample, url(file))) !== undefined;

  /** What 127.0.0.1 can really do in a directory under the root folder. */
  async function access(directory: string) {
    // Ganesha caches listings, so a new name each time would not show in them.
    const probe = `${directory}/probe`;
    await writeFile(path.join(settings.root, probe), "probe");
    const [listing, content, wrote] = await Promise.all([
      client("nfs-ls", url(directory)),
      read(probe),
      write(`${directory}/${randomUUID()}`),
    ]);
    const listed = listing?.includes("probe") ?? false;
    if (listed && content === "probe") return wrote ? "rw" : "ro";
    if (!listed && content === undefined && !wrote) return "none";
    return JSON.stringify({ listed, content, wrote });
  }

  return {
    folder,
    port,
    settings,
    remove,
    access,
    list: (directory: string) => client("nfs-ls", url(directory)),
    read,
    write,
    reload: () => script("reload"),
    stop: () => script("stop"),
    start: () => script("start"),
    exports: () => readFile(settings.exportsFile, "latin1"),
  };
}
