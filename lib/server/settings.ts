import path from "node:path";
import pino from "pino";

/** A setting or the data folder is wrong. The message says how to fix it. */
export class StartupError extends Error {
  override readonly name = "StartupError";
}

const variable = (name: string) => process.env[name] || undefined;

function publicUrl(): URL {
  const host = variable("FORMWORK_HOST") ?? "127.0.0.1";
  const reachable = ["0.0.0.0", "::"].includes(host) ? "localhost" : host;
  const authority = reachable.includes(":") ? `[${reachable}]` : reachable;
  const url =
    variable("FORMWORK_URL") ??
    `http://${authority}:${variable("PORT") ?? 3000}`;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new StartupError(
      `FORMWORK_URL must look like https://formwork.example.com, not ${url}.`,
    );
  }
  return new URL(url);
}

function logLevel(): string {
  const level = variable("FORMWORK_LOG_LEVEL") ?? "info";
  const levels = [...Object.keys(pino.levels.values), "silent"];
  if (levels.includes(level)) return level;
  throw new StartupError(
    `FORMWORK_LOG_LEVEL must be one of ${levels.join(", ")}, not ${level}.`,
  );
}

/** In milliseconds. */
function driftInterval(): number {
  const seconds = variable("FORMWORK_DRIFT_INTERVAL") ?? "600";
  if (/^[1-9]\d{0,7}$/.test(seconds)) return Number(seconds) * 1000;
  throw new StartupError(
    `FORMWORK_DRIFT_INTERVAL must be a whole number of seconds, not ${seconds}.`,
  );
}

function databaseUrl(): string | undefined {
  const url = variable("DATABASE_URL");
  if (!url || (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url)))
    return url;
  // Not repeated in the message, because it may hold a password.
  throw new StartupError(
    "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE, with special characters %-encoded. Unset it to use SQLite.",
  );
}

function fileRoots(): string[] {
  const roots = (variable("FORMWORK_FILE_ROOTS") ?? "")
    .replaceAll(path.delimiter, ",")
    .split(",")
    .map((root) => root.trim())
    .filter(Boolean);
  const relative = roots.find((root) => !path.isAbsolute(root));
  if (relative === undefined) return roots;
  throw new StartupError(
    `FORMWORK_FILE_ROOTS must list absolute paths, such as /srv/config${path.delimiter}/etc/shop, not ${relative}.`,
  );
}

function oidc() {
  const names = ["ISSUER", "CLIENT_ID", "CLIENT_SECRET"].map(
    (name) => `FORMWORK_OIDC_${name}`,
  );
  const [issuer, clientId, clientSecret] = names.map((name) =>
    variable(name)?.trim(),
  );
  if (!issuer && !clientId && !clientSecret) return undefined;
  if (!issuer || !clientId || !clientSecret) {
    const missing = names.filter((name) => !variable(name)?.trim());
    throw new StartupError(
      `For single sign-on, set ${missing.join(" and ")} too.`,
    );
  }
  const safe = /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1)(:\d+)?(\/|$))/;
  if (!safe.test(issuer) || !URL.canParse(issuer)) {
    throw new StartupError(
      `FORMWORK_OIDC_ISSUER must look like https://id.example.com, not ${issuer}. Only loopback may use http.`,
    );
  }
  const name = variable("FORMWORK_OIDC_NAME") ?? new URL(issuer).hostname;
  return { issuer, clientId, clientSecret, name };
}

export function settings() {
  const dataDir = path.resolve(
    /* turbopackIgnore: true */ variable("FORMWORK_DATA_DIR") ?? ".formwork",
  );
  return {
    origin: publicUrl().origin,
    dataDir,
    extensionsDir: path.resolve(
      /* turbopackIgnore: true */ variable("FORMWORK_EXTENSIONS_DIR") ??
        path.join(/* turbopackIgnore: true */ dataDir, "extensions"),
    ),
    secretKey: variable("FORMWORK_SECRET_KEY"),
    databaseUrl: databaseUrl(),
    logLevel: logLevel(),
    driftInterval: driftInterval(),
    fileRoots: fileRoots(),
    oidc: oidc(),
    administrator: {
      email: variable("FORMWORK_ADMIN_EMAIL"),
      password: variable("FORMWORK_ADMIN_PASSWORD"),
      // A header cannot carry the line break that a secret's file often ends in.
      token: variable("FORMWORK_ADMIN_TOKEN")?.trim(),
    },
  };
}
