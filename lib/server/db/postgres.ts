import { PostgresDialect, type Dialect, type PostgresPoolClient } from "kysely";
import pg from "pg";
import { log } from "../log";
import { StartupError } from "../settings";
import { Outage } from "./outage";

/** SQLSTATEs of a connection that broke, or that the server ended. */
const DISCONNECTED = /^(08|57P|25P03)/;

export function connectionOptions(url: string): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  // No count or sequence comes near 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return {
    connectionString: url,
    application_name: "formwork",
    types,
    connectionTimeoutMillis: 20_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // A replica that freezes must not keep a workspace locked.
    idle_in_transaction_session_timeout: 30_000,
  };
}

export function openPostgres(url: string): Dialect {
  const pool = new pg.Pool(connectionOptions(url));
  // Without these listeners, a broken connection would end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) =>
    client.on("error", ({ message }) =>
      log().warn({ cause: message }, "Lost a connection to the database"),
    ),
  );
  return new PostgresDialect({
    pool: {
      connect: () => pool.connect().then(reportingOutages, throwOutage),
      end: () => pool.end(),
    },
  });
}

function reportingOutages(client: pg.PoolClient): PostgresPoolClient {
  let broken = false;
  const query = (text: string, parameters: unknown[]) =>
    client.query(text, parameters).catch((error) => {
      const answered = error instanceof pg.DatabaseError;
      if (answered && !DISCONNECTED.test(error.code ?? "")) throw error;
      broken = true;
      return throwOutage(error);
    });
  return {
    // Its other overload takes a cursor, and none is configured.
    query: query as unknown as PostgresPoolClient["query"],
    release: (destroy) => client.release(destroy || broken),
  };
}

function throwOutage(error: NodeJS.ErrnoException): never {
  // For a host with several addresses, Node gives a code and no message.
  throw new Outage(error.message || error.code);
}

/** PostgreSQL has rolled this transaction back so that another can finish. */
export function isDeadlock(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "40P01";
}

/** Refuses to start without a database that can hold Formwork's data. */
export async function checkPostgres(url: string): Promise<void> {
  const client = new pg.Client(connectionOptions(url));
  const refusal = (cause: string) =>
    new StartupError(
      `DATABASE_URL names the database "${client.database}" at ${client.host}:${client.port}, which cannot be used: ${cause}.`,
    );

  client.on("error", () => {});
  const { rows } = await client
    .connect()
    .then(() =>
      client.query(`select current_setting('server_encoding') as encoding,
        has_schema_privilege(current_schema(), 'create') as writable`),
    )
    .catch((error) => Promise.reject(refusal(error.message || error.code)))
    .finally(() => client.end());

  const [{ encoding, writable }] = rows;
  if (encoding !== "UTF8") {
    throw refusal(`its encoding is ${encoding}. Create it with UTF8`);
  }
  if (!writable) {
    throw refusal(`"${client.user}" may not create tables. Make it the owner`);
  }
}
