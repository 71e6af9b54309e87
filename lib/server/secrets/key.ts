import { hkdfSync, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { settings, StartupError } from "../settings";
import { singleton } from "../singleton";

function storedKey(file: string): string {
  if (!existsSync(file)) {
    mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    const key = `${randomBytes(32).toString("base64")}\n`;
    writeFileSync(file, key, { mode: 0o600, flag: "wx", flush: true });
  }
  return readFileSync(file, "utf8");
}

const masterKey = singleton("master-key", () => {
  const { secretKey, dataDir, databaseUrl } = settings();
  if (databaseUrl && !secretKey) {
    throw new StartupError(
      "With DATABASE_URL, set FORMWORK_SECRET_KEY too, to the same key on every replica. Make one with: openssl rand -base64 32",
    );
  }
  const file = path.join(dataDir, "secret.key");
  const key = Buffer.from(secretKey ?? storedKey(file), "base64");
  if (key.length !== 32) {
    const source = secretKey ? "FORMWORK_SECRET_KEY" : file;
    throw new StartupError(
      `${source} must be 32 bytes in base64. Make one with: openssl rand -base64 32`,
    );
  }
  return key;
});

/** Each purpose gets its own key, so that one cannot be used for another. */
export function keyFor(
  purpose: "secrets" | "digests" | "sessions" | "setup" | "check",
): Buffer {
  return Buffer.from(hkdfSync("sha256", masterKey(), "", purpose, 32));
}
