import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import pg from "pg";

const SCRIPT = path.join(import.meta.dirname, "postgres-server");
const SHARED_PORT = Number(process.env.POSTGRES_PORT || 17432);

export async function postgresServer(
  command: "start" | "crash" | "stop",
  port = SHARED_PORT,
) {
  const { stdout } = await promisify(execFile)(SCRIPT, [command, `${port}`]);
  return stdout.trim();
}

async function query(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on a real PostgreSQL, which is started if need be. */
export async function newDatabase({ port = SHARED_PORT, options = "" } = {}) {
  const server = await postgresServer("start", port);
  const name = `test_${randomBytes(6).toString("hex")}`;
  await query(server, `create database ${name} ${options}`);
  const url = new URL(name, server).href;

  return {
    /** What each replica needs. */
    settings: {
      DATABASE_URL: url,
      FORMWORK_SECRET_KEY: randomBytes(32).toString("base64"),
    },
    query: (text: string) => query(url, text),

    /** Every row of every table. */
    async dump(): Promise<string> {
      const all = "select schema_to_xml('public', false, false, '') as text";
      return (await query(url, all))[0].text;
    },

    /** Holds up those who use a table, to bring a race about. */
    async block(table: string, mode = "access exclusive") {
      const client = new pg.Client(url);
      await client.connect();
      await client.query(`begin; lock ${table} in ${mode} mode`);
      const waiting = `select from pg_locks where relation = '${table}'::regclass and not granted`;
      return {
        async waitedOnBy(count: number) {
          while ((await client.query(waiting)).rows.length < count)
            await sleep(50);
        },
        release: () => client.end(),
      };
    },

    drop: () => query(server, `drop database ${name} with (force)`),
  };
}
