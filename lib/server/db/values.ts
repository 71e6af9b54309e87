import { createHash, randomBytes } from "node:crypto";

export const DAY = 24 * 60 * 60_000;

/** The time `offset` milliseconds from now, as it is stored. */
export function timestamp(offset = 0): string {
  return new Date(Date.now() + offset).toISOString();
}

let lastTick = 0;

/** Identities sort by creation, so that a list can page by them alone. */
export function newId(): string {
  lastTick = Math.max(lastTick + 1, Date.now() * 1000);
  return (
    lastTick.toString(16).padStart(14, "0") + randomBytes(6).toString("hex")
  );
}

/** For a token or a link, of which only the hash is stored. */
export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

export function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
