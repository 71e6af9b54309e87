import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { vi } from "vitest";
import { prepare } from "@/lib/server/boot";
import { db } from "@/lib/server/db/database";

export type Settings = Record<string, string | undefined>;

/** Makes the server forget all that a new process would not know. */
async function shutDown() {
  const key = Symbol.for("formwork.singletons");
  if (Reflect.get(globalThis, key)?.has("db")) await db().destroy();
  Reflect.deleteProperty(globalThis, key);
  vi.unstubAllEnvs();
}

/** An empty installation. Only this file knows which database it uses. */
export async function newInstance() {
  const dataDir = await mkdtemp(path.join(tmpdir(), "formwork-api-"));
  const storage = { FORMWORK_DATA_DIR: dataDir, DATABASE_URL: undefined };

  return {
    dataDir,

    /** Starts it in this process, or restarts it with other settings. */
    async start(settings: Settings = {}) {
      await shutDown();
      for (const [name, value] of Object.entries({ ...storage, ...settings })) {
        vi.stubEnv(name, value);
      }
      await prepare();
    },

    /** All that someone who stole the database would have. */
    async storedText() {
      const names = await readdir(dataDir);
      const files = names
        .filter((name) => name.startsWith("formwork.db"))
        .map((name) => readFile(path.join(dataDir, name), "latin1"));
      return (await Promise.all(files)).join("");
    },

    async remove() {
      await shutDown();
      await rm(dataDir, { recursive: true });
    },
  };
}
