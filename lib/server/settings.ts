import path from "node:path";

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

export function settings() {
  return {
    origin: publicUrl().origin,
    dataDir: path.resolve(
      /* turbopackIgnore: true */ variable("FORMWORK_DATA_DIR") ?? ".formwork",
    ),
    secretKey: variable("FORMWORK_SECRET_KEY"),
    logLevel: variable("FORMWORK_LOG_LEVEL") ?? "info",
    administrator: {
      email: variable("FORMWORK_ADMIN_EMAIL"),
      password: variable("FORMWORK_ADMIN_PASSWORD"),
      token: variable("FORMWORK_ADMIN_TOKEN"),
    },
  };
}
