import { isUtf8 } from "node:buffer";
import { Problem } from "../problem";
import { settings } from "../settings";
import type { Caller } from "./scope";
import { sessionUserId } from "./sessions";
import { findToken } from "./tokens";
import { findUser } from "./users";

function bearerToken(headers: Headers): string | undefined {
  // A header is bytes, and a token from the settings may be any text.
  const value = headers.get("authorization") ?? "";
  const bytes = Buffer.from(value, "latin1");
  return /^Bearer +(.+)$/i.exec(isUtf8(bytes) ? String(bytes) : value)?.[1];
}

async function holderOf(token: string): Promise<Caller | undefined> {
  const found = await findToken(token);
  const user = found && (await findUser(found.userId));
  if (!user) return undefined;
  const { limits } = found;
  const administrator = user.administrator && limits.scope === "write";
  return { ...user, administrator, limits };
}

/** Who is asking, by API token or else by session cookie. */
export async function identify(headers: Headers): Promise<Caller | undefined> {
  const token = bearerToken(headers);
  if (token) return holderOf(token);
  const id = await sessionUserId(headers);
  return id === undefined ? undefined : findUser(id);
}

export async function authenticate(headers: Headers): Promise<Caller> {
  const user = await identify(headers);
  if (user) return user;
  const detail = bearerToken(headers)
    ? "This API token is unknown, expired or revoked."
    : "Sign in, or send an API token as `Authorization: Bearer TOKEN`.";
  throw new Problem(
    "unauthenticated",
    detail,
    {},
    { "WWW-Authenticate": "Bearer" },
  );
}

/**
 * A browser attaches cookies to requests that other sites start, so a write
 * that carries them must show that it came from one of our own pages.
 */
export function checkOrigin(headers: Headers): void {
  if (bearerToken(headers)) return;
  const origin = headers.get("origin");
  if (origin === null && !headers.has("cookie")) return;

  const host = origin && URL.canParse(origin) && new URL(origin).host;
  if (origin !== settings().origin && (!host || host !== headers.get("host"))) {
    throw new Problem(
      "forbidden",
      `A browser may write only from Formwork's own pages at ${settings().origin}. Programs should send an API token; behind a proxy, set FORMWORK_URL.`,
    );
  }
}
