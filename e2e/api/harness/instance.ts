import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { sql } from "kysely";
import { vi } from "vitest";
import { newDatabase } from "@/e2e/servers/postgres";
import { prepare } from "@/lib/server/boot";
import { db } from "@/lib/server/db/database";

export type Settings = Record<string, string | undefined>;

/** The "postgres" project runs the same tests on the other database. */
export const ON_POSTGRES = process.env.TEST_DATABASE === "postgres";

/** Makes the server forget all that a new process would not know. */
async function shutDown() {
  const key = Symbol.for("formwork.singletons");
  if (Reflect.get(globalThis, key)?.has("db")) await db().destroy();
  Reflect.deleteProperty(globalThis, key);
  vi.unstubAllEnvs();
}

/** An empty installation. On PostgreSQL, it has a database of its own. */
export async function newInstance() {
  const dataDir = await mkdtemp(path.join(tmpdir(), "formwork-api-"));
  const database = ON_POSTGRES ? await newDatabase() : undefined;
  const storage = {
    FORMWORK_DATA_DIR: dataDir,
    DATABASE_URL: undefined,
    ...database?.settings,
  };

  return {
    dataDir,

    /** Starts it in this process, or restarts it with other settings. */
    async start(settings: Settings = {}) {
      await shutDown();
      for (const [name, value] of Object.entries({ ...storage, ...settings })) {
        vi.stubEnv(name, value);
      }
      await prepare();
      // No test outlives a power cut, and waiting for the disk is slow.
      if (!process.env.DATABASE_URL)
        await sql`pragma synchronous = off`.execute(db());
    },

    /** All that someone who stole the database would have. */
    async storedText() {
      if (database) return database.dump();
      const names = await readdir(dataDir);
      const files = names
        .filter((name) => name.startsWith("formwork.db"))
        .map((name) => readFile(path.join(dataDir, name), "latin1"));
      return (await Promise.all(files)).join("");
    },

    async remove() {
      await shutDown();
      await database?.drop();
      await rm(dataDir, { recursive: true });
    },
  };
}
