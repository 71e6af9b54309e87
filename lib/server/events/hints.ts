import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import pg from "pg";
import { afterCommit, onPostgres, type Queries } from "../db/database";
import { connectionOptions } from "../db/postgres";
import { log } from "../log";
import { deliver, deliverAll } from "./hub";

const CHANNEL = "formwork_events";
const RECONNECT_DELAY = 1_000;

/** Tells every replica, as `trx` commits, that a workspace has new events. */
export async function hint(trx: Queries, workspaceId: string): Promise<void> {
  afterCommit(trx, () => deliver(workspaceId));
  if (onPostgres()) {
    await sql`select pg_notify(${CHANNEL}, ${workspaceId})`.execute(trx);
  }
}

/** Follows other replicas' hints, and reconnects, until `signal` aborts. */
export async function followHints(url: string, signal?: AbortSignal) {
  while (!signal?.aborted) {
    await listen(url, signal).catch(({ message }) =>
      log().warn({ cause: message }, "Not listening for other replicas"),
    );
    await sleep(RECONNECT_DELAY, undefined, { ref: false });
  }
}

async function listen(url: string, signal?: AbortSignal) {
  const client = new pg.Client(connectionOptions(url));
  const ended = Promise.race([
    new Promise<Error>((resolve) => client.on("error", resolve)),
    new Promise<void>((resolve) => client.on("end", resolve)),
  ]);
  const end = () => client.end();
  client.on("notification", ({ payload = "" }) => deliver(payload));
  signal?.addEventListener("abort", end);
  try {
    await client.connect();
    await client.query(`listen ${CHANNEL}`);
    // Hints that were sent while nobody listened are gone.
    deliverAll();
    const error = await ended;
    if (error) throw error;
  } finally {
    signal?.removeEventListener("abort", end);
    await end();
  }
}
