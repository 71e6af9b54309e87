import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";

const START = path.join(import.meta.dirname, "../scripts/start.mjs");

export const ADMIN = {
  email: "admin@example.com",
  password: "a long enough password",
  token: "a-token-that-is-only-for-these-tests",
};

export const ADMIN_SETTINGS = {
  FORMWORK_ADMIN_EMAIL: ADMIN.email,
  FORMWORK_ADMIN_PASSWORD: ADMIN.password,
  FORMWORK_ADMIN_TOKEN: ADMIN.token,
};

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts Formwork as `npm start` does, with an empty data folder. */
export async function startProductionServer(settings = {}, port?: number) {
  const dataDir = await mkdtemp(path.join(tmpdir(), "formwork-"));
  port ??= await freePort();
  const child = spawn(process.execPath, [START], {
    stdio: ["ignore", "pipe", "inherit"],
    env: {
      PATH: process.env.PATH,
      PORT: String(port),
      FORMWORK_DATA_DIR: dataDir,
      FORMWORK_LOG_LEVEL: "warn",
      ...settings,
    },
  });
  const exited = once(child, "exit");

  const link = await new Promise<string>((resolve, reject) => {
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
      const printed = /Formwork is running.*?(http\S+)\s/s.exec(output)?.[1];
      if (printed) resolve(printed);
    });
    exited.then(() => reject(new Error(`The server exited:\n${output}`)));
  });

  return {
    url: `http://127.0.0.1:${port}`,
    /** What it told its operator to open. */
    link,
    dataDir,
    async stop() {
      child.kill("SIGKILL");
      await exited;
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
